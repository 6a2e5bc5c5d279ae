import { didYouMean, releaseColumn, type OdslError } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { constantNamed, FUNCTIONS } from '../library/functions.js';
import { problem } from '../problems.js';
import { hold, release } from '../values/container.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import type { Evaluate, Execute, Frame } from './frame.js';
import { cloneIfShared, type Place } from './places.js';
import type { Scope } from './scope.js';
import type { Site } from './site.js';

export type Assign = (frame: Frame, value: Value) => void;

/** Reads a variable, or undefined if it was never assigned. A local with no value yet falls back to the global. */
export function compilePeek(name: string, scope: Scope): (frame: Frame) => Value | undefined {
  const local = scope.locals.get(name);
  if (local !== undefined && scope.references.has(name)) return (frame) => frame.links?.[local]?.get();
  const globals = scope.session.globals.slots;
  const global = scope.session.globalSlot(name);
  if (local === undefined) return () => globals[global];
  return (frame) => (frame.slots[local] === undefined ? globals[global] : frame.slots[local]);
}

export function compileRead(name: string, site: Site, scope: Scope): Evaluate {
  const peek = compilePeek(name, scope);
  const read: Evaluate = (frame) => {
    const value = peek(frame);
    if (value !== undefined) return value;
    const constant = constantNamed(name);
    if (constant !== undefined) return constant;
    throw site.locate(unknownName(name, variableNames(scope, frame), scope.session.functionNames()));
  };
  if (scope.references.has(name)) return read;
  const local = scope.locals.get(name);
  if (local !== undefined) return (frame) => frame.slots[local] ?? read(frame);
  const globals = scope.session.globals.slots;
  const global = scope.session.globalSlot(name);
  return (frame) => globals[global] ?? read(frame);
}

const EMPTY_SLOTS = [undefined];

/**
 * Where an operand's value can be read directly, which saves calling its closure: `slots[slot]`, or the current frame's
 * slot if `slots` is undefined. If that slot is empty, the operand must be evaluated.
 */
export function directSlotOf(
  node: ast.Expression,
  scope: Scope,
): [slots: readonly (Value | undefined)[] | undefined, slot: number] {
  if (node.$type === 'NumberLiteral' && Math.abs(Number(node.text)) <= Number.MAX_SAFE_INTEGER)
    return [[Number(node.text), undefined], 0];
  if (node.$type !== 'Name' || scope.override || scope.references.has(node.name)) return [EMPTY_SLOTS, 0];
  const local = scope.locals.get(node.name);
  return local === undefined ? [scope.session.globals.slots, scope.session.globalSlot(node.name)] : [undefined, local];
}

/** Compiles `name = value`. Assigning to a loop's variable unlinks it from the list, whose element is unchanged. */
export function compileAssign(name: string, scope: Scope): Assign {
  const local = scope.locals.get(name);
  if (local !== undefined && scope.references.has(name)) return (frame, value) => frame.links?.[local]?.set(value);
  const { globals } = scope.session;
  const slot = local ?? scope.session.globalSlot(name);
  if (scope.loopVariables.has(name) || name.startsWith('#')) {
    return (frame, value) => {
      const home = local === undefined ? globals : frame;
      if (home.links) home.links[slot] = undefined;
      home.store(slot, value);
    };
  }
  if (local === undefined) {
    return (_, value) => {
      globals.store(slot, value);
    };
  }
  return (frame, value) => {
    frame.store(slot, value);
  };
}

/**
 * A fast path for `name = …`, if the variable cannot be linked to another place. No expression is still using the old
 * value, so a series that only this variable held is dead, and its memory can be reused.
 */
export function compileStore(name: string, evaluate: Evaluate, scope: Scope): Execute | undefined {
  if (scope.loopVariables.has(name) || name.startsWith('#')) return undefined;
  const local = scope.locals.get(name);
  const { globals } = scope.session;
  const slot = local ?? scope.session.globalSlot(name);
  return (frame) => {
    const value = evaluate(frame);
    const { slots } = local === undefined ? globals : frame;
    const old = slots[slot];
    slots[slot] = hold(value);
    if (typeof old === 'object') {
      release(old);
      if (old instanceof SeriesValue) releaseColumn(old.reusableMemory);
    }
    return false;
  };
}

/** The frame and the slot that `name = …` writes to. */
export function homeOf(name: string, scope: Scope, frame: Frame): [Frame, number] {
  const local = scope.locals.get(name);
  return local === undefined ? [scope.session.globals, scope.session.globalSlot(name)] : [frame, local];
}

export function compileVariablePlace(name: string, site: Site, scope: Scope): (frame: Frame) => Place {
  const local = scope.locals.get(name);
  if (local !== undefined && scope.references.has(name)) {
    const read = compileRead(name, site, scope);
    return (frame) => {
      const link = frame.links?.[local] as Place;
      return {
        get: () => read(frame),
        set: (value): void => {
          link.set(value);
        },
        own: () => link.own(),
      };
    };
  }
  const { globals } = scope.session;
  const global = scope.session.globalSlot(name);
  const read = compileRead(name, site, scope);
  return (frame) =>
    local !== undefined && (frame.slots[local] !== undefined || globals.slots[global] === undefined)
      ? new VariablePlace(frame, local, read, frame)
      : new VariablePlace(globals, global, read, frame);
}

class VariablePlace implements Place {
  constructor(
    private readonly home: Frame,
    private readonly slot: number,
    /** Reads the variable in the frame `reader`, or throws if it has no value. */
    private readonly read: Evaluate,
    private readonly reader: Frame,
  ) {}

  get(): Value {
    return this.home.slots[this.slot] ?? this.read(this.reader);
  }

  set(value: Value): void {
    this.home.links?.[this.slot]?.set(value);
    this.home.store(this.slot, value);
  }

  own(): Value {
    const link = this.home.links?.[this.slot];
    if (!link) return cloneIfShared(this, this.get());
    const element = link.own();
    this.home.store(this.slot, element);
    return element;
  }
}

export function variableNames(scope: Scope, frame: Frame): string[] {
  const names = new Set([...scope.locals.keys(), ...scope.session.globalSlots.keys()]);
  return [...names]
    .filter((name) => scope.references.has(name) || compilePeek(name, scope)(frame) !== undefined)
    .sort();
}

export function unknownName(name: string, variables: readonly string[], functions: readonly string[]): OdslError {
  const isFunction = FUNCTIONS.has(name) || functions.includes(name);
  const hint =
    (['break', 'continue'].includes(name)
      ? `As a statement, ${name} stands alone on a line inside a for or while loop.`
      : undefined) ??
    didYouMean(name, [...variables, 'true', 'false', 'null']) ??
    (isFunction ? `To call the function, write ${name}(...).` : 'Assign it first, or put text in quotes.');
  return problem('unknownName', `There is no variable named ${name}`, hint);
}
