import type { IToken, TokenType } from 'chevrotain';
import { distance } from 'fastest-levenshtein';
import type { Line } from './layout/lines.js';
import { syntaxProblem, type SyntaxProblem } from './problems.js';
import { COMMAND_FORMS, STATEMENT_WORDS } from './statements.js';
import { isWord, tokenSpan, typeOf } from './tokens.js';

/** The parser met `found` where it needed one of `expected`. */
export interface Mismatch {
  readonly found: IToken;
  readonly expected: readonly TokenType[];
}

const CHARACTER_HINTS: Readonly<Record<string, string>> = {
  ';': 'A statement ends at the end of its line. Put one on each line.',
  '%': 'For a remainder, write mod(x, y).',
  '&': 'Write `and`.',
  '|': 'Write `or`.',
  '~': 'Write `not`.',
  '\\': 'A backslash has no meaning. To put a quote in a string, enclose the string in another kind of quote.',
  '#': 'A comment needs a space after the `#`.',
  $: 'An active variable starts with `${`, with nothing between the two.',
  '–': 'This is a dash. Type `-` for a minus sign.',
  '—': 'This is a dash. Type `-` for a minus sign.',
  '−': 'This is a typographic minus sign. Type `-` instead.',
  '\0': 'The file is binary, or UTF-16 without a byte-order mark. Save it as UTF-8 text.',
};

/** Keywords from other languages, which users may type out of habit. */
const DECLARING_WORDS = ['var', 'let', 'const'];
const FOREIGN_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['elif', 'elseif'],
  ['def', 'function'],
  ['foreach', 'for'],
  ['echo', 'print'],
]);

const TERMINALS: Readonly<Record<string, string>> = {
  ID: 'a name',
  STRING: 'a string',
  NUMBER: 'a number',
  DURATION: 'a duration such as 5s',
  NL: 'the end of the line',
  EOF: 'the end of the text',
  ASSIGN: '`=`',
};

const clip = (text: string): string => (/^.{0,40}$/.test(text) ? text : `${/^.{0,37}/.exec(text)?.[0] ?? ''}...`);

export function badCharacter(text: string, offset: number): SyntaxProblem {
  const point = text.codePointAt(offset) ?? 0;
  const character = String.fromCodePoint(point);
  const number = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /[\p{C}\p{M}]/u.test(character) ? number : `\`${character}\``;
  const span = { start: offset, end: offset + character.length };
  const hint = CHARACTER_HINTS[character] ?? 'Remove it, or put it inside a string.';
  return syntaxProblem('badCharacter', span, `The character ${shown} has no meaning here`, hint);
}

export function curlyQuotes(token: IToken): SyntaxProblem {
  const message = `This string starts with the curly quote ${token.image.charAt(0)}`;
  const hint = `Word processors and web pages put those in. Type straight quotes instead: "..." or '...'.`;
  return syntaxProblem('curlyQuotes', tokenSpan(token), message, hint, { kind: 'straightenQuotes' });
}

export function unclosedText(token: IToken): SyntaxProblem {
  const firstLine = /^.*/.exec(token.image)?.[0] ?? '';
  const span = { start: token.startOffset, end: token.startOffset + firstLine.length };
  if (firstLine.startsWith('/*')) {
    return syntaxProblem('unclosedText', span, 'This comment is never closed', 'End it with `*/`.');
  }
  const quote = firstLine.charAt(0);
  const curly = /[“”‘’]/.exec(firstLine)?.[0];
  const hint = curly ? `The curly quote ${curly} does not end it: type ${quote} instead.` : `End it with ${quote}.`;
  return syntaxProblem('unclosedText', span, 'This string is missing its closing quote', hint);
}

