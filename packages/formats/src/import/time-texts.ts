import { DAY } from '@odsl/model';
import { DateColumn } from '../dates.js';
import { mostly } from './columns.js';

// What the text of a cell may say of a time, beyond the dates that `DateColumn` detects.

/** Whether a text is a time of day, or a range such as `14:00-15:00` or `05 - 06`. */
export const isClock = (text: string): boolean => /^\d\d?[AB]?(:\d\d|\s*[-–]\s*\d\d?\s?h?$)/i.test(text);

/** Whether a text may be a time of day with no colon, such as `0930`. */
export const isBareClock = (text: string): boolean => /^([01]\d|2[0-4])[0-5]\d$/.test(text);

/** The number in `7`, `H07` or `Hour 7`, or NaN. A mark may follow it on the hour that the clocks repeat: `3B`, `2*`. */
export const periodNumber = (text: string): number =>
  Number(/^[\p{L} _.]{0,20}(\d{1,4})(?:[.,]0+)?\s?[ABXh*]?$/iu.exec(text)?.[1]);

const NUMERIC_FORMS: readonly (readonly [format: string, form: RegExp])[] = [
  ['yyyyMMdd', /^(19|20)\d\d[01]\d[0-3]\d$/],
  ['yyyyMMddHHmm', /^(19|20)\d\d[01]\d[0-3]\d[0-2]\d[0-5]\d$/],
  ['yyyyMMddHHmmss', /^(19|20)\d\d[01]\d[0-3]\d[0-2]\d[0-5]\d[0-5]\d$/],
  ['yyyyMM', /^(19|20)\d\d[01]\d$/],
  ['yyyy', /^(18|19|20|21)\d\d$/],
  ['excel', /^[2-7]\d{4}([.,]\d+)?$/],
  ['unix', /^1[0-8]\d{8}(\.\d+)?$/],
  ['unix-ms', /^1\d{12}$/],
];

/** The date format of bare numbers, such as `yyyyMMdd` or `unix`, if their digits show it. */
export const numericDateFormat = (texts: readonly string[]): string | undefined =>
  texts.length > 0 ? NUMERIC_FORMS.find(([, form]) => texts.every((text) => form.test(text)))?.[0] : undefined;

const COMMON_PATTERNS = [
  'MMM-yy',
  'MMM yy',
  'yyyy MMM',
  'yyyy-MMM',
  'yyyy.MM',
  'MM.yyyy',
  'yyyyMMddHH',
  'yyyyMMdd:HH',
  'yyyyMMdd:HHmm',
  'yyyyMMdd HH:mm',
  'yyyyMMdd HHmm',
  "yyyyMMdd'T'HHmm",
  "yyyyMMdd'T'HHmmss",
  'yyyy-MM-dd HH',
  "yyyy-MM-dd'T'HH",
  'yyyy-MM-dd HH.mm',
  'dd.MM.yyyy HH.mm',
  'dd.MM.yyyy HH',
  'ddMMyyyy',
  'MMddyyyy',
];

/** The one common pattern that reads these texts, among the forms that are not detected. */
export function patternFor(texts: readonly string[]): string | undefined {
  const isPlausible = (text: string, column: DateColumn): boolean =>
    column.read(text, 0) && Math.abs(column.wall) < 200 * 366 * DAY;
  const [only, other] = COMMON_PATTERNS.filter((pattern) =>
    mostly(texts.slice(0, 50), (text) => isPlausible(text, new DateColumn(pattern))),
  );
  return other === undefined ? only : undefined;
}
