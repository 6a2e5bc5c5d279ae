import { sharesVariables, spanOf, walk, type ast, type AstNode, type Source } from '@odsl/syntax';
import type { Evaluate } from './frame.js';
import type { Session } from './session.js';
import { Site, type NodeWithWord } from './site.js';

/** The variable that holds the message of an ignored error. */
export const ERROR_VARIABLE = 'error';

/** A function, or code that runs as one. */
export interface Body {
  readonly parameters: readonly Pick<ast.Parameter, 'name' | 'byref'>[];
  readonly statements: readonly AstNode[];
}

/** What is known of a function's or a script's variables before it runs. Blocks make no scope of their own. */
export class Scope {
  /** The slots of a function's own variables, parameters first. A script's variables are all global. */
  readonly locals = new Map<string, number>();
  readonly references = new Set<string>();
  readonly loopVariables: ReadonlySet<string>;
  /** Whether the code has an `on error`. If not, its statements need no handlers. */
  handlesErrors: boolean;
  /** A hook that compiles some nodes differently. A filter uses it to read names as fields. */
  override: ((node: ast.Expression) => Evaluate | undefined) | undefined;

  constructor(
    readonly session: Session,
    readonly source: Source,
    statements: readonly AstNode[],
    readonly owner?: Body & { readonly name: string },
  ) {
    ({ loopVariables: this.loopVariables, handlesErrors: this.handlesErrors } = scanStatements(statements));
    for (const name of owner ? localNames(owner) : []) this.locals.set(name, this.locals.size);
    for (const { name, byref } of owner?.parameters ?? []) if (byref) this.references.add(name);
  }

  /** A scope with the same variables and another source, for an expression that was given as a string. */
  withSource(source: Source): Scope {
    return Object.assign(new Scope(this.session, source, []), this, { source });
  }

  site(node: AstNode): Site {
    return new Site(this.source, node);
  }

  textOf(node: AstNode): string {
    const { start, end } = spanOf(node);
    return this.source.text.slice(start, end);
  }

  wordSite(node: NodeWithWord): Site {
    return new Site(this.source, node, true);
  }
}

/** A function's own variables: its parameters, and then those that it assigns. */
export function localNames({ parameters, statements }: Body): Set<string> {
  return new Set([
    ...parameters.map(({ name }) => name),
    ...scanStatements(statements).assigned.filter((name) => !name.startsWith('#')),
  ]);
}

function scanStatements(statements: readonly AstNode[]): {
  assigned: string[];
  loopVariables: Set<string>;
  handlesErrors: boolean;
} {
  const found = { assigned: [] as string[], loopVariables: new Set<string>(), handlesErrors: false };
  for (const statement of statements) {
    walk(statement, (node) => {
      if (node.$type === 'Assignment' && node.target.$type === 'Name') found.assigned.push(node.target.name);
      if (node.$type === 'For') found.assigned.push(node.variable.name);
      if (node.$type === 'For' && node.items) found.loopVariables.add(node.variable.name);
      if (node.$type === 'OnError') {
        found.assigned.push(ERROR_VARIABLE);
        found.handlesErrors = true;
      }
      return sharesVariables(node);
    });
  }
  return found;
}
