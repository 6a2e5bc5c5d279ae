import { MODEL_PROBLEMS, OdslError, quote, type ProblemClass } from '../problems.js';
import { DAY, HOUR, MINUTE } from './civil.js';
import { padded } from './format.js';
import type { Period } from './period.js';
import { DAYS, GAS_YEARS, halfMonths, PERIOD_KINDS, type Days, type PeriodKind } from './period-kinds.js';
import { Zone } from './zone.js';

/** A part of a day. */
export interface Slot {
  readonly letters: string;
  readonly type: string;
  readonly length: number;
}

const SLOTS: ReadonlyMap<string, Slot> = new Map([
  ['H', { letters: 'H', type: 'Hour', length: HOUR }],
  ['HH', { letters: 'HH', type: 'HalfHour', length: 30 * MINUTE }],
  ['QH', { letters: 'QH', type: 'QuarterHour', length: 15 * MINUTE }],
]);

const GAS_WORDS = ['BOW', 'BOM', 'BOQ', 'BOY', 'WD', 'SAT', 'SUN'] as const;
const WORDS = [...GAS_WORDS, 'SPOT', 'PROMPT', 'DTD', 'SP', 'ON', 'TN', 'SN', 'SW'] as const;

export type PeriodWord = (typeof WORDS)[number];

/** A period code that has been parsed, but not yet resolved against a curve's date. */
export type PeriodCode =
  | {
      readonly form: 'absolute' | 'relative';
      readonly kind: PeriodKind;
      readonly number: number;
      readonly isGas: boolean;
    }
  | { readonly form: 'slot'; readonly slot: Slot; readonly day: number | undefined; readonly number: number }
  | { readonly form: 'word'; readonly word: PeriodWord; readonly isGas: boolean }
  | { readonly form: 'term'; readonly count: number; readonly unit: string }
  | { readonly form: 'spread'; readonly legs: readonly [PeriodCode, PeriodCode] };

export const notAPeriodCode = (
  text: string,
  hint: string,
  kind: ProblemClass = MODEL_PROBLEMS.badPeriodCode,
): OdslError => new OdslError(kind, `${quote(text)} is not a period code`, hint).about(text);

export function parsePeriodCode(text: string): PeriodCode {
  const legs = text
    .trim()
    .toUpperCase()
    .split(/(?<!D\d{4}(?=-(?:H|HH|QH)\d))-/);
  const [first, second, ...more] = legs.slice(0, 3).map((leg) => parseLeg(leg, text));
  if (more.length > 0) throw notAPeriodCode(text, 'A spread has two legs, as in M01-M02.');
  return second ? { form: 'spread', legs: [first as PeriodCode, second] } : (first as PeriodCode);
}

function kindOf(letters: string): { kind: PeriodKind; isGas: boolean } | undefined {
  const isGas = letters.startsWith('G');
  const bare = isGas ? letters.slice(1) : letters;
  const split = Number(/^HM\((\d\d?)\)$/.exec(bare)?.[1]);
  const kind =
    GAS_YEARS.get(letters) ?? (split >= 1 && split < 28 ? halfMonths(`HM(${split})`, split) : PERIOD_KINDS.get(bare));
  return kind && { kind, isGas };
}

function parseLeg(code: string, text: string): PeriodCode {
  const refuse = (hint: string): never => {
    throw notAPeriodCode(text, hint);
  };
  const word = WORDS.find((each) => each === code) ?? GAS_WORDS.find((each) => `G${each}` === code);
  if (word) return { form: 'word', word, isGas: word !== code };
  const [, count, unit] = /^(\d{1,3})([WMY])$/.exec(code) ?? [];
  if (unit) return { form: 'term', count: Number(count), unit };

  const [, year, letters = '', suffix = '', slotLetters, slotNumber] =
    /^(\d{4})?([A-Z]+(?:\(\d+\))?)(\d{0,5})(?:-(H|HH|QH)(\d{1,3}))?$/.exec(code) ?? [];
  const slot = SLOTS.get(slotLetters ?? (year ? '' : letters));
  if (slot && !year && suffix) return { form: 'slot', slot, day: undefined, number: Number(suffix) };
  const found = kindOf(letters);
  if (!found || (slot && (found.kind !== DAYS || found.isGas || !year))) {
    return refuse(
      /^C./.test(code)
        ? 'A custom period needs its dates: Contract(ondate, tenor, value, absolute, start, end, expiry).'
        : 'Codes look like M01, Q02 and BOM, or 2024Y, 2024Q02, 2024M10, 2024W07, 2024D1022 and 2024D1022-H01.',
    );
  }
  if (!year) {
    const isDayAhead = found.kind.letters === 'DA' || (found.isGas && found.kind === DAYS);
    if (!suffix && !isDayAhead) refuse(`Give it a number, as in ${letters}01.`);
    return { form: 'relative', ...found, number: Number(suffix || 1) };
  }
  const number = found.kind.number(Number(year), suffix);
  if (typeof number === 'string') return refuse(number);
  return slot
    ? { form: 'slot', slot, day: number, number: Number(slotNumber) }
    : { form: 'absolute', ...found, number };
}

