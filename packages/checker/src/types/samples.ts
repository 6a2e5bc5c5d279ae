import type { RegularCalendar } from '@odsl/model';
import type { Value } from '@odsl/runtime/values';
import type { ast, AstNode } from '@odsl/syntax';
import type { Type } from './type.js';

// The forms in which samples are kept. `flow/samples.ts` works them out.

/** The rounds of a loop, or other cases that samples are numbered by. */
export interface Rounds {
  /** False once the loop is over. */
  isOpen: boolean;
  /** Set if the samples are made up, from the points of this calendar. */
  readonly calendar?: RegularCalendar | undefined;
  /** Set if the run has only one of the cases, which is not known. */
  readonly isOneOf?: true;
  /** The conditions around the loop, and the number of jumps before it. */
  readonly guard?: Guard | undefined;
  readonly jumps?: number;
}

/** A condition that must be true, or false, for the code at hand to be reached. */
export interface Guard {
  readonly node: ast.Expression | undefined;
  readonly condition: Type;
  readonly holds: boolean;
  readonly outer: Guard | undefined;
}

/** The value that an expression is likely to have. It is worked out only when a check asks for it. */
export interface Sample {
  /** The expression that gave it. */
  readonly node: AstNode;
  /** Absent if it has one value, whatever the round. */
  readonly rounds: Rounds | undefined;
  /** The length of the chain of samples that it is worked out from. */
  readonly depth: number;
  at(round: number): Value | undefined;
}

export interface Items {
  /** As in `Rounds`. */
  readonly calendar?: RegularCalendar | undefined;
  at(round: number): Value | undefined;
}
