import { parseJson5 } from '../libraries/parsers.js';
import { fileProblem } from '../problems.js';

/** Parsed JSON or XML. A whole number that a float would round is a `bigint`. */
export type Tree = null | boolean | number | bigint | string | readonly Tree[] | { readonly [name: string]: Tree };

/** The parsers return floats, so a long whole number is passed through them as a string with this prefix. */
const MARK = '\uFDD0';
const STRING_OR_LONG = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\w.+-])-?\d{16,19}(?![\w.])/g;

/** Reads JSON, its relaxed form JSON5, or one JSON value on each line as a list. */
export const parseJson = (text: string, name: string): Tree => parse(text, name, false);

export const parseStrictJson = (text: string, name: string): Tree => parse(text, name, true);

const MOST_DEPTH = 100;

function checkDepth(text: string, name: string): void {
  for (let [at, depth, isInString] = [0, 0, false]; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += Number(character === '\\');
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > MOST_DEPTH)
      throw fileProblem('malformed', name, `It nests more than ${MOST_DEPTH} deep`, 'Make it flatter.');
  }
}

function parse(text: string, name: string, isStrict: boolean): Tree {
  checkDepth(text, name);
  const hasLong = /[:,[]\s*-?\d{16}/.test(text) && !text.includes(MARK);
  const isRounded = (digits: string): boolean =>
    !Number.isSafeInteger(Number(digits)) && BigInt.asIntN(64, BigInt(digits)) === BigInt(digits);
  const marked = hasLong
    ? text.replace(STRING_OR_LONG, (part) => (!part.startsWith('"') && isRounded(part) ? `"${MARK}${part}"` : part))
    : text;
  const attempts = [
    (): unknown => JSON.parse(marked),
    (): unknown =>
      marked
        .trim()
        .split('\n')
        .filter((line, at) => at === 0 || line.trim() !== '')
        .map((line) => JSON.parse(line) as unknown),
    (): unknown => parseJson5(marked),
  ];
  let lastError: unknown;
  for (const attempt of isStrict ? attempts.slice(0, 1) : attempts) {
    try {
      const tree = attempt() as Tree;
      return hasLong ? restoreBigInts(tree) : tree;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      lastError = error;
    }
  }
  const { lineNumber, columnNumber, message } = lastError as SyntaxError & { lineNumber: number; columnNumber: number };
  const found = message.replace(/^JSON5: | at \d+:\d+$/g, '');
  throw fileProblem(
    'malformed',
    isStrict ? name : `${name}:${lineNumber}:${columnNumber}`,
    `This is not JSON: ${found}`,
    'Check its brackets, commas and quotes, and that it is whole.',
  );
}

function restoreBigInts(tree: Tree): Tree {
  if (typeof tree === 'string') return tree.startsWith(MARK) ? BigInt(tree.slice(1)) : tree;
  if (typeof tree !== 'object' || tree === null) return tree;
  return isList(tree)
    ? tree.map(restoreBigInts)
    : Object.fromEntries(Object.entries(tree).map(([key, part]) => [key, restoreBigInts(part)]));
}

export const isList = (tree: Tree | undefined): tree is readonly Tree[] => Array.isArray(tree);
