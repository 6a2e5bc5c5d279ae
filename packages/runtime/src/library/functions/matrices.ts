import {
  align,
  blackPrice,
  correlation,
  covariance,
  Duration,
  lagged,
  leastSquares,
  offsetBy,
  RegularCalendar,
  type Series,
} from '@odsl/model';
import { signature, type FunctionDeclaration, type FunctionGroup } from '../../declarations/declaration.js';
import {
  boolean,
  count,
  listOf,
  number,
  ofKind,
  refine,
  series,
  text,
  wholeFrom,
} from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { checkListLength, ListValue } from '../../values/list.js';
import { MatrixValue } from '../../values/matrix.js';
import { ObjectValue } from '../../values/object.js';
import type { SeriesValue } from '../../values/series.js';
import { GRID } from '../members/matrix.js';
import { ofPairs } from './statistics.js';

const size = wholeFrom(1, 10_000_000);
const matrix = ofKind('Matrix');
const someSeries = listOf(ofKind('TimeSeries'))('series', 'The series to compare, each with every other.');

const numberedLabels = (letter: string, length: number): string[] =>
  Array.from({ length }, (_, at) => `${letter}${at + 1}`);

function makeMatrix(
  rows: number | string[],
  columns: number | string[],
  valueAt: (row: number, column: number) => number,
): MatrixValue {
  const sizeOf = (side: number | string[]): number => (typeof side === 'number' ? side : side.length);
  checkListLength(sizeOf(rows) * sizeOf(columns));
  return MatrixValue.of(
    typeof rows === 'number' ? numberedLabels('R', rows) : rows,
    typeof columns === 'number' ? numberedLabels('C', columns) : columns,
    valueAt,
  );
}

type Measure = (a: ArrayLike<number>, b: ArrayLike<number>) => number;

/** Measures each pair of series over the times that both have. `shift` moves the row's series later. */
function betweenSeries(all: readonly SeriesValue[], measure: Measure, shift = 0): MatrixValue {
  const labels = all.map((each, at) => {
    const label = each.property('id') ?? each.property('name');
    return typeof label === 'string' ? label : `S${at + 1}`;
  });
  const shiftLater = (series: Series): Series => {
    const countsDays =
      series.calendar instanceof RegularCalendar && ['daily', 'holiday'].includes(series.calendar.definition.kind);
    return shift === 0 ? series : countsDays ? lagged(series, shift) : offsetBy(series, Duration.ofDays(-shift));
  };
  const moved = all.map(({ series }) => shiftLater(series));
  return makeMatrix(labels, labels, (row, column) => {
    const { left, right } = align(moved[row] as Series, (all[column] as SeriesValue).series);
    return measure(left, right);
  });
}

function betweenColumns(data: MatrixValue, measure: Measure, shift = 0): MatrixValue {
  const columns = data.columnLabels.map((_, column) => data.column(column));
  const labels = [...data.columnLabels];
  return makeMatrix(labels, labels, (row, column) =>
    measure(columns[row]?.slice(0, Math.max(0, data.rows - shift)) ?? [], columns[column]?.slice(shift) ?? []),
  );
}

const covarianceOf =
  (isSample: boolean): Measure =>
  (a, b) =>
    covariance(a, b, isSample);

