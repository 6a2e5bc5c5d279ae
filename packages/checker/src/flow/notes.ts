import type { Problem } from '@odsl/model';
import type { FunctionDeclaration, Signature } from '@odsl/runtime/library';
import type { ast } from '@odsl/syntax';
import { join, type Type } from '../types/type.js';

/** What the checker learns on its way, for an editor. */
export class Notes {
  readonly types = new Map<ast.Expression, Type>();
  /** What an argument was taken as: a date, a bound, a calendar, or a time in nanoseconds. */
  readonly meanings = new Map<ast.Expression, unknown>();
  /** How to work out a range, given the time. */
  readonly ranges = new Map<ast.Expression, (now: number) => unknown>();
  /** The built-in that a call means, with the signatures that its arguments may fit. */
  readonly calls = new Map<ast.Call, { declaration: FunctionDeclaration; signatures: readonly Signature[] }>();
  /** The date that an item of a list of values is written to. */
  readonly landings = new Map<ast.Expression, string | undefined>();
  /** The words that would have fitted in the string at the cursor. */
  readonly choices = new Set<string>();

  /** `cursor` is where the text is being written, if it is. A call there may still lack arguments. */
  constructor(readonly cursor?: number) {}

  /** An expression that is met more than once gets what is true each time. */
  type(node: ast.Expression, type: Type): void {
    const before = this.types.get(node);
    this.types.set(node, before ? join(before, type) : type);
  }

  landing(node: ast.Expression, date: string | undefined): void {
    this.landings.set(node, this.landings.has(node) && this.landings.get(node) !== date ? undefined : date);
  }

  offer(problem: Problem | undefined): void {
    for (const choice of problem?.choices ?? []) this.choices.add(choice);
  }
}