export function badLiteral(token: IToken): SyntaxProblem {
  const message = `\`${clip(token.image)}\` is neither a number nor a duration`;
  const hint = /^\d{4}[A-Z]/.test(token.image)
    ? 'A period code goes in quotes.'
    : 'A duration is made of whole numbers with the units Y, M, W, D, h, m, s, ms, us and ns, such as 2h30m.';
  return syntaxProblem('badLiteral', tokenSpan(token), message, hint);
}

export function unexpected({ found, expected }: Mismatch, line: Line | undefined): SyntaxProblem {
  const atEnd = found.image === '';
  const shown = atEnd ? (TERMINALS[typeOf(found)] ?? 'the end of the block') : `\`${clip(found.image)}\``;
  const last = line?.at(-1);
  const span = atEnd ? (last ? tokenSpan(last) : { start: 0, end: 0 }) : tokenSpan(found);
  const message =
    expected.length === 0 ? `A line cannot start with ${shown} here` : `Expected ${list(expected)}, but found ${shown}`;
  const meant = line && statementMeant(found, line);
  if (meant) {
    const [first] = line;
    const hint = `Did you mean \`${meant}\` instead of \`${first.image}\`?`;
    return syntaxProblem('unexpected', span, message, hint, {
      kind: 'replaceWord',
      span: tokenSpan(first),
      word: meant,
    });
  }
  const fallback = atEnd ? 'Finish the statement.' : 'Check for a missing operator, comma or quote before it.';
  return syntaxProblem('unexpected', span, message, (line && hintFor(found, line)) ?? fallback);
}

function list(expected: readonly TokenType[]): string {
  const names = [...new Set(expected.map((type) => type.name))];
  if (names.includes('NUMBER') && names.includes('STRING')) return 'a value';
  const words = names.map((name) => TERMINALS[name] ?? `\`${name}\``);
  const last = words.pop() ?? '';
  return words.length > 0 ? `${words.join(', ')} or ${last}` : last;
}

function hintFor(found: IToken, line: Line): string | undefined {
  const [first, second] = line;
  const at = line.indexOf(found);
  const [before, after] = [line[at - 1]?.image, line[at + 1]?.image];
  if (found === first) {
    return /^[-+*/^.]$/.test(found.image)
      ? 'To carry an expression on, end the line above with the operator, or put brackets around the whole.'
      : 'Check its spelling, and the block that it stands in.';
  }
  const form = COMMAND_FORMS.get(typeOf(first));
  if (form) return `Write ${form}. A date, or a name with signs in it, goes in quotes, and a calculation in brackets.`;
  if (found === second) {
    if (first.image === 'else' && found.image === 'if') return 'Write `elseif` as one word.';
    if (['end', 'next', 'else'].includes(first.image)) return `\`${first.image}\` stands alone on its line.`;
    if (DECLARING_WORDS.includes(first.image)) return 'Variables are not declared. Write `name = value`.';
  }
  if (found.image === '=' && ['+', '-', '*', '/'].includes(before ?? '')) return `Write \`x = x ${before} y\` in full.`;
  if (before === 'new') return 'Leave out `new`: a constructor is called like any function.';
  if (found.image === '*' && before === '*') return 'A power is written with `^`.';
  if (found.image === '>' && before === '<') return 'Write `!=`.';
  if (['then', 'do', '{', ':'].includes(found.image) && after === undefined) {
    return 'Remove it: a block starts on the next line, and stops at `end` or `next`.';
  }
  return undefined;
}

/** The keyword that the line's first word was probably meant to be, if the parser stopped just after that word. */
function statementMeant(found: IToken, [first, second]: Line): string | undefined {
  const word = first.image;
  if (found !== second || !isWord(first) || [...STATEMENT_WORDS, ...DECLARING_WORDS].includes(word)) return undefined;
  const maxTypos = (command: string): number => Math.max(0, Math.min(2, command.length - 3));
  return (
    FOREIGN_KEYWORDS.get(word) ??
    STATEMENT_WORDS.find((command) => distance(word.toLowerCase(), command) <= maxTypos(command))
  );
}
