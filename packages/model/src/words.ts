import { distance } from 'fastest-levenshtein';
import { MODEL_PROBLEMS, OdslError, quote, type Hint } from './problems.js';

/** The candidate that a word is most likely a typo for, if any is close enough. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 100) return undefined;
  let best: string | undefined;
  let fewest = word.length <= 1 ? 1 : word.length <= 4 ? 2 : word.length <= 8 ? 3 : 4;
  const letters = (text: string): string => Array.from(text.toLowerCase()).sort().join('');
  for (const candidate of candidates) {
    const slips = distance(word.toLowerCase(), candidate.toLowerCase());
    const counted = slips === 2 && letters(word) === letters(candidate) ? 1 : slips;
    if (counted < fewest && candidate !== word) [best, fewest] = [candidate, counted];
  }
  return best;
}

/** A hint that names what was probably meant, if anything was. */
export const suggest = (written: string, meant: string | undefined): Exclude<Hint, string> | undefined =>
  meant === undefined ? undefined : { text: `Did you mean ${meant}?`, suggestion: { written, meant } };

export const didYouMean = (word: string, candidates: Iterable<string>): ReturnType<typeof suggest> =>
  suggest(word, nearest(word, candidates));

/** Joins words as prose: `a, b or c`. */
export function listed(words: readonly string[], conjunction = 'or'): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1) ?? ''}` : words.join('');
}

/** Finds a word among the choices, ignoring case, or throws. `what` names a choice in the error, as in "a status".
 * `synonyms` gives the choice to suggest for a word that other tools use, in lower case. */
export function choose<Word extends string>(
  text: string,
  choices: readonly Word[],
  what: string,
  synonyms?: ReadonlyMap<string, string>,
): Word {
  const wanted = text.trim().toLowerCase();
  const found = choices.find((choice) => choice.toLowerCase() === wanted);
  if (found !== undefined) return found;
  const hint = suggest(text, synonyms?.get(wanted)) ?? didYouMean(text, choices) ?? `Use ${listed(choices)}.`;
  throw new OdslError(MODEL_PROBLEMS.unknownWord, `${quote(text)} is not ${what}`, hint).about(text).offering(choices);
}

/** Whether two names are the same but for their digits, as `leg1` and `leg2` are. One is then no typo for the other. */
export const differsInDigits = (a: string, b: string): boolean => a.replace(/\d/g, '') === b.replace(/\d/g, '');

/** A count with its noun, such as `1 row` or `1,200 rows`. */
export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 || noun.endsWith('series') ? '' : 's'}`;

/** The first few words as prose, with a count of the rest: `a, b and 3 more`. */
export const someOf = (words: readonly string[], most = 10, count = words.length): string =>
  listed([...words.slice(0, most), ...(count > most ? [`${(count - most).toLocaleString('en')} more`] : [])], 'and');
