import {
  boundsOf,
  countBefore,
  countOf,
  earlier,
  finiteTaus,
  FIRST_NANO,
  LAST_NANO,
  later,
  NO_TAUS,
  piecesBetween,
  sliceTimes,
  timeAt,
  Timeline,
  timesOf,
  union,
  type Chunk,
  type Times,
} from '@odsl/model';
import type { LensExpression } from '../../declarations/context.js';

/** The chunks of a lens's inputs around a time, and the interval from `from` up to `to` that all of them cover. */
interface InputWindow {
  readonly from: bigint;
  readonly to: bigint;
  /**
   * The times at which input pieces begin or end. An end exactly at `from`, or a start exactly at `to`, may be missing.
   */
  readonly cuts: Times;
  readonly chunks: readonly Chunk[];
}

/**
 * The result of a lens. Time is cut wherever a piece of an input begins or ends, and each interval between two cuts
 * becomes a piece unless the expression is null there.
 */
export class LensTimeline extends Timeline {
  private readonly sources: readonly Timeline[];

  constructor(
    private readonly expression: LensExpression,
    private readonly inputs: ReadonlyMap<string, Timeline>,
  ) {
    super();
    this.sources = [...new Set(inputs.values())];
  }

  protected load(time: bigint, until: bigint): Chunk {
    const { from, to, cuts, chunks } = this.windowAt(time, until);
    const [passed, count] = [countBefore(cuts, time + 1n), countOf(cuts)];
    if (passed > 0 && passed < count) return this.evaluate(cuts);

    // The interval that contains `time` extends past an end of the window, into a gap of some input.
    const known = {
      from: passed > 0 ? timeAt(cuts, passed - 1) : from,
      to: passed < count ? timeAt(cuts, passed) : to,
    };
    const isVacant = chunks.every(({ pieces }) => piecesBetween(pieces, time, time).values.length === 0);
    if (isVacant && this.expression.isNullWithoutInput) return { ...known, pieces: NO_TAUS };
    const start = passed > 0 ? known.from : this.cutBefore(from);
    const end = start === undefined ? undefined : passed < count ? known.to : this.cutAfter(to);
    return start === undefined || end === undefined
      ? { ...known, pieces: NO_TAUS }
      : this.evaluate(timesOf(start, end));
  }

  private windowAt(time: bigint, until = time): InputWindow {
    const chunks = this.sources.map((source) => source.chunkAt(time, until));
    const from = chunks.map((chunk) => chunk.from).reduce(later);
    const to = chunks.map((chunk) => chunk.to).reduce(earlier);
    const all = chunks.map(({ pieces }) => boundsOf(piecesBetween(pieces, from - 1n, to))).reduce(union);
    return { from, to, chunks, cuts: sliceTimes(all, countBefore(all, from), countBefore(all, to + 1n)) };
  }

  /** The last cut at or before the edge of a window, or undefined if no input has started by then. */
  private cutBefore(edge: bigint): bigint | undefined {
    for (let reached = edge; reached > FIRST_NANO;) {
      const { from, cuts } = this.windowAt(reached - 1n);
      const count = countBefore(cuts, reached + 1n);
      if (count > 0) return timeAt(cuts, count - 1);
      reached = from;
    }
    return undefined;
  }

  private cutAfter(edge: bigint): bigint | undefined {
    for (let reached = edge; reached < LAST_NANO;) {
      const { to, cuts } = this.windowAt(reached);
      const passed = countBefore(cuts, reached);
      if (passed < countOf(cuts)) return timeAt(cuts, passed);
      reached = to;
    }
    return undefined;
  }

  private evaluate(cuts: Times): Chunk {
    const count = countOf(cuts) - 1;
    const [valid, expiry] = [sliceTimes(cuts, 0, count), sliceTimes(cuts, 1, count + 1)];
    const columns = new Map<string, Float64Array>();
    const read = (name: string, span: bigint, lag: number): Float64Array => {
      const key = `${name} ${span} ${lag}`;
      const column = columns.get(key) ?? (this.inputs.get(name) as Timeline).valuesAt(valid, span, lag);
      columns.set(key, column);
      return column;
    };
    const values = this.expression.evaluate({ valid, expiry, read });
    const pieces = finiteTaus({ valid, expiry, values });
    return { from: timeAt(cuts, 0), to: timeAt(cuts, count), pieces };
  }
}
