import { OdslError, quote, type Hint, type ProblemKind } from '../problems.js';
import { didYouMean, listed } from '../words.js';

interface Word {
  readonly text: string;
  readonly start: number;
}

/** Parses a rule written in English, word by word and ignoring case. Its errors point at the offending word. */
export class Phrase {
  private readonly words: readonly Word[];
  private at = 0;
  /** The words that would have been accepted at the current position. */
  private expected: string[] = [];
  /** The entries of `expected` that are descriptions, such as "a year", and not literal words. */
  private readonly described = new Set<string>();

  constructor(
    private readonly text: string,
    private readonly kind: ProblemKind,
    /** What the text should be, as in "a holiday rule". */
    private readonly what: string,
  ) {
    // A quoted name may hold an apostrophe, so only a quote before a space or the end closes it.
    const words = text.slice(0, 1000).matchAll(/(['"]).*?\1(?=[\s,]|$)|[^\s,]+/gs);
    this.words = Array.from(words, (word) => ({ text: word[0], start: word.index }));
    if (text.length > 1000) throw this.problem('It is longer than 1,000 characters.');
  }

  get isFinished(): boolean {
    return this.at === this.words.length;
  }

  /** The word that many places after the next one, or an empty string. */
  wordAhead(count: number): string {
    return this.words[this.at + count]?.text ?? '';
  }

  /** Consumes the next words if they match one of the choices. A choice may have several words. */
  take<Choice extends string>(...choices: readonly Choice[]): Choice | undefined {
    for (const choice of choices) {
      const parts = choice.toLowerCase().split(' ');
      if (parts.every((part, ahead) => this.words[this.at + ahead]?.text.toLowerCase() === part)) {
        this.advance(parts.length);
        return choice;
      }
    }
    this.expected.push(...choices);
    return undefined;
  }

  expect<Choice extends string>(...choices: readonly Choice[]): Choice {
    return this.take(...choices) ?? this.fail();
  }

  /** Consumes the next word if it matches, and returns the first group. `name` describes the word in an error. */
  match(pattern: RegExp, name: string): string | undefined {
    const found = pattern.exec(this.words[this.at]?.text ?? '')?.[1];
    this.described.add(name);
    if (found === undefined) this.expected.push(name);
    else this.advance(1);
    return found;
  }

  integer(name: string, least: number, most: number): number {
    const value = Number(this.match(/^([+-]?\d+)$/, name) ?? this.fail());
    if (value >= least && value <= most) return value;
    throw this.problem(`Give ${name} from ${least} to ${most}.`, -1);
  }

  /** Throws an error at the next word, which matched none of the choices that were tried. */
  fail(): never {
    const ahead = (count: number): string =>
      this.words
        .slice(this.at, this.at + count)
        .map((word) => word.text)
        .join(' ');
    const choices = [...new Set(this.expected)];
    const meant = didYouMean(ahead(1), choices) ?? didYouMean(ahead(2), choices);
    const found = this.isFinished ? 'It stops too soon' : `${quote(ahead(1))} does not fit here`;
    const text = `${found}. ${meant?.text ?? `Expected ${listed(choices)}.`}`;
    throw this.problem({ text, suggestion: meant?.suggestion }).offering(
      choices.filter((choice) => !this.described.has(choice)),
    );
  }

  /** An error at the next word, or `ahead` words from it: -1 is the word just consumed. */
  problem(hint: Hint, ahead = 0): OdslError {
    const word = this.words[this.at + ahead];
    const part = word && { start: word.start, end: word.start + word.text.length };
    return new OdslError(this.kind, `${quote(this.text)} is not ${this.what}`, hint, part).about(this.text);
  }

  private advance(count: number): void {
    this.at += count;
    this.expected = [];
  }
}
