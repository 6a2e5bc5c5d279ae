import {
  csvGrid,
  formatOf,
  gridOf,
  parseJson,
  readTable,
  readXml,
  textOf,
  unpack,
  xmlText,
  type DataFile,
  type Grid,
  type OptionFormatter,
  type Table,
  type Tree,
} from '@odsl/formats';
import { choose, Zone } from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import { separatorOf } from '../../importing/separator.js';
import { problem } from '../../problems.js';
import { checkListLength, ListValue } from '../../values/list.js';
import { ObjectValue } from '../../values/object.js';
import { Heading, RowValue } from '../../values/row.js';
import { valueOfTree } from '../../values/trees.js';
import type { Value } from '../../values/value.js';
import { openFile, throwNoFileAccess } from './open-file.js';
import { spellOption } from './options.js';
import type { Request, Service } from './services.js';

const TABLE_OPTIONS = ['headerpos', 'datapos', 'output', 'decimal', 'dateformat', 'timezone', 'types', 'member'];

const spell: OptionFormatter = (option, value) =>
  option === 'header' ? `"headerpos=${value ?? '…'}"` : spellOption(option, value);

type OptionMap = ReadonlyMap<string, string>;

/** Opens a file, or the only file in an archive. */
function open(request: Request, inline: RegExp, context: Context): DataFile {
  const given = openFile(request, inline, context);
  const [file = given, other] = unpack(given, new Map(request.options).get('member'), spell).files;
  if (!other) return file;
  throw problem('badValue', `Several members of ${given.name} match`, 'Name one. ${series:…} reads several at once.');
}

function wholeNumberOption(options: OptionMap, name: string): number | undefined {
  const given = options.get(name)?.trim();
  if (given === undefined || /^\d{1,9}$/.test(given)) return given === undefined ? undefined : Number(given);
  throw problem('badValue', `The option ${name} needs a whole number`, `Write "${name}=1".`);
}

function rowsOf({ names, columns, lines }: Table): ListValue {
  checkListLength(lines.length);
  const heading = new Heading(names);
  const rowAt = (at: number): RowValue => {
    const row = new RowValue(heading);
    names.forEach((name, column) => {
      row.setProperty(name, columns[column]?.[at] ?? null);
    });
    return row;
  };
  return ListValue.of(lines.map((_, at) => rowAt(at)));
}

const tableOf = (columns: readonly string[], rows: ListValue): ObjectValue =>
  ObjectValue.of(Object.entries({ columns: ListValue.of([...columns]), rows }));

function readRows(grid: Grid, options: OptionMap): Value {
  const word = <Word extends string>(name: string, words: readonly Word[]): Word | undefined => {
    const given = options.get(name);
    return given === undefined ? undefined : choose(given, words, `a value of the option ${name}`);
  };
  const zone = options.get('timezone');
  const table = readTable(grid, {
    headerLine: wholeNumberOption(options, 'headerpos'),
    skip: wholeNumberOption(options, 'datapos'),
    dateFormat: options.get('dateformat'),
    spell,
    decimal: word('decimal', ['.', ','] as const),
    keepsText: word('types', ['text', 'auto']) === 'text',
    zone: zone === undefined ? undefined : Zone.named(zone),
  });
  return options.get('output')?.trim().toLowerCase() === 'table' ? tableOf(table.names, rowsOf(table)) : rowsOf(table);
}

function xmlOf(file: DataFile, options: OptionMap, { host }: Context): Tree {
  const [xml, xslt] = [xmlText(file), options.get('xslt')];
  if (xslt === undefined) return readXml(xml, file.name, options.get('selector'));
  // Parse both with our own reader first, so that neither can pass an XML entity to the XSLT processor.
  readXml(xml, file.name);
  readXml(xslt, 'the stylesheet');
  return readXml(
    (host.files ?? throwNoFileAccess()).applyStylesheet(xml, xslt),
    'the result of the stylesheet',
    options.get('selector'),
  );
}

const ROWS_EXAMPLE = 'day;price\n5.1.2024;1.031,25';

export const READERS: readonly Service[] = [
  {
    name: 'csv',
    summary: 'The rows of a CSV file, a URL or a text, with each column typed as a whole.',
    example: [`print \${csv:"${ROWS_EXAMPLE}"}[0].price`, '1031.250000'],
    options: ['separator', ...TABLE_OPTIONS],
    read: (request, context): Value => {
      const [file, options] = [open(request, /[\r\n]/, context), new Map(request.options)];
      const format = formatOf(file);
      if (['xlsx', 'xls', 'parquet'].includes(format))
        throw problem(
          'wrongType',
          `${file.name} is ${format === 'parquet' ? 'a Parquet file' : 'a workbook'}`,
          'Read it with ${xls:…} or ${series:…}.',
        );
      return readRows(csvGrid(file, { separator: separatorOf(options.get('separator')) }), options);
    },
  },
  {
    name: 'xls',
    isExtension: true,
    summary:
      'The rows of a sheet of a workbook, a table of a web page or a Parquet file, with each column typed as a whole.',
    example: [`print \${xls:"${ROWS_EXAMPLE}"}[0].day`, '2024-01-05'],
    options: ['sheet', ...TABLE_OPTIONS],
    read: (request, context): Value => {
      const options = new Map(request.options);
      return readRows(gridOf(open(request, /[\r\n]/, context), { sheet: options.get('sheet'), spell }), options);
    },
  },
  {
    name: 'json',
    summary: 'The value in a JSON file, a URL or a text. It may have comments and bare names, or a value on each line.',
    example: ['print ${json:"{hubs: [\'TTF\']}"}.hubs[0]', 'TTF'],
    options: ['member'],
    read: (request, context): Value => {
      const file = open(request, /[\r\n]|^\s*[{["]/, context);
      return valueOfTree(parseJson(textOf(file), file.name));
    },
  },
  {
    name: 'xml',
    summary:
      'The root element of an XML file, a URL or a text as an object, or a list of those that a `selector` finds.',
    example: ['print ${xml:"<fx><rate to=\'USD\'>1.5</rate></fx>"}.rate.content * 2', '3'],
    options: ['selector', 'xslt', 'ignoreContentType', 'member'],
    read: (request, context) =>
      valueOfTree(xmlOf(open(request, /[\r\n]|^\s*</, context), new Map(request.options), context)),
  },
  {
    name: 'file',
    gives: 'String',
    summary: 'The text of a file or a URL.',
    example: ['on error ignore\nnotes = ${file:"notes.txt"}\nprint error != null', 'true'],
    options: [],
    read: (request, context) => textOf(openFile(request, undefined, context)),
  },
];
