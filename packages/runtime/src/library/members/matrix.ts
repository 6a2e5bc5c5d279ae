import { didYouMean, listed, quote } from '@odsl/model';
import {
  signature,
  type Members,
  type MethodDeclaration,
  type PropertyDeclaration,
} from '../../declarations/declaration.js';
import { date, defineType, listOf, number, ofKind, orNull, text } from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { ListValue } from '../../values/list.js';
import { MatrixValue } from '../../values/matrix.js';
import { plain } from '../../values/value.js';
import { label, precisionProperty, storedProperty } from './stored-property.js';

export const GRID = 'm = Matrix(2, 2).setRowData(0, [1, 2]).setRowData(1, [3, 4])\n';

const self = ofKind('Matrix')('this');
const labels = listOf(text)('labels');
const values = listOf(number)('values');
const key = defineType(
  'Integer or String',
  (value) => number.accepts(value) || text.accepts(value),
  (value) => plain(value) as number | string,
);

/** A row or a column, by its label or by its number from 0. */
function indexIn(all: readonly string[], given: number | string, what: 'row' | 'column'): number {
  const index = typeof given === 'string' ? all.indexOf(given) : given;
  if (all[index] !== undefined) return index;
  const hint =
    typeof given === 'string'
      ? (didYouMean(given, all) ?? `It has ${listed(all.slice(0, 20), 'and')}.`)
      : `They count from 0 to ${all.length - 1}.`;
  throw problem(
    'badIndex',
    `The matrix has no ${what} ${typeof given === 'string' ? quote(given) : given}`,
    hint,
  ).about(given);
}

const rowOf = (matrix: MatrixValue, given: number | string): number => indexIn(matrix.rowLabels, given, 'row');
const columnOf = (matrix: MatrixValue, given: number | string): number => indexIn(matrix.columnLabels, given, 'column');

/** `R1:C2`, by labels or by numbers. */
function cellOf(matrix: MatrixValue, cell: string): [row: number, column: number] {
  const [row = '', column = ''] = cell.split(':');
  const spelt = (all: readonly string[], part: string): number | string =>
    !all.includes(part) && /^\d+$/.test(part) ? Number(part) : part;
  return [rowOf(matrix, spelt(matrix.rowLabels, row)), columnOf(matrix, spelt(matrix.columnLabels, column))];
}

function fitting<Item>(items: Item[], count: number, what: string): Item[] {
  if (items.length === count) return items;
  throw problem(
    'badValue',
    `The matrix has ${count} ${what}, but the list has ${items.length} items`,
    'Give one for each.',
  );
}

function put(matrix: MatrixValue, row: number, column: number, value: number): MatrixValue {
  matrix.numbers[row * matrix.columns + column] = value;
  return matrix;
}

function part(matrix: MatrixValue, [top, left]: [number, number], [bottom, right]: [number, number]): MatrixValue {
  if (bottom < top || right < left)
    throw problem('badValue', 'The part ends before it starts', 'Give its top left corner first.');
  return MatrixValue.of(
    matrix.rowLabels.slice(top, bottom + 1),
    matrix.columnLabels.slice(left, right + 1),
    (row, column) => matrix.at(top + row, left + column),
  );
}

const fact = (
  name: string,
  summary: string,
  output: string,
  get: (matrix: MatrixValue) => number | readonly string[],
): PropertyDeclaration<MatrixValue> => ({
  ...{
    name,
    summary,
    type: output.startsWith('[') ? 'List<String>' : 'Number',
    example: [`print Matrix(1, 2).${name}`, output],
  },
  get: (matrix): number | ListValue => {
    const value = get(matrix);
    return typeof value === 'number' ? value : ListValue.of([...value]);
  },
});

function method(
  name: string,
  summary: string,
  [call, output]: [string, string],
  ...signatures: MethodDeclaration['signatures']
): MethodDeclaration {
  return {
    name,
    summary,
    example: [`${GRID}print m.${name}${call}`, output],
    signatures,
    ...(name.startsWith('set') && { changes: true }),
  };
}

const GET = signature([self, key('column'), key('row')], 'Number', (matrix, column, row) =>
  matrix.at(rowOf(matrix, row), columnOf(matrix, column)),
);
const SET = signature([self, key('column'), key('row'), number('value')], 'Matrix', (matrix, column, row, value) =>
  put(matrix, rowOf(matrix, row), columnOf(matrix, column), value),
);
const labelRows = (matrix: MatrixValue, all: string[]): MatrixValue =>
  Object.assign(matrix, { rowLabels: fitting(all, matrix.rows, 'rows') });
const labelColumns = (matrix: MatrixValue, all: string[]): MatrixValue =>
  Object.assign(matrix, { columnLabels: fitting(all, matrix.columns, 'columns') });

