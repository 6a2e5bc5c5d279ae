import { didYouMean, listed, quote } from '@odsl/model';
import {
  signature,
  type Members,
  type MethodDeclaration,
  type PropertyDeclaration,
  type TypeName,
} from '../../declarations/declaration.js';
import { date, defineType, listOf, number, ofKind, orNull, receiver, text } from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { ListValue } from '../../values/list.js';
import { MatrixValue } from '../../values/matrix.js';
import { unwrap, type Value } from '../../values/value.js';
import { label, precisionProperty, storedProperty } from './stored-property.js';

export const GRID = 'm = Matrix(2, 2).setRowData(0, [1, 2]).setRowData(1, [3, 4])\n';

const self = receiver(ofKind('Matrix'));
const labels = listOf(text)('labels', 'The new labels, in order.');
const values = listOf(number)('values', 'The new numbers, in order.');
const key = defineType(
  'Integer or String',
  (value) => number.accepts(value) || text.accepts(value),
  (value) => unwrap(value) as number | string,
);

/** The index of a row or a column, given its label or its number from 0. */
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

/** Parses a cell such as `R1:C2`. Each half is a label or a number. */
function cellOf(matrix: MatrixValue, cell: string): [row: number, column: number] {
  const [row = '', column = ''] = cell.split(':');
  const labelOrIndex = (all: readonly string[], part: string): number | string =>
    !all.includes(part) && /^\d+$/.test(part) ? Number(part) : part;
  return [
    rowOf(matrix, labelOrIndex(matrix.rowLabels, row)),
    columnOf(matrix, labelOrIndex(matrix.columnLabels, column)),
  ];
}

function checkLength<Item>(items: Item[], count: number, what: string): Item[] {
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

function subMatrix(matrix: MatrixValue, [top, left]: [number, number], [bottom, right]: [number, number]): MatrixValue {
  if (bottom < top || right < left)
    throw problem('badValue', 'The part ends before it starts', 'Give its top left corner first.');
  return MatrixValue.of(
    matrix.rowLabels.slice(top, bottom + 1),
    matrix.columnLabels.slice(left, right + 1),
    (row, column) => matrix.at(top + row, left + column),
  );
}

const readOnlyProperty = (
  name: string,
  type: TypeName,
  summary: string,
  output: string,
  get: (matrix: MatrixValue) => Value,
): PropertyDeclaration<MatrixValue> => ({ name, type, summary, example: [`print Matrix(1, 2).${name}`, output], get });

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
  };
}

const setter = (...parts: Parameters<typeof method>): MethodDeclaration => ({ ...method(...parts), changes: true });

const COLUMN = key('column', "A column's label, or its number from 0.");
const ROW = key('row', "A row's label, or its number from 0.");

const GET = signature([self, COLUMN, ROW], 'Number', (matrix, column, row) =>
  matrix.at(rowOf(matrix, row), columnOf(matrix, column)),
);
const VALUE = number('value', 'The new number.');

const SET = signature([self, COLUMN, ROW, VALUE], 'Matrix', (matrix, column, row, value) =>
  put(matrix, rowOf(matrix, row), columnOf(matrix, column), value),
);
const labelRows = (matrix: MatrixValue, all: string[]): MatrixValue =>
  Object.assign(matrix, { rowLabels: checkLength(all, matrix.rows, 'rows') });
const labelColumns = (matrix: MatrixValue, all: string[]): MatrixValue =>
  Object.assign(matrix, { columnLabels: checkLength(all, matrix.columns, 'columns') });

const LABEL = text('label', 'The label to look for.');

