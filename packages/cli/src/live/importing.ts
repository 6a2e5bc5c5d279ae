import { basename } from 'node:path';
import { encodeFigure, figureOf } from '@odsl/chart';
import { summaryOf } from '@odsl/explorer';
import type { ChosenOption, ImportChoices, ImportMessage, ImportPreview, StoredItem } from '@odsl/explorer/protocol';
import {
  decodeText,
  IMPORT_OPTION_LIST,
  parseOption,
  withPlace,
  type DataFile,
  type ImportOptions,
} from '@odsl/formats';
import { idBelow, ItemId, OdslError, plural } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import { chartOf, tracesOf } from '@odsl/runtime/charts';
import { importTarget, keyOf, readImport, readStore, saveImport, type Imported } from '@odsl/runtime/data';
import type { Named } from '@odsl/runtime/tables';
import { CurveValue, ListValue, ScheduleValue, SeriesValue, type Value } from '@odsl/runtime/values';
import { UsageError } from '../exit.js';
import { openData } from '../host/data-files.js';
import { errorSentences } from '../output/guard.js';
import { OptionMentions } from './import-messages.js';
import { stringLiteral, variableName } from './literals.js';

type Choices = ImportChoices & { readonly path: string };

/** The most that a preview lists, and that its chart draws. Its table has every row of what it lists. */
const PREVIEW = { items: 12, lines: 6, points: 100_000 };

const ZONE_QUESTION =
  'Which time zone are the times in? The file does not settle that, and a wrong zone would shift every value.';

function optionsOf(chosen: readonly ChosenOption[], { spell }: OptionMentions): ImportOptions {
  const options: Record<string, unknown> = {};
  for (const [name, option] of IMPORT_OPTION_LIST)
    for (const [, text] of chosen.filter(([each]) => each === name))
      options[name] = withPlace(
        () => spell(name),
        () => parseOption(option, text, options[name]),
      );
  return options;
}

function read(
  { path, target: to, options }: Choices,
  mentions: OptionMentions,
  context: Context,
): Imported & { readonly files: DataFile[]; readonly owner: string } {
  const { spell } = mentions;
  const [files, target] = [[{ ...openData(path), name: basename(path) }], importTarget(to, spell)];
  return {
    ...readImport(files, { options: optionsOf(options, mentions), spell, target }, context),
    files,
    owner: target.owner,
  };
}

/** The data of an import, under the ids that it would have. */
const itemsOf = ({ data }: Imported, owner: string): Named[] =>
  data instanceof ScheduleValue
    ? [{ name: owner, value: data }]
    : Array.from(data, ([name, value]) => ({ name: idBelow(owner, name), value }));

const storedAs = ({ name, value }: Named, { settings }: Context): StoredItem => ({
  environment: settings.environment,
  service: value instanceof ScheduleValue ? 'tau' : 'data',
  id: name,
  kind: value instanceof ScheduleValue ? 'Schedule' : value instanceof SeriesValue ? 'TimeSeries' : 'Curves',
});

/** Reads a file without storing it. `values` are what the preview's table shows. */
export function previewImport(choices: Choices, context: Context): { preview: ImportPreview; values: Named[] } {
  const mentions = new OptionMentions();
  const finish = (all: readonly ImportMessage[], rest: Pick<ImportPreview, 'items' | 'figure'>): ImportPreview => {
    const isZoneOpen = !choices.options.some(([name]) => name === 'timezone');
    const aboutZone = all.filter(
      ({ severity, suggestions }) =>
        isZoneOpen && severity !== 'note' && suggestions.some(({ name }) => name === 'timezone'),
    );
    const zones = aboutZone.flatMap(({ suggestions }) => suggestions.filter(({ name }) => name === 'timezone'));
    const question: ImportMessage[] =
      zones.length > 0 ? [{ severity: 'question', text: ZONE_QUESTION, suggestions: zones }] : [];
    // What goes wrong for want of a zone, such as an hour that comes twice, is mended by the answer.
    const messages = [...question, ...all.filter((each) => !aboutZone.includes(each))];
    return { messages, needsZone: question.length > 0, ...rest };
  };
  try {
    const imported = read(choices, mentions, context);
    const all = itemsOf(imported, imported.owner);
    const values = all.slice(0, PREVIEW.items);
    const items = [
      ...values.map((item) => lineFor(item, context)),
      ...(all.length > values.length ? [`and ${(all.length - values.length).toLocaleString('en')} more`] : []),
    ];
    const messages = imported.notes.map(({ text, isWarning }) =>
      mentions.messageOf(isWarning ? 'warning' : 'note', text),
    );
    return { preview: finish(messages, { items, figure: figureFor(all, context) }), values };
  } catch (error) {
    if (!(error instanceof OdslError || error instanceof UsageError)) throw error;
    return { preview: finish([mentions.messageOf('error', errorSentences(error))], { items: [] }), values: [] };
  }
}

