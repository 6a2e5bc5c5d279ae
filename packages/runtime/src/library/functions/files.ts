import { listed, quote, Schedule } from '@odsl/model';
import type { Call, Context } from '../../declarations/context.js';
import {
  precondition,
  variadic,
  type FunctionGroup,
  type Parameter,
  type Signature,
} from '../../declarations/declaration.js';
import { anything, text } from '../../declarations/parameters.js';
import { EXPORT_FORMATS, exportContent, formatOfPath, type ExportFormat } from '../../exporting/export.js';
import type { ExportItem } from '../../exporting/table.js';
import { isListOf } from '../../persistence/data-save.js';
import { ID_PROPERTIES } from '../../persistence/items.js';
import { buildSeries } from '../../persistence/read.js';
import { problem } from '../../problems.js';
import { CurveValue } from '../../values/curve.js';
import { Definition } from '../../values/definition.js';
import { ListValue } from '../../values/list.js';
import { ObjectValue } from '../../values/object.js';
import { LensValue, ScheduleValue } from '../../values/schedule.js';
import type { Value } from '../../values/value.js';
import { tracesOf } from './charts.js';

/** An object gives each of its members, and a smart series or a lens its result. */
function itemsOf(value: Value, name: string, context: Context): ExportItem[] {
  if (value instanceof ObjectValue)
    return value.propertyNames().flatMap((member) => {
      const part = value.property(member) ?? null;
      return ID_PROPERTIES.includes(member) || typeof part !== 'object' || part === null
        ? []
        : itemsOf(part, member, context).map((item) => ({ ...item, isMember: true }));
    });
  if (value instanceof ListValue) {
    const items = [...value];
    return isListOf(value, (item) => item instanceof CurveValue)
      ? [{ name, values: items, isList: true }]
      : items.flatMap((item, at) => itemsOf(item, `${name}_${at + 1}`, context));
  }
  const [lens] = value instanceof LensValue ? tracesOf(value, name, context) : [];
  if (lens && 'pieces' in lens) return [{ name, values: [new ScheduleValue(lens.name, new Schedule(lens.pieces))] }];
  return [{ name, values: [value instanceof Definition ? buildSeries(value, undefined, context) : value] }];
}

function formatFor(path: string): ExportFormat {
  const format = formatOfPath(path);
  if (format) return format;
  throw problem(
    'badValue',
    `${quote(path)} does not end in the name of a format`,
    `End it in ${listed(EXPORT_FORMATS.map((each) => `.${each}`))}.`,
  );
}

function exportTo(path: string, values: readonly Value[], call: Call): null {
  const { files } = call.host;
  if (!files) throw problem('badExpression', 'A saved expression cannot write files', 'Call exportTo in a script.');
  const format = call.about(0, () => formatFor(path));
  const items = values.flatMap((value, at) =>
    call.about(at + 1, () => {
      const own = itemsOf(value, call.nameOf(at + 1) ?? call.textOf(at + 1), call);
      if (own.length === 0)
        throw problem(
          'wrongType',
          `There is no data in ${call.textOf(at + 1)} to export`,
          'Give series, curves or a schedule.',
        );
      return own;
    }),
  );
  const content = exportContent(items, format, undefined, call);
  call.about(0, () => {
    files.write(path, content);
  });
  return null;
}

const PATH = text('path', 'The file to write, which ends in .csv, .xlsx, .parquet or .json.');

const data = (name: string): Parameter =>
  anything(name, 'A series, an object of series, curves, a schedule or a lens.');

const withPath = ({ parameters, returns }: Signature): Signature => ({
  parameters: [PATH, ...parameters],
  returns,
  preconditions: [precondition([PATH], formatFor)],
  run: (path, ...args) => exportTo(path as string, args.slice(0, -1) as Value[], args.at(-1) as Call),
});

export const FILES: FunctionGroup = {
  title: 'Files',
  functions: [
    {
      name: 'exportTo',
      isExtension: true,
      impure: true,
      summary: 'Writes series side by side, or curves or a schedule, to a file in the format that its name ends in.',
      example: [
        'on error ignore\nexportTo("prices.doc", TimeSeries("2024-01-01", "DAILY", [1, 2]))\nprint error != null',
        'true',
      ],
      signatures: variadic(1, data, 'nothing', () => null)
        .slice(0, -1)
        .map(withPath),
    },
  ],
};
