import type { CellObject } from '@e965/xlsx';
import { DAY, formatWall, MINUTE, noteAllocation, OdslError, plural, SECOND, Zone, type Scalar } from '@odsl/model';
import { utils, write } from '../libraries/sheetjs.js';
import { FORMAT_PROBLEMS } from '../problems.js';
import { EPOCH_1900 } from '../readers/number-formats.js';
import type { OutputColumn, OutputTable } from './table.js';

const LIMITS = { rows: 1_048_575, columns: 16_384, text: 32_767 };

/** Spreadsheets disagree about the days before March 1900, so earlier dates are written as text. */
const FIRST_SERIAL = 61;

const tooLarge = (what: string): OdslError =>
  new OdslError(
    FORMAT_PROBLEMS.tooLarge,
    `A workbook cannot hold ${what}`,
    'Export a range of the data, or write CSV or Parquet.',
  );

/** A workbook of one sheet. Instants are shown on the clock of `zone`, or else of their own, which the header names. */
export function xlsxBytes({ length, columns }: OutputTable, zone: Zone | undefined): Uint8Array {
  if (length > LIMITS.rows)
    throw tooLarge(`${plural(length, 'row')}: its limit is ${LIMITS.rows.toLocaleString('en')}`);
  if (columns.length > LIMITS.columns) throw tooLarge(plural(columns.length, 'column'));
  const shown = columns.map((column) => (column.type === 'instant' && zone ? { ...column, zone } : column));
  const header = shown.map((column) =>
    column.type === 'instant' ? `${column.name} (${column.zone.name})` : column.name,
  );
  const writers = shown.map((column) => cellWriter(column, length));
  const rows = [
    header.map(textCell),
    ...Array.from({ length }, (_, row) => (noteAllocation(), writers.map((cellAt) => cellAt(row)))),
  ];
  const sheet = {
    '!data': rows as CellObject[][],
    '!ref': utils.encode_range({ s: { r: 0, c: 0 }, e: { r: length, c: columns.length - 1 } }),
    '!cols': shown.map(({ type }, at) => ({
      wch: Math.min(60, Math.max(header[at]?.length ?? 0, ['instant', 'wall', 'nanos'].includes(type) ? 21 : 12) + 2),
    })),
  };
  return new Uint8Array(
    write(
      { SheetNames: ['Data'], Sheets: { Data: sheet } },
      { type: 'array', bookType: 'xlsx', bookSST: true, compression: true },
    ) as ArrayBuffer,
  );
}

function cellWriter(column: OutputColumn, length: number): (row: number) => CellObject | undefined {
  switch (column.type) {
    case 'date':
    case 'wall':
      return timeWriter(length, (row) => column.at(row));
    case 'instant':
      return timeWriter(
        length,
        (row) => (Number.isNaN(column.at(row)) ? NaN : column.zone.toWall(column.at(row))),
        MINUTE,
      );
    case 'nanos':
      // A spreadsheet's numbers have only 15 digits.
      return (row) => textCell(String(column.at(row)));
    default:
      return (row) => scalarCell(column.at(row));
  }
}

const TIME_FORMATS = [
  [DAY, 'yyyy-mm-dd'],
  [MINUTE, 'yyyy-mm-dd hh:mm'],
  [SECOND, 'yyyy-mm-dd hh:mm:ss'],
] as const;

/** Uses the shortest format that hides nothing, and that shows units of at least `coarsest`. */
function timeWriter(
  length: number,
  wallAt: (row: number) => number,
  coarsest = DAY,
): (row: number) => CellObject | undefined {
  const walls = Float64Array.from({ length }, (_, row) => wallAt(row));
  const [, z = 'yyyy-mm-dd hh:mm:ss.000'] =
    TIME_FORMATS.find(([unit]) => unit <= coarsest && walls.every((wall) => Number.isNaN(wall) || wall % unit === 0)) ??
    [];
  return (row) => {
    const wall = walls[row] as number;
    if (Number.isNaN(wall)) return undefined;
    const serial = wall / DAY + EPOCH_1900;
    return serial < FIRST_SERIAL ? textCell(formatWall(wall)) : { t: 'n', v: serial, z };
  };
}

function scalarCell(value: Scalar): CellObject | undefined {
  if (typeof value === 'boolean') return { t: 'b', v: value };
  if (typeof value === 'string') return textCell(value);
  return Number.isFinite(value) ? { t: 'n', v: value } : Number.isNaN(value) ? undefined : textCell(String(value));
}

/** A cell of this type is never run as a formula. In its XML, `_x0041_` would mean `A` unless it is escaped. */
function textCell(text: string): CellObject {
  if (text.length > LIMITS.text) throw tooLarge(`a text of ${plural(text.length, 'character')}`);
  return { t: 's', v: text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_') };
}