export const MATRIX: Members<'Matrix'> = {
  kind: 'Matrix',
  summary:
    'Numbers in rows and columns, which have labels and count from 0. Arithmetic with a number or a matrix works cell by cell.',
  properties: [
    fact('xSize', 'The number of columns.', '2', ({ columns }) => columns),
    fact('ySize', 'The number of rows.', '1', ({ rows }) => rows),
    fact('xLabels', "The columns' labels.", '[\nC1\nC2\n]', ({ columnLabels }) => columnLabels),
    fact('yLabels', "The rows' labels.", '[\nR1\n]', ({ rowLabels }) => rowLabels),
    ...[
      label('name', 'Its name.', 'Hubs'),
      label('description', 'What it holds.', 'Correlations'),
      label('currency', 'Its currency.', 'EUR'),
      label('units', 'Its units.', 'MWH'),
      label('timezone', 'Its time zone.', 'UTC'),
    ].map((each) => storedProperty<MatrixValue>('Matrix(1, 1)', each)),
    storedProperty('Matrix(1, 1)', {
      name: 'ondate',
      type: 'Date',
      summary: 'The date that it is for.',
      takes: orNull(date),
      sample: ['"2024-01-04"'],
    }),
    precisionProperty('Matrix(1, 1)'),
  ],
  methods: [
    method('getValue', 'The number in a column and a row.', ['(1, 0)', '2'], GET),
    method('getValueAt', 'The same.', ['("C1", "R2")', '3'], GET),
    method(
      'setValue',
      'Sets the number in a column and a row, or in a cell such as `"R1:C2"`.',
      ['("R1:C2", 9).getValue(1, 0)', '9'],
      SET,
      signature([self, text('cell'), number('value')], 'Matrix', (matrix, cell, value) =>
        put(matrix, ...cellOf(matrix, cell), value),
      ),
    ),
    method('setValueAt', 'The same, by a column and a row.', ['("C2", "R1", 9).getValue(1, 0)', '9'], SET),
    method(
      'getRow',
      "A row's numbers.",
      ['(1)', '[\n3\n4\n]'],
      signature([self, key('row')], 'List<Number>', (matrix, row) => ListValue.of(matrix.row(rowOf(matrix, row)))),
    ),
    method(
      'getColumn',
      "A column's numbers.",
      ['("C2")', '[\n2\n4\n]'],
      signature([self, key('column')], 'List<Number>', (matrix, column) =>
        ListValue.of(matrix.column(columnOf(matrix, column))),
      ),
    ),
    method(
      'setRowData',
      "Sets a row's numbers.",
      ['("R2", [7, 8]).getValue(0, 1)', '7'],
      signature([self, key('row'), values], 'Matrix', (matrix, row, all) =>
        fitting(all, matrix.columns, 'columns').reduce(
          (each, value, at) => put(each, rowOf(matrix, row), at, value),
          matrix,
        ),
      ),
    ),
    method(
      'setColumnData',
      "Sets a column's numbers.",
      ['("C2", [7, 8]).getValue(1, 0)', '7'],
      signature([self, key('column'), values], 'Matrix', (matrix, column, all) =>
        fitting(all, matrix.rows, 'rows').reduce(
          (each, value, at) => put(each, at, columnOf(matrix, column), value),
          matrix,
        ),
      ),
    ),
    method(
      'setLabels',
      'Labels the rows and the columns of a square matrix.',
      ['(["a", "b"]).getValueAt("b", "a")', '2'],
      signature([self, labels], 'Matrix', (matrix, all) =>
        labelColumns(labelRows(matrix, fitting(all, matrix.columns, 'columns')), all),
      ),
    ),
    method(
      'setXLabels',
      'Labels the columns.',
      ['(["a", "b"]).xLabels[1]', 'b'],
      signature([self, labels], 'Matrix', labelColumns),
    ),
    method(
      'setYLabels',
      'Labels the rows.',
      ['(["a", "b"]).yLabels[0]', 'a'],
      signature([self, labels], 'Matrix', labelRows),
    ),
    method('getRowForLabel', "A row's number.", ['("R2")', '1'], signature([self, text('label')], 'Number', rowOf)),
    method(
      'getColumnForLabel',
      "A column's number.",
      ['("C1")', '0'],
      signature([self, text('label')], 'Number', columnOf),
    ),
    method(
      'isSameDimensions',
      'Whether another has as many rows and columns.',
      ['(Matrix(2, 3))', 'false'],
      signature([self, ofKind('Matrix')('other')], 'Boolean', (a, b) => a.rows === b.rows && a.columns === b.columns),
    ),
    method(
      'transpose',
      'Its rows as columns.',
      ['().getRow(0)', '[\n1\n3\n]'],
      signature([self], 'Matrix', (matrix) =>
        MatrixValue.of(matrix.columnLabels, matrix.rowLabels, (row, column) => matrix.at(column, row)).takeProperties(
          matrix,
        ),
      ),
    ),
    method(
      'subMatrix',
      'The part from a top left to a bottom right cell, both included.',
      ['("R2:C1", "R2:C2").getRow(0)', '[\n3\n4\n]'],
      signature([self, text('from'), text('to')], 'Matrix', (matrix, from, to) =>
        part(matrix, cellOf(matrix, from), cellOf(matrix, to)),
      ),
      signature(
        [self, key('top'), key('left'), key('bottom'), key('right')],
        'Matrix',
        (matrix, top, left, bottom, right) =>
          part(matrix, [rowOf(matrix, top), columnOf(matrix, left)], [rowOf(matrix, bottom), columnOf(matrix, right)]),
      ),
    ),
  ],
};
