import { OdslError, parseDate } from '@odsl/model';
import { UsageError } from '../exit.js';

/** The time of `--now`, if it was given. */
export function fixedTimeOf(text: string | undefined): number | undefined {
  try {
    return text === undefined ? undefined : parseDate(text).time;
  } catch (error) {
    if (!(error instanceof OdslError)) throw error;
    throw new UsageError(`--now: ${error.message}`, 'Give an ISO date or time, such as 2024-07-08T16:23:07Z.');
  }
}
