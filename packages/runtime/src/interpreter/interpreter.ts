import type { ast, Source } from '@odsl/syntax';
import type { Host } from '../host.js';
import { defaultSettings } from '../settings.js';
import { completionsOf, type Completions } from './completion.js';
import { definitionsIn } from './imports.js';
import { Scope } from './scope.js';
import { Session } from './session.js';
import { compileBlock, compileFunction } from './statements.js';

/** Runs scripts that parsed without problems. Variables, functions and settings last from one to the next. */
export class Interpreter {
  private readonly session: Session;

  /** If it is interactive, it prints the value of a bare expression, and `OK` for a command that changes the store. */
  constructor(
    host: Host,
    { isInteractive = false, sealsArguments = false, environment = defaultSettings().environment } = {},
  ) {
    this.session = Object.assign(new Session(host, { ...defaultSettings(), environment }), {
      isInteractive,
      sealsArguments,
    });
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
