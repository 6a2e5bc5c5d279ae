import type { ast, AstNode } from '@odsl/syntax';
import type { Type } from '../types/type.js';
import type { Unit } from './program.js';
import type { State } from './state.js';

/**
 * Somewhere that holds a value: a variable, a property or an element. In `a.b.c = 1`, the write to `c` is direct
 * (`isDirect`), and the resulting writes to `a.b` and `a` are not.
 */
export interface Place {
  get(): Type;
  /** `value` is the right side of the assignment, if there is one. */
  set(type: Type, isDirect?: boolean, value?: AstNode): void;
}

/** The script itself, or one call of a function. */
export interface Frame {
  readonly unit: Unit;
  readonly owner?: ast.FunctionDefinition;
  /** The prefix of the keys of this frame's local variables in the state. */
  readonly prefix: string;
  readonly locals: ReadonlySet<string>;
  readonly links: ReadonlyMap<string, Place>;
  /** The state when the frame began, and each exit from the frame that has been seen so far. */
  readonly base: State;
  readonly exits: { changes: Map<string, Type>; result: Type }[];
  /** The calling frame. Absent if the function is being checked on its own, rather than for one call. */
  readonly caller?: Frame;
}
