import { walk, type ast, type AstNode, type Source } from '@odsl/syntax';
import type { Evaluate } from './frame.js';
import type { Session } from './session.js';
import { Site, type Worded } from './site.js';

/** The variable that holds the message of an ignored error. */
export const ERROR_VARIABLE = 'error';

/** What is known of a function's or a script's variables before it runs. Blocks make no scope of their own. */
export class Scope {
  /** The slots of a function's own variables, parameters first. A script's variables are all global. */
  readonly locals = new Map<string, number>();
  readonly references = new Set<string>();
  readonly loopVariables = new Set<string>();
  /** Whether it has an `on error`. If not, its statements need no handlers. */
  handlesErrors = false;
  /** Compiles some nodes in a way of its own, as a filter does its names. */
  override: ((node: ast.Expression) => Evaluate | undefined) | undefined;

  constructor(
    readonly session: Session,
    readonly source: Source,
    statements: readonly AstNode[],
    owner?: ast.FunctionDefinition,
  ) {
    const assigned: string[] = [];
    for (const statement of statements) this.survey(statement, assigned);
    if (!owner) return;
    for (const { name, byref } of owner.parameters) {
      this.locals.set(name, this.locals.size);
      if (byref) this.references.add(name);
    }
    for (const name of assigned)
      if (!name.startsWith('#') && !this.locals.has(name)) this.locals.set(name, this.locals.size);
  }

  /** The same variables, for an expression that was given as a string. */
  reading(source: Source): Scope {
    return Object.assign(new Scope(this.session, source, []), this, { source });
  }

  site(node: AstNode): Site {
    return new Site(this.source, node);
  }

  wordSite(node: Worded): Site {
    return new Site(this.source, node, true);
  }

  private survey(root: AstNode, assigned: string[]): void {
    walk(root, (node) => {
      if (node.$type === 'Assignment' && node.target.$type === 'Name') assigned.push(node.target.name);
      if (node.$type === 'For') {
        assigned.push(node.variable.name);
        if (node.items) this.loopVariables.add(node.variable.name);
      }
      if (node.$type === 'OnError') {
        assigned.push(ERROR_VARIABLE);
        this.handlesErrors = true;
      }
      return ['If', 'Branch', 'For', 'While'].includes(node.$type);
    });
  }
}