function regression(y: MatrixValue, x: MatrixValue, errors?: MatrixValue): ObjectValue {
  const { rows } = x;
  const degreesOfFreedom = rows - x.columns - 1;
  const refuse = (message: string, hint: string): Error => problem('badValue', message, hint);
  if (y.columns !== 1 || y.rows !== rows)
    throw refuse(
      `y has ${y.rows} by ${y.columns} numbers, and x has ${rows} rows`,
      'y is one column, with a row for each of x.',
    );
  if (errors && (errors.rows !== rows || errors.columns !== rows))
    throw refuse(`The covariance is not ${rows} by ${rows}`, 'It has a row and a column for each observation.');
  if (degreesOfFreedom < 0)
    throw refuse(`${rows} observations cannot fix ${x.columns + 1} parameters`, 'Give more rows than columns.');
  if (![y, x, errors ?? y].every(({ numbers }) => numbers.every(Number.isFinite)))
    throw refuse('A number is missing or infinite', 'Leave its row out.');
  const design = x.rowLabels.map((_, row) => [1, ...x.row(row)]);
  const target = y.column(0);
  const fit = leastSquares(
    design,
    target,
    errors?.rowLabels.map((_, row) => errors.row(row)),
  );
  if (fit === 'collinear')
    throw refuse(
      'A column of x is constant, or follows from the others',
      'Leave it out. The intercept is added for you.',
    );
  if (fit === 'indefinite')
    throw refuse('The covariance is not symmetric and positive definite', 'Check it, or use OLSMultipleRegression.');
  const { parameters, scales, squaredErrors } = fit;
  const residuals = design.map((row, at) =>
    row.reduce((rest, value, column) => rest - value * (parameters[column] as number), target[at] as number),
  );
  const [variance, total] = [
    degreesOfFreedom > 0 ? squaredErrors / degreesOfFreedom : NaN,
    covariance(target, target, false) * rows,
  ];
  const ordinary = {
    RSquare: 1 - squaredErrors / total,
    adjustedRSquare: 1 - variance / (total / (rows - 1)),
    totalSumSquares: total,
  };
  return ObjectValue.of(
    Object.entries({
      N: rows,
      parameters: ListValue.of(parameters),
      residuals: ListValue.of(residuals),
      standardErrors: ListValue.of(scales.map((scale) => Math.sqrt(scale * variance))),
      errorVariance: variance,
      sumSquaredErrors: squaredErrors,
      ...(!errors && ordinary),
    }),
  );
}

const notNegative = refine(number, 'Number', (value) => {
  if (!(value < 0)) return value;
  throw problem(
    'badValue',
    `Black's model has no price with ${value}`,
    'The prices, the volatility and the time cannot be negative.',
  );
});

const blackFunction = (name: string, side: 1 | -1, summary: string, price: string): FunctionDeclaration => ({
  name,
  summary,
  example: [`print ${name}(100, 90, 0.2, 1)`, price],
  signatures: [
    signature(
      [
        notNegative('future', 'The price of the future.'),
        notNegative('strike', 'The strike price.'),
        notNegative('volatility', 'The volatility for a year, such as 0.2 for 20%.'),
        notNegative('years', 'The time to expiry, in years.'),
      ],
      'Number',
      (future, strike, volatility, years) => blackPrice(side, future, strike, volatility, years),
    ),
  ],
});

const PAIR = 'a = TimeSeries("2024-01-01", "DAILY", [1, 2, 3])\nb = TimeSeries("2024-01-01", "DAILY", [1, 3, 2])\n';
const SAMPLE = 'x = Matrix(3, 1).setColumnData(0, [0, 1, 2])\ny = Matrix(3, 1).setColumnData(0, [1, 3, 2])\n';

const ROWS = size('rows', 'The number of rows.');
const COLUMNS = size('columns', 'The number of columns.');
const VALUE = number('value', 'The number in every cell.');
const LABELS = listOf(text)('labels', 'The labels of both the rows and the columns.');
const DATA = matrix('data', 'A matrix with a column for each variable.');
const [FIRST, SECOND] = [series('a', 'A series of numbers.'), series('b', 'The series to compare it with.')];
const SHIFT = count('shift', "The number of rows or days by which each row's data leads.");
const BIAS_CORRECTED = boolean('biasCorrected', 'Whether to divide by n - 1, as for a sample, instead of by n.');
const Y = matrix('y', 'One column with the values to explain.');
const X = matrix('x', 'A column for each variable that explains them.');

