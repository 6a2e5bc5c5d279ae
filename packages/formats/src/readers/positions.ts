import { addMonths, DAY, Duration, MOST_POINTS, quote } from '@odsl/model';
import { cellText } from '../cells.js';
import { DateColumn } from '../dates.js';
import { DateCell, note, type Cell, type Grid } from '../grid.js';
import { fileProblem, withPlace } from '../problems.js';
import type { Field } from './fields.js';

// ENTSO-E's documents give a period its start and resolution, and each point only its position in the period. The
// second form of each name is that of the older ETSO documents.

const COLUMNS = {
  position: /^(position|Pos\.v)$/i,
  resolution: /(^|\.)resolution(\.v)?$/i,
  start: /(^|\.)timeInterval\.(start|v)$/i,
  end: /(^|\.)timeInterval\.(end|v)$/i,
  curveType: /(^|\.)curveType(\.v)?$/i,
};

/** Under this curve type a value holds until the next position, and the points between are left out. */
const VARIABLE_BLOCKS = 'A03';

class Period {
  /** The number of its positions, or Infinity if it states no end. */
  readonly size: number;
  private readonly months: number;
  private readonly step: number;
  private readonly holdsDates: boolean;
  private readonly start: number;

  constructor(start: string, end: string, resolution: string) {
    const duration = Duration.parse(resolution);
    [this.months, this.step] = [duration.totalMonths, Number(duration.nanos) / 1e6];
    this.holdsDates = this.months > 0 || duration.days > 0;
    this.start = this.timeOf(start.split('/')[0] ?? '');
    const last = end === '' ? Infinity : this.timeOf(end.split('/').at(-1) ?? '');
    this.size = Math.round((last - this.start) / (this.months * 30.44 * DAY + this.step));
  }

  cellAt(position: number): DateCell {
    const start = this.months > 0 ? addMonths(this.start, (position - 1) * this.months) : this.start;
    return new DateCell(start + (position - 1) * this.step, !this.holdsDates);
  }

  /** Days and months start at a local midnight, which is given in UTC. They are read as the nearest date. */
  private timeOf(text: string): number {
    const dates = new DateColumn();
    if (!dates.read(text, 0)) return NaN;
    const instant = dates.wall - (dates.offset || 0);
    return this.holdsDates ? Math.round(instant / DAY) * DAY : instant;
  }
}

/** The records with a column `time` in place of their positions. Returns undefined if they have no positions in a period. */
export function positionsGrid(grid: Grid, fields: readonly Field[]): Grid | undefined {
  // The innermost field of a name counts, since the document has a time interval too.
  const [position = -1, resolution = -1, start = -1, end = -1, curveType = -1] = Object.values(COLUMNS).map(
    (pattern) => {
      const near = fields.findLastIndex(({ name, origin }) => origin !== 'document' && pattern.test(name));
      return near >= 0 ? near : fields.findIndex(({ name }) => pattern.test(name));
    },
  );
  if (position < 0 || resolution < 0 || start < 0) return undefined;
  const periodOf = (cells: readonly Cell[], line: number): Period =>
    withPlace(
      () => grid.place(line),
      () => new Period(cellText(cells[start]), cellText(cells[end]), cellText(cells[resolution])),
    );
  const described = [...fields.keys()].filter((at) => fields[at]?.origin !== 'own');

  const each: Grid['each'] = (visit) => {
    let last: { cells: readonly Cell[]; line: number; period: Period; at: number } | undefined;
    /** Visits the last point, and under A03 also the positions after it, up to but not including `next`. */
    const flush = (next: number): boolean => {
      if (!last) return true;
      const { cells, line, period, at } = last;
      const until = cellText(cells[curveType]) === VARIABLE_BLOCKS && Number.isFinite(next) ? next : at + 1;
      for (let each = at; each < until; each++)
        if (!visit(cells.with(position, period.cellAt(each)), line)) return false;
      return true;
    };
    const state = { goesOn: true };
    grid.each((cells, line) => {
      if (line === 1) return (state.goesOn = visit(cells.with(position, 'time'), line));
      const at = Number(cellText(cells[position]));
      const isSame = last !== undefined && described.every((column) => cells[column] === last?.cells[column]);
      const period = last && isSame ? last.period : periodOf(cells, line);
      if (
        !(Number.isInteger(at) && at >= 1 && at <= Math.min(period.size, MOST_POINTS)) ||
        (Number.isFinite(period.size) && period.size > MOST_POINTS)
      )
        throw fileProblem(
          'badRow',
          grid.place(line),
          `The position ${quote(cellText(cells[position]))} does not lie in its period`,
          "Check the period's start, end and resolution.",
        );
      state.goesOn = flush(last && isSame && at > last.at ? at : (last?.period.size ?? 0) + 1);
      last = { cells, line, period, at };
      return state.goesOn;
    });
    if (state.goesOn) flush((last?.period.size ?? 0) + 1);
  };
  return {
    ...grid,
    // The numbers around the points, such as a series' mRID, are no data.
    origins: fields.map(({ origin }) => (origin === 'own' ? origin : 'document')),
    notes: () => [...grid.notes(), note("The times come from each point's position in its period.")],
    each,
  };
}
