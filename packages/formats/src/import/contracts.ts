import {
  absoluteName,
  civilDate,
  floorMod,
  MONTH_PERIODS,
  numberHolding,
  OdslError,
  parsePeriodCode,
  QUARTERS,
  YEARS,
} from '@odsl/model';
import { monthNamed } from '../dates.js';

// The names that markets give their contracts, as period codes: `Nov-24` is `2024M11`.

export interface Contract {
  /** The words before the contract in a longer name, such as `TTF Base`, without those that say how long it is. */
  readonly product: string;
  /** Its period code on a trading day. */
  codeOn(day: number): string;
}

/** The letters that futures exchanges use for January to December. */
const FUTURES_MONTHS = 'FGHJKMNQUVXZ';

const YEAR = String.raw`(?<year>(?:19|20)\d\d|\d\d)`;
const GAP = String.raw`[-/ '._]{0,2}`;
const MONTH = String.raw`jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mär|mrz|mai|okt|dez`;

/** A spelling, and the part of the period code that follows the year. */
type Spelling = readonly [form: RegExp, suffix: (part: string) => string | undefined];

const spelling = (source: string, suffix: Spelling[1]): Spelling => [
  new RegExp(`^(?<before>.*?)(?:${source})$`, 'iu'),
  suffix,
];

const numbered =
  (letters: string) =>
  (part: string): string =>
    letters + part.padStart(2, '0');
const byMonthName = (part: string): string | undefined => {
  const month = monthNamed(part);
  return month === undefined ? undefined : numbered('M')(`${month}`);
};

const SPELLINGS: readonly Spelling[] = [
  spelling(String.raw`(?<part>${MONTH})${GAP}${YEAR}`, byMonthName),
  spelling(String.raw`(?<!\p{L})(?<part>\p{L}{3,9})${GAP}${YEAR}`, byMonthName),
  spelling(String.raw`Q0?(?<part>[1-4])${GAP}${YEAR}`, numbered('Q')),
  spelling(String.raw`(?<!\d)(?<part>[1-4])Q${GAP}${YEAR}`, numbered('Q')),
  spelling(String.raw`(?<!\d)(?<year>20\d\d)${GAP}Q0?(?<part>[1-4])`, numbered('Q')),
  spelling(String.raw`(?<part>sum|win)(?:mer|ter)?${GAP}${YEAR}(?:[-/](?<next>(?:20)?\d\d))?`, (part) =>
    /^s/i.test(part) ? 'S01' : 'S02',
  ),
  spelling(String.raw`(?<!\p{L})(?:GY|gas ?year)${GAP}${YEAR}(?:[-/](?<next>(?:20)?\d\d))?`, () => 'GY'),
  spelling(
    String.raw`(?:cal(?:endar)?|yr|(?<!\p{L})(?:year|cy))${GAP}${YEAR}|(?<!\p{L})Y[- ]?(?=\d{4}|[2-6]\d$)${YEAR.replace('year', 'other')}`,
    () => 'Y',
  ),
  spelling(String.raw`(?<!\p{L})H(?<part>[12])[-/ ']${YEAR}`, numbered('HY')),
  spelling(String.raw`(?<!\d)(?<part>[12])H${GAP}${YEAR}`, numbered('HY')),
  spelling(String.raw`(?<!\p{L})(?:w|wk|week|kw|cw) ?(?<part>\d\d?)[-/ ]${YEAR}`, numbered('W')),
  spelling(String.raw`(?<![\d./-])(?<year>20\d\d)[-/.]?(?<part>0[1-9]|1[0-2])`, numbered('M')),
  spelling(String.raw`(?<![\d./-])(?<part>0?[1-9]|1[0-2])[-/.](?<year>20\d\d)`, numbered('M')),
  spelling(String.raw`^(?<year>20\d\d)`, () => 'Y'),
];

const FUTURES = new RegExp(String.raw`^(?<before>.*?)(?<letter>[${FUTURES_MONTHS}]) ?(?<year>20\d\d|\d\d?)$`);
const LENGTH_WORDS = /\b(week|month|quarter|season|year|cal|calendar)(ly)?\b|\b(futures?|forwards?|swaps?)\b/gi;

/** The year with these last digits that is nearest to a trading day. One digit never looks back more than a year. */
function fullYear(digits: string, day: number): number {
  const [{ year }, span] = [civilDate(day), 10 ** digits.length];
  const earliest = year - (digits.length === 1 ? 1 : 30);
  return digits.length === 4 ? Number(digits) : earliest + floorMod(Number(digits) - earliest, span);
}

function isPeriodCodeText(text: string): boolean {
  try {
    parsePeriodCode(text);
    return true;
  } catch (error) {
    if (error instanceof OdslError) return false;
    throw error;
  }
}

