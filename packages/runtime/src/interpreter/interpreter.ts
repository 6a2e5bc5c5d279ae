import type { ast, Source } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import type { Host } from '../declarations/host.js';
import type { Named } from '../printing/show.js';
import { defaultSettings } from '../settings.js';
import type { Observer } from './activation.js';
import { completionsOf, type Completions } from './completion.js';
import { definitionsIn } from './imports.js';
import { Scope } from './scope.js';
import { Session } from './session.js';
import { compileBlock, compileFunction } from './statements.js';
import { Warnings, type WarningMode } from './warnings.js';

export interface InterpreterOptions {
  /** Print the value of a bare expression, and `OK` for a command that changes the store, as the REPL does. */
  readonly isInteractive?: boolean;
  /** Give a bare series, curve, schedule or list of objects as a table, as `show` does. */
  readonly showsTables?: boolean;
  /** Evaluate the arguments of commands as saved expressions are evaluated, so that they can only read. */
  readonly sealsArguments?: boolean;
  readonly environment?: string;
  readonly observer?: Observer | undefined;
  readonly warnings?: WarningMode | undefined;
}

/** A context for reading and writing saved data when no script is running, as in `odsl export`. */
export const createContext = (host: Host, environment?: string): Context =>
  new Session(host, defaultSettings(environment));

/** Runs scripts that parsed without problems. Variables, functions and settings last from one to the next. */
export class Interpreter {
  private readonly session: Session;

  constructor(host: Host, options: InterpreterOptions = {}) {
    const { isInteractive = false, showsTables = false, sealsArguments = false, observer, environment } = options;
    const settings = defaultSettings(environment);
    const warnings = new Warnings(host, options.warnings);
    this.session = Object.assign(new Session(host, settings, undefined, warnings), {
      isInteractive,
      showsTables,
      sealsArguments,
      observer,
    });
  }

  /** The completions for the last word of a line. No part of the line is run. */
  completions(line: string): Completions {
    return completionsOf(line, this.session);
  }

  get context(): Context {
    return this.session;
  }

  variables(): Named[] {
    return this.session.variables().map(([name, value]) => ({ name, value }));
  }

  /** Prepares to run lines that may have run before, so that their warnings come again. */
  startAgain(isInteractive: boolean): void {
    this.session.isInteractive = isInteractive;
    this.session.warnings.forget();
  }

  hasVariable(name: string): boolean {
    return this.session.global(name) !== undefined;
  }

  /**
   * Runs the given statements, or the whole script. Either way every function of the script can be called. A problem in
   * the script is thrown as a `Failure`.
   */
  run(
    source: Source,
    script: ast.Script,
    statements: readonly ast.Statement[] = script.statements,
    afterEach?: (statement: ast.Statement) => void,
  ): void {
    const scope = new Scope(this.session, source, statements);
    scope.handlesErrors ||= this.session.globals.ignoresErrors;
    this.hoist(script.statements, scope);
    if (statements !== script.statements) this.hoist(statements, scope);
    // A region may have ended in a `break` of a loop that lies around it.
    this.session.globals.jump = undefined;
    for (const statement of statements) {
      const hasEnded = scope.site(statement).attempt(() => compileBlock([statement], scope)(this.session.globals));
      afterEach?.(statement);
      if (hasEnded) break;
    }
  }

  /** Binds each function name to its first definition. A later definition takes over when the script reaches it. */
  private hoist(statements: readonly ast.Statement[], scope: Scope): void {
    for (const [name, node] of definitionsIn(statements)) this.session.define(name, compileFunction(node, scope));
  }
}
