import { isatty } from 'node:tty';
import { ItemId, listed, nameBelow, OdslError, someOf, Zone } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import {
  convertIfAsked,
  EXPORT_FORMATS,
  exportContent,
  formatOfPath,
  membersOfObject,
  readStore,
  type ExportFormat,
  type ExportItem,
} from '@odsl/runtime/data';
import { CurveValue, SeriesValue, type Value } from '@odsl/runtime/values';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { checkWritable, writeAtomically } from '../output/files.js';
import { escapeControlCharacters } from '../output/report.js';
import { STDERR, STDOUT, write } from '../output/streams.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export interface ExportOptions extends SavedOptions {
  readonly format?: ExportFormat;
  readonly output?: string;
  readonly timezone?: string;
  readonly currency?: string;
  readonly units?: string;
  readonly currencyProvider?: string;
}

export function exportData(ids: readonly string[], options: ExportOptions): ExitStatus {
  const output = options.output === '-' ? undefined : options.output;
  const format = formatFor(output, options);
  if (options.currencyProvider !== undefined && options.currency === undefined)
    throw new UsageError('--currency-provider needs --currency', 'Say which currency to convert to.');
  const zone = zoneFor(format, options);
  if (output !== undefined) checkWritable(output);
  withSaved(options, (context, read) => {
    const target = { currency: options.currency, units: options.units, provider: options.currencyProvider };
    const converted = (item: ExportItem): ExportItem => ({
      ...item,
      values: item.values.map((value) => convertIfAsked(value, target, context)),
    });
    const items = readStore(context, () =>
      ids.flatMap((id) => itemsOf(id, ids.length === 1, format, context, read)).map(converted),
    );
    const content = exportContent(items, format, zone, context);
    if (output !== undefined) writeAtomically(output, content);
    else
      content((piece) => {
        write(STDOUT, piece);
      });
  });
  return EXIT.success;
}

function formatFor(output: string | undefined, options: ExportOptions): ExportFormat {
  const format =
    options.format ??
    formatOfPath(output ?? '') ??
    (/\.(xls[mb]?|ods|gz|zip|pq|tsv|xml|html?|pdf)$/i.test(output ?? '') ? undefined : 'csv');
  if (!format)
    throw new UsageError(
      `The format of ${output} cannot be written`,
      `End its name in ${listed(EXPORT_FORMATS.map((each) => `.${each}`))}, or give --format.`,
    );
  if (output === undefined && (format === 'xlsx' || format === 'parquet') && isatty(STDOUT))
    throw new UsageError(`A terminal cannot show ${format}`, `Give --output FILE.${format}.`);
  return format;
}

function zoneFor(format: ExportFormat, { timezone }: ExportOptions): Zone | undefined {
  if (timezone !== undefined && format === 'json')
    throw new UsageError(
      `--timezone does not go with ${format}`,
      "Leave it out: that format has its times in UTC, beside the series' own zone.",
    );
  try {
    return timezone === undefined ? undefined : Zone.named(timezone);
  } catch (error) {
    throw error instanceof OdslError ? new UsageError(`--timezone: ${error.message}`, error.hint) : error;
  }
}

/** An object stands for its data. A table takes its series, or if it has none its curves, and says what it leaves out. */
function itemsOf(
  id: string,
  isAlone: boolean,
  format: ExportFormat,
  context: Context,
  read: (id: string) => Value[],
): ExportItem[] {
  const itemOf = (each: string, name: string): ExportItem => {
    const values = read(each);
    return { name, values, isList: values[0] instanceof CurveValue && ItemId.parse(each).level === 'data' };
  };
  const members: ExportItem[] = membersOfObject(id, context).map((member) => ({
    ...itemOf(member, isAlone ? nameBelow(id, member) : member),
    isMember: true,
  }));
  if (members.length === 0) return [itemOf(id, id)];
  const ofKind = (kind: typeof SeriesValue | typeof CurveValue): ExportItem[] =>
    members.filter(({ values }) => values[0] instanceof kind);
  const kept =
    format === 'json' ? members : ([SeriesValue, CurveValue].map(ofKind).find(({ length }) => length > 0) ?? members);
  const left = members.filter((each) => !kept.includes(each)).map(({ name }) => name);
  if (left.length > 0)
    write(STDERR, `${escapeControlCharacters(`The table leaves out ${someOf(left)}, for being of another kind.`)}\n`);
  return kept;
}