/** The product before a contract. Undefined if those words make it a day, a spread, a strip or the rest of a period. */
function productOf(before: string): string | undefined {
  const words = before.replace(/[-\s_./:]+$/, '');
  const isPartOfPeriod = new RegExp(
    String.raw`(^|[^\p{L}\d])\d\d?(st|nd|rd|th)?$|(?<!\p{L})(${MONTH}|bal(ance)?( of)?|bo[mqy]|balmo|rest|spread|strip|fiscal|Q[1-4]|weekend)$`,
    'iu',
  );
  const isLeg =
    words !== '' &&
    SPELLINGS.slice(0, -1).some(
      ([form, suffix]) => suffix(form.exec(words)?.groups?.part ?? '') !== undefined && form.test(words),
    );
  const isSpread = isLeg || (/[-/]$/.test(before) && FUTURES.test(words));
  return isSpread || isPartOfPeriod.test(words)
    ? undefined
    : words.replace(LENGTH_WORDS, '').replace(/\s+/g, ' ').trim();
}

function marketContract(text: string): Contract | undefined {
  for (const [form, suffixOf] of SPELLINGS) {
    const { before = '', part = '', other = '', year = other, next } = form.exec(text)?.groups ?? {};
    const suffix = year === '' ? undefined : suffixOf(part);
    if (suffix === undefined) continue;
    const product = productOf(before);
    const isOneSeason = next === undefined || (suffix !== 'S01' && (Number(next) - Number(year) + 2000) % 100 === 1);
    return product === undefined || !isOneSeason
      ? undefined
      : { product, codeOn: (day) => `${fullYear(year, day)}${suffix}` };
  }
  return undefined;
}

function futuresContract(text: string): Contract | undefined {
  const { before = '', letter, year = '' } = FUTURES.exec(text)?.groups ?? {};
  const product = productOf(before);
  if (letter === undefined || product === undefined) return undefined;
  return {
    product,
    codeOn: (day) => `${fullYear(year, day)}${numbered('M')(`${FUTURES_MONTHS.indexOf(letter) + 1}`)}`,
  };
}

/** `M+1` is the month after that of the trading day. */
function contractAhead(text: string): Contract | undefined {
  const [, letter = '', count] = /^(M|Q|Y|Cal)(?:onth|uarter|ear)? ?\+ ?(\d\d?)$/i.exec(text) ?? [];
  const kind = /m/i.test(letter) ? MONTH_PERIODS : /q/i.test(letter) ? QUARTERS : YEARS;
  if (/^day[- ]?ahead$/i.test(text)) return { product: '', codeOn: () => 'DA' };
  return count === undefined
    ? undefined
    : { product: '', codeOn: (day) => absoluteName(kind, numberHolding(kind, day) + Number(count)) };
}

/** `H25`, `M25` and `Q25` are futures for 2025, but also our codes for the 25th hour, month and quarter. */
const isBothCodeAndFuture = (text: string): boolean => /^[HMQ]\d\d?$/.test(text);

/**
 * Makes a reader for the contracts in one column, whose other `texts` settle what is ambiguous. With `prefersCodes`, as in
 * an export, our own codes always win.
 */
export function contractReader(
  texts: readonly string[],
  prefersCodes: boolean,
): (text: string) => Contract | undefined {
  const ambiguous = texts.flatMap((text) => /[HMQ](\d\d?)$/.exec(text.replace(/^\d{4}.*/, ''))?.[1] ?? []);
  const hasPlainFutures = texts.some(
    (text) => /^[A-Z]{0,4} ?[FGJKNUVXZ]\d\d?$/.test(text) && !isPeriodCodeText(text) && !marketContract(text),
  );
  const areFutures = hasPlainFutures || (!prefersCodes && ambiguous.every((number) => Number(number) >= 15));
  return (text) => {
    if (text.length > 200) return undefined;
    const isCode =
      isPeriodCodeText(text) &&
      !(areFutures && isBothCodeAndFuture(text)) &&
      !/^(Q[1-4]\d\d|Y(20|[2-6])\d+|Y[A-Z]{3}\d\d)$/i.test(prefersCodes ? '' : text);
    return isCode
      ? { product: '', codeOn: () => text }
      : (contractAhead(text) ??
          marketContract(text.replace(/\bJLY/i, 'Jul')) ??
          (areFutures || !/[HMQ]\d\d?$/.test(text) ? futuresContract(text) : undefined));
  };
}

/** Whether a text names a contract beyond doubt. A name such as `Meter M1` or `1W` could be a key of any table. */
export const isContract = (text: string): boolean =>
  text.length <= 200 &&
  ((contractAhead(text) ?? marketContract(text)) !== undefined ||
    /^\w{0,4}[FGHJKMNQUVXZ][1-4]\d$/.test(text) ||
    (/^(\d{4}[A-Z]|[MQSY]0\d$)/.test(text) && isPeriodCodeText(text)));