function lineFor(item: Named, context: Context): string {
  const { name, value } = item;
  const key = keyOf(value instanceof ScheduleValue ? 'tau' : 'data', name);
  const isStored = readStore(context, (view) => view.catalogue.find(key)) !== undefined;
  const summary =
    value instanceof ListValue ? plural(value.length, 'curve') : summaryOf(value, context.settings.rounding);
  return `${name}: ${summary}${isStored ? '. It is stored already, and the file will be merged into it.' : ''}`;
}

function figureFor(all: readonly Named[], context: Context): string | undefined {
  let isPart = all.length > PREVIEW.lines;
  const drawn = (value: Value): Value[] => {
    if (value instanceof ListValue) return value.length > 0 ? [value.at(value.length - 1)] : [];
    if (value instanceof ScheduleValue) return value.schedule.size <= PREVIEW.points ? [value] : [];
    if (!(value instanceof SeriesValue)) return value instanceof CurveValue ? [value] : [];
    isPart ||= value.series.length > PREVIEW.points;
    return value.series.isNumeric
      ? [value.withSeries(value.series.slice(0, Math.min(value.series.length, PREVIEW.points)))]
      : [];
  };
  const traces = all
    .slice(0, PREVIEW.lines)
    .flatMap(({ name, value }) => drawn(value).flatMap((each) => tracesOf(each, name, context)));
  return traces.length > 0
    ? encodeFigure(figureOf(chartOf(traces, isPart ? 'Preview of the first part' : 'Preview')))
    : undefined;
}

/** Gives the first few of the items that it stored, which make a chart. */
export function storeImport(choices: Choices, context: Context): StoredItem[] {
  const mentions = new OptionMentions();
  try {
    const imported = read(choices, mentions, context);
    saveImport(imported, imported.files, imported.owner, context);
    return itemsOf(imported, imported.owner)
      .filter(({ value }) => !(value instanceof SeriesValue) || value.series.isNumeric)
      .slice(0, PREVIEW.lines)
      .map((item) => storedAs(item, context));
  } catch (error) {
    throw error instanceof OdslError
      ? new UsageError(mentions.messageOf('error', errorSentences(error)).text, undefined)
      : error;
  }
}

export function importLine({ path, target, options }: Choices): string {
  const written = IMPORT_OPTION_LIST.flatMap(([name, { takes, isForStore }]) =>
    options
      .filter(([each]) => each === name && !isForStore)
      .map(([, value]) => name.toLowerCase() + (takes === undefined ? '' : `=${value}`)),
  );
  const { owner, name = owner } = ItemId.parse(target);
  return `${variableName(name)} = \${series:${[path, ...written].map(stringLiteral).join(', ')}}`;
}

const NEWLINE = 10;
const EXCERPT = { bytes: 8192, lines: 40 };

/** The first lines of a file, or '' if it is not text. */
export function excerptOf(path: string): string {
  for (const piece of openData(path).pieces()) {
    const bytes = piece.subarray(0, EXCERPT.bytes);
    // Cutting at the end of a line keeps half a character from making UTF-8 look like another encoding.
    const end = bytes.length < EXCERPT.bytes ? bytes.length : bytes.lastIndexOf(NEWLINE) + 1 || bytes.length;
    const text = decodeText(bytes.subarray(0, end));
    return text.includes('\0')
      ? ''
      : text
          .split(/\r\n?|\n/)
          .slice(0, EXCERPT.lines)
          .join('\n');
  }
  return '';
}
