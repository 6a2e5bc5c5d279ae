import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';

/** One element of a Java date pattern: a run of one letter, literal text, or a `[section]` that may be absent. */
export type PatternPart =
  | { readonly letter: PatternLetter; readonly count: number }
  | { readonly literal: string }
  | { readonly optional: readonly PatternPart[] };

/** The letters, each with the longest run that it may have. */
const LONGEST_RUN = {
  y: 4,
  u: 4,
  Y: 4,
  Q: 3,
  q: 3,
  M: 4,
  L: 4,
  w: 2,
  d: 2,
  D: 3,
  E: 4,
  a: 1,
  H: 2,
  k: 2,
  h: 2,
  K: 2,
  m: 2,
  s: 2,
  S: 9,
  X: 3,
  x: 3,
  Z: 3,
  V: 2,
  z: 3,
} as const;

export type PatternLetter = keyof typeof LONGEST_RUN;

export function badPattern(pattern: string, hint: string, start = 0, end = pattern.length): OdslError {
  return new OdslError(MODEL_PROBLEMS.badPattern, `${quote(pattern)} is not a usable date pattern`, hint, {
    start,
    end,
  }).about(pattern);
}

export function parsePattern(pattern: string): PatternPart[] {
  if (pattern.length === 0 || pattern.length > 200) throw badPattern(pattern, 'A pattern looks like dd/MM/yyyy.');
  const sections: PatternPart[][] = [[]];
  for (const { 0: text, 1: letter, index } of pattern.matchAll(/([A-Za-z])\1*|''|'(?:[^']|'')*'|./gs)) {
    const refuse = (hint: string): OdslError => badPattern(pattern, hint, index, index + text.length);
    const parts = sections.at(-1) as PatternPart[];
    if (letter) {
      if (!Object.hasOwn(LONGEST_RUN, letter))
        throw refuse(`To print or read ${letter} itself, quote it: '${letter}'.`);
      const longest = LONGEST_RUN[letter as PatternLetter];
      if (text.length > longest) throw refuse(`Write ${letter} at most ${longest} times in a row.`);
      parts.push({ letter: letter as PatternLetter, count: text.length });
    } else if (text === '[') {
      const optional: PatternPart[] = [];
      parts.push({ optional });
      sections.push(optional);
    } else if (text === ']') {
      if (sections.length === 1) throw refuse("This ] has no [. To print or read it, quote it: ']'.");
      sections.pop();
    } else if (text === "'") {
      throw refuse("This quote is never closed. For a quote itself, write two: ''.");
    } else {
      const quoted = text.length > 2 && text.startsWith("'") ? text.slice(1, -1) : text;
      parts.push({ literal: quoted.replaceAll("''", "'") });
    }
  }
  return sections[0] as PatternPart[];
}

/** What a pattern reads besides the date. `has24Hours` is false for a clock with AM and PM. */
export function partsReadBy(pattern: string): Record<'hasClock' | 'has24Hours' | 'hasZone', boolean> {
  const letters = pattern.replace(/'[^']*'/g, '');
  return { hasClock: /[HhKk]/.test(letters), has24Hours: /[Hk]/.test(letters), hasZone: /[XxZzV]/.test(letters) };
}
