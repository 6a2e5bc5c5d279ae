import type { Problem } from '@odsl/model';
import type { FunctionDeclaration, Signature } from '@odsl/runtime/library';
import type { ast } from '@odsl/syntax';
import { join } from '../types/join.js';
import type { Type } from '../types/type.js';

/** What the checker records for an editor: the data behind hovers, completions and inlay hints. */
export class Notes {
  readonly types = new Map<ast.Expression, Type>();
  /** What each argument was converted to: a date, a bound, a calendar, or a time in nanoseconds. */
  readonly meanings = new Map<ast.Expression, unknown>();
  /** For each range expression, a function that computes the range from the current time. */
  readonly ranges = new Map<ast.Expression, (now: number) => unknown>();
  /** The built-in that each call refers to, with the signatures that its arguments may match. */
  readonly calls = new Map<ast.Call, { declaration: FunctionDeclaration; signatures: readonly Signature[] }>();
  /** The date that an item of a list of values is written to. */
  readonly writeDates = new Map<ast.Expression, string | undefined>();
  /** The words that would be valid in the string at the cursor, each with a few words about it, if there are any. */
  readonly choices = new Map<string, string | undefined>();
  /** What a string or a bare word stands for, such as an id, a tag or a period code, in a sentence. */
  readonly descriptions = new Map<ast.Expression, string>();
  /** The type of the records that a query, or one stage of it, reads. */
  readonly records = new Map<ast.Find | ast.Stage, Type>();
  /** The types that other scripts pass to this script's functions, by the function's name. */
  readonly outsideArguments = new Map<string, readonly Type[]>();

  /** `cursor` is the offset at which the user is typing, if any. A call there may still lack arguments. */
  constructor(readonly cursor?: number) {}

  /** Records an expression's type. If the expression is visited more than once, its types are joined. */
  type(node: ast.Expression, type: Type): void {
    const before = this.types.get(node);
    this.types.set(node, before ? join(before, type) : type);
  }

  noteWriteDate(node: ast.Expression, date: string | undefined): void {
    this.writeDates.set(node, this.writeDates.has(node) && this.writeDates.get(node) !== date ? undefined : date);
  }

  offer(problem: Problem | undefined): void {
    this.offerWords(problem?.choices ?? []);
  }

  offerWords(words: Iterable<string>): void {
    for (const word of words) if (!this.choices.has(word)) this.choices.set(word, undefined);
  }
}
