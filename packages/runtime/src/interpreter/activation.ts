import { parseExpression, type ast, type Source } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import { Failure, type Location } from '../failure.js';
import { problem } from '../problems.js';
import type { Value } from '../values/value.js';
import { compileExpression } from './expressions.js';
import type { Execute, Frame } from './frame.js';
import type { Scope } from './scope.js';
import { compileBlock } from './statements.js';
import { compilePeek } from './variables.js';

/** Watches a script run, as a debugger does. The script is paused until each method returns. */
export interface Observer {
  before(activation: Activation): void;
  /** Called once for a failure that will end the script, before the call stack unwinds. */
  failed(activation: Activation, failure: Failure): void;
}

/** A call of a function, or the script itself, at the statement that it has reached. */
export class Activation {
  readonly depth: number;

  constructor(
    readonly statement: ast.Statement,
    private readonly scope: Scope,
    readonly frame: Frame,
    readonly caller: Activation | undefined,
  ) {
    this.depth = (caller?.depth ?? 0) + 1;
  }

  get source(): Source {
    return this.scope.source;
  }

  get location(): Location {
    return this.scope.site(this.statement).location;
  }

  get functionName(): string | undefined {
    return this.scope.owner?.name;
  }

  get context(): Context {
    return this.scope.session;
  }

  get isIgnoringErrors(): boolean {
    return this.frame.ignoresErrors || (this.caller?.isIgnoringErrors ?? false);
  }

  locals(): [name: string, value: Value][] {
    const { scope, frame } = this;
    return [...scope.locals].flatMap(([name, slot]) => {
      const value = scope.references.has(name) ? compilePeek(name, scope)(frame) : frame.slots[slot];
      return value === undefined ? [] : [[name, value]];
    });
  }

  globals(): [name: string, value: Value][] {
    return this.scope.session.variables();
  }

  /** Evaluates an expression with this call's variables. A problem is thrown as a `Failure` located in `source`. */
  evaluate(source: Source): Value {
    const {
      tree,
      problems: [first],
    } = parseExpression(source.text);
    if (first) throw new Failure(first, { source, span: first.span });
    const scope = this.scope.withSource(source);
    return scope.site(tree).attempt(() => compileExpression(tree, scope)(this.frame));
  }

  /** Runs statements as if they were written here. A name that the paused function never assigns is a global. */
  execute(source: Source, script: ast.Script): void {
    const scope = this.scope.withSource(source);
    const { returned } = this.frame;
    scope.site(script).attempt(() => {
      if (!compileBlock(script.statements, scope)(this.frame)) return;
      this.frame.returned = returned;
      throw problem('badValue', 'A paused script cannot be made to return', 'Step out, or stop it.');
    });
  }
}

const reportedFailures = new WeakSet<Failure>();

export function withObserver(execute: Execute, node: ast.Statement, scope: Scope, observer: Observer): Execute {
  const { session } = scope;
  return (frame) => {
    const outer = session.activation;
    const here = new Activation(node, scope, frame, outer?.frame === frame ? outer.caller : outer);
    session.activation = here;
    try {
      observer.before(here);
      return execute(frame);
    } catch (thrown) {
      const error = scope.site(node).locate(thrown);
      if (!(error instanceof Failure) || reportedFailures.has(error) || here.isIgnoringErrors) throw thrown;
      reportedFailures.add(error);
      observer.failed(here, error);
      throw error;
    } finally {
      session.activation = outer;
    }
  };
}