export function absoluteName(kind: PeriodKind, number: number, isGas = false): string {
  const [year, suffix] = kind.name(number);
  return `${padded(year, 4)}${isGas ? 'G' : ''}${kind.letters}${suffix}`;
}

/** A relative code such as `M01`. Expired periods count downwards: `M00`, `M-01`. */
export const relativeName = (letters: string, number: number, isGas = false): string =>
  `${isGas ? 'G' : ''}${letters}${number < 0 ? '-' : ''}${padded(Math.abs(number), 2)}`;

/** The usual spelling of a code: `m1` is `M01`. */
export function formatPeriodCode(code: PeriodCode): string {
  switch (code.form) {
    case 'absolute':
      return absoluteName(code.kind, code.number, code.isGas);
    case 'relative':
      return relativeName(code.kind.letters, code.number, code.isGas);
    case 'slot':
      return (
        (code.day === undefined ? '' : `${absoluteName(DAYS, code.day)}-`) +
        relativeName(code.slot.letters, code.number)
      );
    case 'word':
      return (code.isGas ? 'G' : '') + code.word;
    case 'term':
      return `${code.count}${code.unit}`;
    case 'spread':
      return code.legs.map(formatPeriodCode).join('-');
  }
}

/** The instants of some gas days, which run from 06:00 Central European Time. */
export function gasPeriod({ first, last }: Days): Period {
  const startOf = (day: number): number => Zone.named('Europe/Berlin').firstInstantFrom(day * DAY + 6 * HOUR);
  return { start: startOf(first), end: startOf(last + 1) };
}

/** The instants of a numbered part of a local day. A day of 25 hours has an hour 25. */
export function slotPeriod(text: string, slot: Slot, day: number, number: number, zone: Zone): Period {
  const [midnight, nextMidnight] = [zone.firstInstantFrom(day * DAY), zone.firstInstantFrom((day + 1) * DAY)];
  const start = midnight + (number - 1) * slot.length;
  if (number >= 1 && start < nextMidnight) return { start, end: start + slot.length };
  throw notAPeriodCode(
    text,
    `That day has ${Math.ceil((nextMidnight - midnight) / slot.length)} of these in ${zone.name}, counted from 01.`,
    // No `dependsOn: 'text'`, since the same text may be valid in a zone where the day is longer.
    { code: MODEL_PROBLEMS.badPeriodCode.code },
  );
}

/** What an absolute code covers: wall times, or for a gas or intraday period also its own instants. */
export interface CodedPeriod extends Period {
  readonly instantsIn?: (zone: Zone) => Period;
}

/** Returns undefined for a text that does not start like an absolute period code. */
export function absolutePeriod(text: string): CodedPeriod | undefined {
  if (!/^\d{4}[A-Za-z]/.test(text)) return undefined;
  const code = parsePeriodCode(text);
  const wall = ({ first, last }: Days): Period => ({ start: first * DAY, end: (last + 1) * DAY });
  if (code.form === 'absolute') {
    const days = code.kind.days(code.number);
    return code.isGas ? { ...wall(days), instantsIn: () => gasPeriod(days) } : wall(days);
  }
  if (code.form !== 'slot' || code.day === undefined)
    throw notAPeriodCode(text, 'A spread is not one period. Give one of its legs.');
  const { slot, day, number } = code;
  return { ...wall(DAYS.days(day)), instantsIn: (zone) => slotPeriod(text, slot, day, number, zone) };
}