export const MATRIX: Members<'Matrix'> = {
  kind: 'Matrix',
  summary:
    'Numbers in rows and columns, which have labels and count from 0. Arithmetic with a number or a matrix works cell by cell.',
  properties: [
    readOnlyProperty('xSize', 'Number', 'The number of columns.', '2', ({ columns }) => columns),
    readOnlyProperty('ySize', 'Number', 'The number of rows.', '1', ({ rows }) => rows),
    readOnlyProperty('xLabels', 'List<String>', "The columns' labels.", '[\nC1\nC2\n]', ({ columnLabels }) =>
      ListValue.of([...columnLabels]),
    ),
    readOnlyProperty('yLabels', 'List<String>', "The rows' labels.", '[\nR1\n]', ({ rowLabels }) =>
      ListValue.of([...rowLabels]),
    ),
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
    method('getValueAt', 'The number in a column and a row, as `getValue` gives.', ['("C1", "R2")', '3'], GET),
    setter(
      'setValue',
      'Sets the number in a column and a row, or in a cell such as `"R1:C2"`.',
      ['("R1:C2", 9).getValue(1, 0)', '9'],
      SET,
      signature(
        [self, text('cell', 'A row and a column, such as `"R1:C2"`.'), VALUE],
        'Matrix',
        (matrix, cell, value) => put(matrix, ...cellOf(matrix, cell), value),
      ),
    ),
    setter(
      'setValueAt',
      'Sets the number in a column and a row, as `setValue` does.',
      ['("C2", "R1", 9).getValue(1, 0)', '9'],
      SET,
    ),
    method(
      'getRow',
      "A row's numbers.",
      ['(1)', '[\n3\n4\n]'],
      signature([self, ROW], 'List<Number>', (matrix, row) => ListValue.of(matrix.row(rowOf(matrix, row)))),
    ),
    method(
      'getColumn',
      "A column's numbers.",
      ['("C2")', '[\n2\n4\n]'],
      signature([self, COLUMN], 'List<Number>', (matrix, column) =>
        ListValue.of(matrix.column(columnOf(matrix, column))),
      ),
    ),
    setter(
      'setRowData',
      "Sets a row's numbers.",
      ['("R2", [7, 8]).getValue(0, 1)', '7'],
      signature([self, ROW, values], 'Matrix', (matrix, row, all) =>
        checkLength(all, matrix.columns, 'columns').reduce(
          (each, value, at) => put(each, rowOf(matrix, row), at, value),
          matrix,
        ),
      ),
    ),
    setter(
      'setColumnData',
      "Sets a column's numbers.",
      ['("C2", [7, 8]).getValue(1, 0)', '7'],
      signature([self, COLUMN, values], 'Matrix', (matrix, column, all) =>
        checkLength(all, matrix.rows, 'rows').reduce(
          (each, value, at) => put(each, at, columnOf(matrix, column), value),
          matrix,
        ),
      ),
    ),
    setter(
      'setLabels',
      'Labels the rows and the columns of a square matrix.',
      ['(["a", "b"]).getValueAt("b", "a")', '2'],
      signature([self, labels], 'Matrix', (matrix, all) =>
        labelColumns(labelRows(matrix, checkLength(all, matrix.columns, 'columns')), all),
      ),
    ),
    setter(
      'setXLabels',
      'Labels the columns.',
      ['(["a", "b"]).xLabels[1]', 'b'],
      signature([self, labels], 'Matrix', labelColumns),
    ),
    setter(
      'setYLabels',
      'Labels the rows.',
      ['(["a", "b"]).yLabels[0]', 'a'],
      signature([self, labels], 'Matrix', labelRows),
    ),
    method('getRowForLabel', "A row's number.", ['("R2")', '1'], signature([self, LABEL], 'Number', rowOf)),
    method('getColumnForLabel', "A column's number.", ['("C1")', '0'], signature([self, LABEL], 'Number', columnOf)),
    method(
      'isSameDimensions',
      'Whether another matrix has as many rows and columns.',
      ['(Matrix(2, 3))', 'false'],
      signature(
        [self, ofKind('Matrix')('other', 'The matrix to compare it with.')],
        'Boolean',
        (a, b) => a.rows === b.rows && a.columns === b.columns,
      ),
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
      signature(
        [self, text('from', 'The top left cell, such as `"R1:C1"`.'), text('to', 'The bottom right cell.')],
        'Matrix',
        (matrix, from, to) => subMatrix(matrix, cellOf(matrix, from), cellOf(matrix, to)),
      ),
      signature(
        [
          self,
          key('top', 'The first row, by label or number.'),
          key('left', 'The first column, by label or number.'),
          key('bottom', 'The last row, by label or number.'),
          key('right', 'The last column, by label or number.'),
        ],
        'Matrix',
        (matrix, top, left, bottom, right) =>
          subMatrix(
            matrix,
            [rowOf(matrix, top), columnOf(matrix, left)],
            [rowOf(matrix, bottom), columnOf(matrix, right)],
          ),
      ),
    ),
  ],
};
