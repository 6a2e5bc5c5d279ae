import { assignedIn, localNames } from '@odsl/runtime/semantics';
import { spanOf, walk, type ast, type AstNode } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import type { Place } from '../flow/frame.js';
import { peek, variablePlace } from '../flow/variables.js';
import { UNKNOWN, type Type } from '../types/type.js';

// Code whose names are an object's properties: the body of `object as`, of a transformer or of a method.

export interface Block {
  readonly node: AstNode;
  readonly statements: readonly AstNode[];
  /** The type of a name until the block assigns it. `outer` is the variable of that name outside the block. */
  fallback(name: string, outer: Type | undefined): Type | undefined;
  /** The type that a property holds after a value of type `type` is assigned to it. */
  admit?(name: string, type: Type, value: AstNode | undefined): Type;
}

const UNSET: Type = { kind: 'Null', value: null, mayBeUnset: true };

/**
 * Runs `work` with the block's names in scope. Returns the properties that were set, or undefined if the block may have
 * exited early.
 */
export function inBlock(flow: Flow, block: Block, work: () => void): Map<string, Type> | undefined {
  const { node, statements } = block;
  const { frame, state } = flow;
  const prefix = `${frame.prefix}{${spanOf(node).start} `;
  const own = localNames({ parameters: [], statements });
  const links = new Map<string, Place>();
  const link = (name: string, at: ast.Name): void => {
    const fallback = (): Type | undefined => block.fallback(name, peek(flow, name, frame));
    if (links.has(name) || name.startsWith('#') || (!own.has(name) && !fallback())) return;
    const outer = variablePlace(flow, at);
    if (own.has(name)) state.set(prefix + name, UNSET);
    links.set(name, {
      get: (): Type => {
        const held = flow.state.get(prefix + name) ?? UNSET;
        return held === UNSET ? (fallback() ?? UNKNOWN) : held.mayBeUnset ? UNKNOWN : held;
      },
      set: (type, _, value): void => {
        if (own.has(name)) flow.state.set(prefix + name, block.admit?.(name, type, value) ?? type);
        else if (peek(flow, name, frame)) outer.set(type);
      },
    });
  };
  for (const statement of statements) {
    walk(statement, (inner) => {
      if (inner.$type === 'Name' && inner.$containerProperty !== 'callee') link(inner.name, inner);
      return true;
    });
  }
  const exits: typeof frame.exits = [];
  flow.frame = { ...frame, prefix, locals: new Set(), links, base: state, exits };
  work();
  flow.frame = frame;
  if (exits.length > 0) {
    const paths = [...exits.map(({ changes }) => changes), ...(flow.hasEnded() ? [] : [new Map()])];
    flow.isDead = false;
    state.merge(paths);
  }
  const properties = new Map([...assignedIn(statements)].map((name) => [name, state.get(prefix + name) ?? UNSET]));
  for (const name of own) state.set(prefix + name, UNSET);
  if (exits.length > 0) return undefined;
  return new Map(
    [...properties].flatMap(([name, type]) => (type === UNSET ? [] : [[name, type.mayBeUnset ? UNKNOWN : type]])),
  );
}
