import type { ast, Source } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import type { Host } from '../declarations/host.js';
import { defaultSettings } from '../settings.js';
import type { Observer } from './activation.js';
import { completionsOf, type Completions } from './completion.js';
import { definitionsIn } from './imports.js';
import { Scope } from './scope.js';
import { Session } from './session.js';
import { compileBlock, compileFunction } from './statements.js';

export interface InterpreterOptions {
  /** Print the value of a bare expression, and `OK` for a command that changes the store, as the REPL does. */
  readonly isInteractive?: boolean;
  /** Evaluate the arguments of commands as saved expressions are evaluated, so that they can only read. */
  readonly sealsArguments?: boolean;
  readonly environment?: string;
  readonly observer?: Observer | undefined;
}

/** What saved data is read and written with when no script runs, as in `odsl export`. */
export const createContext = (host: Host, environment = defaultSettings().environment): Context =>
  new Session(host, { ...defaultSettings(), environment });

/** Runs scripts that parsed without problems. Variables, functions and settings last from one to the next. */
export class Interpreter {
  private readonly session: Session;

  constructor(host: Host, options: InterpreterOptions = {}) {
    const { isInteractive = false, sealsArguments = false, observer, environment } = options;
    const settings = { ...defaultSettings(), ...(environment !== undefined && { environment }) };
    this.session = Object.assign(new Session(host, settings), { isInteractive, sealsArguments, observer });
  }

  /** The words that could finish the last one of a line. It runs none of the line. */
  completions(line: string): Completions {
    return completionsOf(line, this.session);
  }

  hasVariable(name: string): boolean {
    return this.session.global(name) !== undefined;
  }

  /**
   * Runs the statements given, or all. Either way every function of the script can be called.
   * A fault in the script is thrown as a `Failure`.
   */
  run(source: Source, script: ast.Script, statements: readonly ast.Statement[] = script.statements): void {
    const scope = new Scope(this.session, source, statements);
    scope.handlesErrors ||= this.session.globals.ignoresErrors;
    this.hoist(script.statements, scope);
    if (statements !== script.statements) this.hoist(statements, scope);
    for (const statement of statements) {
      if (scope.site(statement).attempt(() => compileBlock([statement], scope)(this.session.globals))) break;
    }
  }

  /** A name starts with its first definition. A later one takes over when the script reaches it. */
  private hoist(statements: readonly ast.Statement[], scope: Scope): void {
    for (const [name, node] of definitionsIn(statements)) this.session.define(name, compileFunction(node, scope));
  }
}
