import {
  DAY,
  endOf,
  FIRST_NANO,
  LAST_NANO,
  measureLabel,
  RegularCalendar,
  timeAt,
  Zone,
  type Axis,
  type Observed,
  type Pieces,
  type Series,
} from '@odsl/model';
import type { Chart, ContractValue, CurveValue } from '@odsl/runtime/values';
import { placesOf, type Figure, type Line, type Span } from './lines.js';

/** Taus that all lie within this many nanoseconds get an axis of nanoseconds, as dates could not tell them apart. */
const SHORT_SPAN = 10_000_000_000n;

export function figureOf({ title, traces }: Chart): Figure {
  const zones = traces.flatMap((trace) =>
    'series' in trace
      ? trace.series.calendar.holdsDates
        ? []
        : trace.series.attributes.zone
      : 'curve' in trace
        ? trace.curve.ondate.deliveryZone
        : [],
  );
  const zone = zones.find((each) => each !== Zone.UTC) ?? Zone.UTC;
  const taus = traces.flatMap((trace) => ('pieces' in trace ? trace.pieces : []));
  const origin = taus.length === traces.length ? originOf(taus) : undefined;
  const lines = traces.flatMap((trace) => {
    if ('series' in trace) return seriesLine(trace.name, trace.series, zone);
    return 'curve' in trace ? curveLines(trace.name, trace.curve, zone) : tauLine(trace.name, trace.pieces, origin);
  });
  return { title, zone: zone.name, origin, lines, span: spanOf(lines, origin === undefined ? DAY : 1) };
}

const isOpenEnd = (time: bigint): boolean => time === FIRST_NANO || time === LAST_NANO;

function originOf(all: readonly Pieces[]): string | undefined {
  const bounds = all
    .flatMap(({ valid, expiry, values: { length } }) =>
      length === 0 ? [] : [0, length - 1].flatMap((at) => [timeAt(valid, at), timeAt(expiry, at)]),
    )
    .filter((time) => !isOpenEnd(time))
    .sort((a, b) => Number(a - b));
  const [first, last] = [bounds[0] ?? 0n, bounds.at(-1) ?? 0n];
  if (last - first > SHORT_SPAN || (first === last && first > SHORT_SPAN)) return undefined;
  return String(first >= 0n && last <= SHORT_SPAN ? 0n : first);
}

/** The span from the first time to the last, extended by a tenth on a side where an interval is open-ended. */
function spanOf(lines: readonly Line[], unit: number): Span {
  const places: number[] = [];
  const isOpen = { from: false, to: false };
  for (const { starts, ends = starts, nanos } of lines) {
    const last = starts.length - 1;
    if (last < 0) continue;
    const [opens, closes] = [
      nanos && isOpenEnd(timeAt(nanos.valid, 0)),
      nanos && isOpenEnd(timeAt(nanos.expiry, last)),
    ];
    if (!(opens && closes && last === 0))
      places.push((opens ? ends : starts)[0] as number, (closes ? starts : ends)[last] as number);
    isOpen.from ||= opens === true;
    isOpen.to ||= closes === true;
  }
  const [from, to] = places.length === 0 ? [0, 0] : [Math.min(...places), Math.max(...places)];
  if (from === to) return { from: from - unit, to: to + unit };
  return { from: from - (isOpen.from ? (to - from) / 10 : 0), to: to + (isOpen.to ? (to - from) / 10 : 0) };
}

/** A value that was observed in one of these ways stands for its whole period, so it is drawn as a step. */
const PERIOD_SUMMARIES: readonly (Observed | undefined)[] = ['averaged', 'weighted', 'median', 'summed', 'high', 'low'];

/** The start of each period, and the end of the last. A step runs on to the next, so that a weekend is not a gap. */
function boundsOf(axis: Axis): Float64Array | undefined {
  const { calendar, length } = axis;
  if (!(calendar instanceof RegularCalendar) || length === 0) return undefined;
  const first = calendar.floorIndex(axis.timeAt(0));
  return new Float64Array(length + 1).map((_, at) =>
    at < length ? calendar.startAt(first + at) : calendar.endAt(first + at - 1),
  );
}

function seriesLine(name: string, series: Series, zone: Zone): Line {
  const { calendar, attributes } = series;
  const isShifted = calendar.holdsDates && calendar instanceof RegularCalendar && zone !== Zone.UTC;
  const placed = (times: Float64Array): Float64Array =>
    isShifted ? times.map((time) => zone.firstInstantFrom(time)) : times;
  const points = placed(series.axis.times());
  const bounds = PERIOD_SUMMARIES.includes(attributes.observed) ? boundsOf(series.axis) : undefined;
  const steps = bounds && placed(bounds);
  return {
    name,
    units: measureLabel(attributes.currency, attributes.units),
    values: series.numbers(),
    ...(steps ? { starts: steps.subarray(0, -1), ends: steps.subarray(1), points } : { starts: points }),
    holdsDates: calendar.holdsDates,
    notes: series.isBare ? undefined : notesOf('Status', series.length, (at) => series.statusAt(at).states.join(', ')),
  };
}

function notesOf(heading: string, length: number, noteAt: (at: number) => string): Line['notes'] {
  const words = new Map<string, number>();
  const codes = new Int32Array(length).map((_, at) => {
    const word = noteAt(at);
    if (!words.has(word)) words.set(word, words.size);
    return words.get(word) ?? 0;
  });
  return { heading, words: [...words.keys()], codes };
}

/**
 * A curve's months and quarters overlap, so each type of tenor gets its own line, or several if its periods overlap.
 */
function curveLines(name: string, curve: CurveValue, zone: Zone): Line[] {
  const lanes: ContractValue[][] = [];
  for (const contract of curve.contracts) {
    const { type, start } = contract.tenor;
    const lane = lanes.find(
      (each) => each[0]?.tenor.type === type && endOf((each.at(-1) as ContractValue).tenor) <= start,
    );
    if (lane) lane.push(contract);
    else lanes.push([contract]);
  }
  return (lanes.length > 0 ? lanes : [[]]).map((lane) => {
    const holdsDates = lane.every(({ tenor }) => tenor.end % DAY === 0);
    const place = (time: number): number => (holdsDates ? zone.firstInstantFrom(time) : time);
    return {
      name: lanes.length > 1 ? `${name} (${lane[0]?.tenor.type})` : name,
      units: measureLabel(curve.property('currency'), curve.property('units')),
      values: Float64Array.from(lane, ({ value }) => (typeof value === 'number' ? value : NaN)),
      starts: Float64Array.from(lane, ({ tenor }) => place(tenor.start)),
      ends: Float64Array.from(lane, ({ tenor }) => place(endOf(tenor))),
      holdsDates,
      notes: notesOf('Tenor', lane.length, (at) => {
        const { tenor, status } = lane[at] as ContractValue;
        return [...new Set([tenor.relative, tenor.absolute]), ...status.states].join(' ');
      }),
    };
  });
}

const tauLine = (name: string, { valid, expiry, values }: Pieces, origin: string | undefined): Line => ({
  name,
  units: '',
  values,
  holdsDates: false,
  nanos: { valid, expiry },
  starts: placesOf(valid, origin),
  ends: placesOf(expiry, origin),
});
