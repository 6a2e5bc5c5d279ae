import { DAY, formatWall, HOUR, padded, SECOND } from '@odsl/model';
import { DateCell, type Cell } from '../grid.js';

// A spreadsheet keeps dates, times and padded codes as numbers. Only a cell's number format tells them apart.

/** The serial numbers of 1970-01-01, in workbooks that count from 1900 and from 1904. */
export const [EPOCH_1900, EPOCH_1904] = [25_569, 24_107];
/** Excel's serial number for the first day after the year 9999. */
const LAST_SERIAL = 2_958_466;

/** A format code without its literal text and colours, if it shows a date or a time or pads with zeros. */
export function significantFormat(code: string): string | undefined {
  const bare = code.replace(/"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|General/gi, '');
  return /[dmyhs]|^00+$/i.test(bare) ? bare : undefined;
}

/**
 * Whether a cell is a length of time. With no date in its format, it is a date only if too large for a sum of hours.
 */
const isElapsed = (format: string, days: number): boolean =>
  /\[[hms]+\]/i.test(format) ||
  (days >= 0 && days <= 1) ||
  (Math.abs(days) < 366 && /^[^dy]*[hs][^dy]*$/i.test(format));

/** Formats a length of time as Excel's `[h]:mm:ss` does. */
function elapsedText(millis: number): string {
  const size = Math.abs(millis);
  return `${millis < 0 ? '-' : ''}${padded(Math.floor(size / HOUR), 2)}${formatWall(size % HOUR, true).slice(13)}`;
}

/** `format` comes from `significantFormat`. */
export function formattedCell(number: number, format: string | undefined, epoch: number): Cell {
  if (format === undefined) return number;
  if (/^0+$/.test(format))
    return Number.isInteger(number) && number >= 0 && String(number).length < format.length
      ? padded(number, format.length)
      : number;
  // Auto-filled times are slightly off the whole second, so they are rounded.
  const unit = format.includes('.0') ? 1 : SECOND;
  const millis = (days: number): number => Math.round((days * DAY) / unit) * unit;
  if (isElapsed(format, number) && Math.abs(number) < LAST_SERIAL) return elapsedText(millis(number));
  // Excel wrongly treats 1900 as a leap year.
  const wall = millis(number - epoch + (number < 60 && epoch === EPOCH_1900 ? 1 : 0));
  return number > 0 && number < LAST_SERIAL ? new DateCell(wall) : number;
}
