import { formatWall, MINUTE, toFixed, type Rounding } from '@odsl/model';
import { shortened } from './descriptions/describe.js';
import { instantText, nanosText } from './descriptions/times.js';
import type { Cell } from './protocol/index.js';
import { isScalar, type Column, type ScalarColumn } from './tables/table.js';

const MOST_CHARACTERS = 500;
/** The number of rows at the start that decide whether times show their seconds. */
const SAMPLE = 100;

/** How the cells of one column are shown. */
export interface CellFormat {
  /** The zone of its times, or the units of its numbers. */
  readonly note: string;
  /** The decimals that all its numbers are shown with. */
  readonly rounding: Rounding;
  readonly cellAt: (row: number) => Cell;
}

const DEFAULT_ROUNDING: Rounding = { decimals: 6, mode: 'half_up' };
const MOST_DECIMALS = 15;

export function formatOf(column: Column, length: number): CellFormat {
  const most = column.rounding ?? DEFAULT_ROUNDING;
  if (isScalar(column)) {
    const rounding = { ...most, decimals: decimalsOf(column, length, Math.min(most.decimals, MOST_DECIMALS)) };
    return { note: column.units ?? '', rounding, cellAt: (row) => scalarCell(column, row, rounding) };
  }
  if (column.type === 'nanos')
    return { note: '', rounding: most, cellAt: (row) => nanosText(column.at(row), column.asCounts === true) };
  const zone = column.type === 'instant' ? column.zone : undefined;
  const hasSeconds = Array.from({ length: Math.min(length, SAMPLE) }, (_, row) => column.at(row)).some(
    (time) => time % MINUTE,
  );
  const textOf = (time: number): string => (zone ? instantText(time, zone, hasSeconds) : formatWall(time));
  return {
    note: zone?.name ?? '',
    rounding: most,
    cellAt: (row) => (Number.isNaN(column.at(row)) ? '' : textOf(column.at(row))),
  };
}

/** The fewest decimals that show every number of a column, up to `most`. The last bits of a float do not count. */
function decimalsOf(column: ScalarColumn, length: number, most: number): number {
  let [decimals, factor] = [0, 1];
  for (let row = 0; row < length && decimals < most && column.type !== 'string'; row++) {
    const value = column.at(row);
    if (typeof value !== 'number') continue;
    while (decimals < most && Math.abs(value * factor - Math.round(value * factor)) > Math.abs(value * factor) * 1e-14)
      factor = 10 ** ++decimals;
  }
  return decimals;
}

/** A number that would round to 0 keeps its digits, so that it is not taken for 0. */
export function fixedText(value: number, rounding: Rounding): string {
  if (!Number.isFinite(value) || Math.abs(value) >= 1e21) return String(value);
  const text = toFixed(value, rounding);
  return value !== 0 && Number(text) === 0 ? value.toExponential(2) : text;
}

function scalarCell(column: ScalarColumn, row: number, rounding: Rounding): Cell {
  const value = column.at(row);
  if (typeof value !== 'number') return shortened(String(value), MOST_CHARACTERS);
  if (Number.isNaN(value)) return column.has?.(row) ? 'missing' : '';
  const shown = fixedText(value, rounding);
  return Number(shown) === value ? shown : [shown, String(value)];
}
