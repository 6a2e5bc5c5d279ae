import { assignedIn, localNames } from '@odsl/runtime/semantics';
import { spanOf, walk, type ast, type AstNode } from '@odsl/syntax';
import type { Flow, Place } from '../flow/flow.js';
import { peek, variablePlace } from '../flow/variables.js';
import { UNKNOWN, type Type } from '../types/type.js';

// Code whose names are an object's properties: the body of `object as`, of a transformer or of a method.

export interface Block {
  readonly node: AstNode;
  readonly statements: readonly AstNode[];
  /** What a name means until the block assigns it, given the variable of that name around the block. */
  fallback(name: string, outer: Type | undefined): Type | undefined;
  /** What a property holds once it is given a value. */
  admit?(name: string, type: Type, value: AstNode | undefined): Type;
}

const UNSET: Type = { kind: 'Null', value: null, mayBeUnset: true };

/** Does some work among a block's names. Gives the properties that it set, unless it may have been left half way. */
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
    const ways = [...exits.map(({ changes }) => changes), ...(flow.hasEnded() ? [] : [new Map()])];
    flow.isDead = false;
    state.merge(ways);
  }
  const properties = new Map([...assignedIn(statements)].map((name) => [name, state.get(prefix + name) ?? UNSET]));
  for (const name of own) state.set(prefix + name, UNSET);
  if (exits.length > 0) return undefined;
  return new Map(
    [...properties].flatMap(([name, type]) => (type === UNSET ? [] : [[name, type.mayBeUnset ? UNKNOWN : type]])),
  );
}
