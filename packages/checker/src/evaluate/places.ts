import { isLag, mayAliasReceiver } from '@odsl/runtime/semantics';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import type { Place } from '../flow/frame.js';
import { variablePlace } from '../flow/variables.js';
import { ofKind, UNKNOWN, withProperties, type Type } from '../types/type.js';
import { call } from './calls.js';
import { typeOf } from './expressions.js';
import { element, member, withElement, withProperty } from './members.js';

/** A place for the result of an expression. Writing to it changes no variable. */
export function temporary(initial: Type): Place {
  let type = initial;
  return { get: () => type, set: (changed) => void (type = changed) };
}

/** Wraps a place so that the rules inspect its type whenever it is read. */
const inspected = (flow: Flow, node: ast.Expression, place: Place): Place => ({
  ...place,
  get: () => flow.inspect(node, place.get()),
});

/** The place that an expression refers to, for writing to or through. `value` is the right side of an assignment. */
export function placeOf(flow: Flow, node: ast.Expression | undefined, value?: ast.Expression): Place {
  if (node?.$type === 'Parenthesized') return inspected(flow, node, placeOf(flow, node.inner, value));
  if (node?.$type === 'Call' && node.callee.$type === 'Member' && mayAliasReceiver(node.callee.name))
    return inspected(flow, node, call(flow, node));
  const place = node && pathOf(flow, node, value);
  if (!node || !place) return temporary(typeOf(flow, node));
  return {
    get: (): Type => {
      const type = flow.inspect(node, place.get());
      flow.notes?.type(node, type);
      return type;
    },
    set: (type, isDirect): void => {
      place.set(type, isDirect);
    },
  };
}

function pathOf(flow: Flow, node: ast.Expression, value: ast.Expression | undefined): Place | undefined {
  if (node.$type === 'Name') return node.name ? variablePlace(flow, node) : undefined;
  if (node.$type !== 'Member' && node.$type !== 'Index') return undefined;
  if (node.$type === 'Index' && !value && isLag(node)) return undefined;
  const parent = placeOf(flow, node.receiver, value);
  // Assigning to `a.b.c` creates the object `a.b` if it is missing.
  const owner = (): Type => {
    const type = parent.get();
    const isCreated = type.kind === 'Null' && node.$type === 'Member' && node.receiver.$type !== 'Name';
    return isCreated ? withProperties(ofKind('Object'), new Map(), true) : type;
  };
  if (node.$type === 'Member') {
    return {
      get: () => member(flow, node, value ? owner() : parent.get()),
      set: (type, isDirect = false): void => {
        parent.set(withProperty(flow, node, owner(), { node: value ?? node, type }, isDirect));
      },
    };
  }
  const key = { node: node.index, type: typeOf(flow, node.index) };
  return {
    get: (): Type => {
      const type = parent.get();
      return type.specimen && value
        ? flow.withoutReporting(() => element(flow, key.node, type, key.type))
        : element(flow, key.node, type, key.type);
    },
    set: (type, isDirect = false): void => {
      const before = parent.get();
      parent.set(before.kind ? withElement(flow, before, key, { node: value ?? node, type }, isDirect) : UNKNOWN);
    },
  };
}
