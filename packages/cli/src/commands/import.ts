import type { OptionFormatter } from '@odsl/formats';
import { formatWall, idBelow, isMissing } from '@odsl/model';
import {
  ImportOptionError,
  importRequest,
  readImport,
  saveImport,
  type Imported,
  type ImportOptions,
} from '@odsl/runtime/data';
import { CurveValue, ListValue, ScheduleValue, SeriesValue, type Value } from '@odsl/runtime/values';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { openData } from '../host/data-files.js';
import { withProgress } from '../host/progress.js';
import { counted, escapeControlCharacters } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export type ImportFlags = ImportOptions & SavedOptions;

const optionName = (option: string): string => `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

const spell: OptionFormatter = (option, value) => `--${option} ${/^[\w/.,:-]+$/.test(value) ? value : `"${value}"`}`;

export function importData(location: string, flags: ImportFlags): ExitStatus {
  try {
    const request = importRequest({ ...flags, optionName, spell });
    withSaved(flags, (context) => {
      const file = openData(location);
      const imported = withProgress(file, (shown) => readImport(shown, request, context));
      saveImport(imported, file, request, context);
      write(STDOUT, `${escapeControlCharacters(reportOf(imported, request.target.owner).join('\n'))}\n`);
    });
    return EXIT.success;
  } catch (error) {
    throw error instanceof ImportOptionError ? new UsageError(error.message, error.hint) : error;
  }
}

function reportOf({ data, notes }: Imported, owner: string): string[] {
  if (data instanceof ScheduleValue) return [`Appended ${counted(data.schedule.size, 'Tau')} to ${owner}.`, ...notes];
  return [...Array.from(data, ([name, value]) => summaryOf(idBelow(owner, name), value)), ...notes];
}

function summaryOf(id: string, value: Value): string {
  if (!(value instanceof SeriesValue)) {
    const curves = (value instanceof ListValue ? [...value] : [value]).filter((each) => each instanceof CurveValue);
    return `Stored ${id}: ${counted(curves.length, 'curve')} with ${counted(
      curves.reduce((sum, { contracts }) => sum + contracts.length, 0),
      'contract',
    )}.`;
  }
  const { series } = value;
  const { axis, calendar, length } = series;
  let missing = 0;
  for (let at = 0; at < length; at++) if (isMissing(series.valueAt(at))) missing++;
  const [first, last] = [0, length - 1].map((at) =>
    length > 0 ? formatWall(axis.timeAt(at), !calendar.holdsDates) + (calendar.holdsDates ? '' : 'Z') : '',
  );
  return `Stored ${id}: ${counted(length - missing, 'value')}${missing > 0 ? ` and ${counted(missing, 'gap')}` : ''} on ${calendar.code}${length > 0 ? `, from ${first} to ${last}` : ''}.`;
}