export const MATRICES: FunctionGroup = {
  title: 'Matrices, regression and options',
  functions: [
    {
      name: 'Matrix',
      summary: 'A matrix of so many rows and columns, or a square one of some labels, filled with 0 or with a value.',
      example: [`${GRID}print (m * 10 + Matrix(2, 2, 1)).getRow(1)`, '[\n31\n41\n]'],
      signatures: [
        signature([ROWS, COLUMNS], 'Matrix', (rows, columns) => makeMatrix(rows, columns, () => 0)),
        signature([ROWS, COLUMNS, VALUE], 'Matrix', (rows, columns, value) => makeMatrix(rows, columns, () => value)),
        signature([LABELS], 'Matrix', (labels) => makeMatrix(labels, labels, () => 0)),
        signature([LABELS, VALUE], 'Matrix', (labels, value) => makeMatrix(labels, labels, () => value)),
      ],
    },
    {
      name: 'IdentityMatrix',
      summary: 'A square matrix with 1 on its diagonal.',
      example: ['print IdentityMatrix(2).getRow(1)', '[\n0\n1\n]'],
      signatures: [
        signature([size('size', 'The number of rows, and of columns.')], 'Matrix', (length) =>
          makeMatrix(length, length, (row, column) => Number(row === column)),
        ),
      ],
    },
    {
      name: 'correlation',
      summary:
        "Pearson's correlation over the values that both sides have: a number for two series, or a matrix for a list of series or the columns of a matrix. With a shift, each row's data leads by so many rows or days.",
      example: [`${PAIR}print correlation(a, b) + " " + correlation([a, b]).getValue(0, 1)`, '0.500000 0.500000'],
      signatures: [
        ofPairs(FIRST, SECOND, correlation),
        signature([DATA], 'Matrix', (data) => betweenColumns(data, correlation)),
        signature([DATA, SHIFT], 'Matrix', (data, shift) => betweenColumns(data, correlation, shift)),
        signature([someSeries], 'Matrix', (all) => betweenSeries(all, correlation)),
        signature([someSeries, SHIFT], 'Matrix', (all, shift) => betweenSeries(all, correlation, shift)),
      ],
    },
    {
      name: 'covariance',
      summary:
        'The covariance: a number for two series, or a matrix for a list of series or the columns of a matrix. It is that of a sample, unless `biasCorrected` is false.',
      example: [`${PAIR}print covariance([a, b], false).getValue(0, 1)`, '0.333333'],
      signatures: [
        ofPairs(FIRST, SECOND, covarianceOf(true)),
        signature([DATA], 'Matrix', (data) => betweenColumns(data, covarianceOf(true))),
        signature([DATA, BIAS_CORRECTED], 'Matrix', (data, isSample) => betweenColumns(data, covarianceOf(isSample))),
        signature([someSeries], 'Matrix', (all) => betweenSeries(all, covarianceOf(true))),
        signature([someSeries, BIAS_CORRECTED], 'Matrix', (all, isSample) =>
          betweenSeries(all, covarianceOf(isSample)),
        ),
      ],
    },
    {
      name: 'OLSMultipleRegression',
      summary:
        'Ordinary least squares of a column on the columns of a matrix. It gives `N`, `parameters` and their `standardErrors` with the intercept first, ' +
        '`residuals`, `errorVariance`, `sumSquaredErrors`, `totalSumSquares`, `RSquare` and `adjustedRSquare`.',
      example: [`${SAMPLE}print OLSMultipleRegression(y, x).parameters`, '[\n1.500000\n0.500000\n]'],
      signatures: [signature([Y, X], 'Object', (y, x) => regression(y, x))],
    },
    {
      name: 'GLSMultipleRegression',
      summary:
        'Generalised least squares, for errors whose covariance is known up to a factor. It gives what `OLSMultipleRegression` does, except `totalSumSquares`, `RSquare` and `adjustedRSquare`.',
      example: [
        `${SAMPLE}print GLSMultipleRegression(y, x, IdentityMatrix(3).setValue(1, 1, 2)).parameters[0]`,
        '1.300000',
      ],
      signatures: [
        signature(
          [Y, X, matrix('covariance', 'The covariance of the errors, with a row and a column for each observation.')],
          'Object',
          (y, x, errors) => regression(y, x, errors),
        ),
      ],
    },
    blackFunction(
      'blackScholesCall',
      1,
      "The price of a call on a future by Black's model, not discounted. The volatility is for a year.",
      '13.589108',
    ),
    blackFunction(
      'blackScholesPut',
      -1,
      "The price of a put on a future by Black's model, not discounted. The volatility is for a year.",
      '3.589108',
    ),
  ],
};
