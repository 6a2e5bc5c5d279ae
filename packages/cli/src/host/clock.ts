import { OdslError, parseDate } from '@odsl/model';
import { UsageError } from '../exit.js';

/** The time that a flag such as `--as-of` gives. */
export function timeOfFlag(flag: string, text: string): number {
  try {
    return parseDate(text).time;
  } catch (error) {
    if (!(error instanceof OdslError)) throw error;
    throw new UsageError(`${flag}: ${error.message}`, 'Give an ISO date or time, such as 2024-07-08T16:23:07Z.');
  }
}

/** The time of `--now`, if it was given. */
export const fixedTimeOf = (text: string | undefined): number | undefined =>
  text === undefined ? undefined : timeOfFlag('--now', text);
