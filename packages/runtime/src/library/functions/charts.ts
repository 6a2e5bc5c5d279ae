import { finiteTaus, FIRST_NANO, joinTaus, LAST_NANO } from '@odsl/model';
import type { Call, Context } from '../../declarations/context.js';
import { variadic, type FunctionGroup } from '../../declarations/declaration.js';
import { anything, defineType } from '../../declarations/parameters.js';
import { withSources } from '../../persistence/lenses/queries.js';
import { buildSeries } from '../../persistence/read.js';
import { showText } from '../../printing/show.js';
import { problem, RUNTIME_LIMITS } from '../../problems.js';
import type { Chart, Trace } from '../../values/chart.js';
import { CurveValue } from '../../values/curve.js';
import { Definition } from '../../values/definition.js';
import { ListValue } from '../../values/list.js';
import { FrameValue, LensValue, ScheduleValue } from '../../values/schedule.js';
import { SeriesValue } from '../../values/series.js';
import { describe, kindOf, type Kind, type Value } from '../../values/value.js';

const PLOTTABLE: ReadonlySet<Kind> = new Set([
  'TimeSeries',
  'SmartTimeSeries',
  'EventTimeSeries',
  'Curve',
  'Schedule',
  'Lens',
  'Frame',
]);

export const isPlottable = (value: Value): boolean => PLOTTABLE.has(kindOf(value));

/** `given` is the name that the user knows the value by, such as its variable, if there is one. */
export function tracesOf(value: Value, given: string | undefined, context: Context): Trace[] {
  const inForce = (name: string, source: Value): Trace =>
    withSources(context, (sources) => {
      const chunks = [...sources.timeline(source).chunksBetween(FIRST_NANO, LAST_NANO)];
      return { name, pieces: joinTaus(chunks.map(finiteTaus)) };
    });
  if (value instanceof ScheduleValue) return [{ name: value.name, pieces: value.schedule.pieces }];
  if (value instanceof LensValue) return [inForce(value.name, value)];
  if (value instanceof FrameValue) return value.members.map((member) => inForce(member, member));
  if (!isPlottable(value)) {
    const hint = 'It draws series, curves, schedules and lenses. For numbers, make a TimeSeries of them first.';
    throw problem('wrongType', `Cannot plot ${describe(value)}`, hint);
  }
  const data =
    value instanceof Definition ? buildSeries(value, undefined, context) : (value as SeriesValue | CurveValue);
  const id = data.property('id');
  const name = given ?? (typeof id === 'string' ? id : kindOf(value));
  if (data instanceof CurveValue) return [{ name, curve: data }];
  data.series.numbers();
  return [{ name, series: data.series }];
}

export function chartOf(traces: readonly Trace[], title = traces.map(({ name }) => name).join(', ')): Chart {
  const sizeOf = (trace: Trace): number =>
    'series' in trace
      ? trace.series.length
      : 'curve' in trace
        ? trace.curve.contracts.length
        : trace.pieces.values.length;
  const size = traces.reduce((sum, trace) => sum + sizeOf(trace), 0);
  if (size <= RUNTIME_LIMITS.chartPoints) return { title, traces };
  const message = `The chart would have ${size.toLocaleString('en')} points, and the limit is 5 million`;
  throw problem('tooLarge', message, 'Plot a range of the data, or scale it to a coarser calendar.');
}

function plot(args: readonly Value[], call: Call): null {
  const titles = args.filter((each) => typeof each === 'string');
  const names = args.map((_, at) => call.nameOf(at));
  const traces = args.flatMap((value, at) =>
    call.about(at, () => {
      if (value instanceof ListValue)
        return value.map((item, index) => tracesOf(item, unlessStored(item, call.textOf(at, index)), call)).flat();
      if (typeof value === 'string') return [];
      // `NL.SPOT` is named `SPOT`, unless `DE.SPOT` is beside it.
      const isOwnName = names[at] !== undefined && names.filter((each) => each === names[at]).length === 1;
      return tracesOf(value, isOwnName ? names[at] : unlessStored(value, call.textOf(at)), call);
    }),
  );
  if (traces.length === 0 || titles.length > 1) {
    const hint = 'A string is the title. For saved data, write plot(${data:"HUB:SPOT"}) or plot(${lens:"name"}).';
    throw problem('badValue', traces.length === 0 ? 'There is nothing to plot' : 'A chart has only one title', hint);
  }
  call.host.plot(chartOf(traces, titles[0]));
  return null;
}

/** The name of a line: its expression on one line, or undefined for data that has an id, which is used instead. */
const unlessStored = (value: Value, expression: string): string | undefined =>
  (value instanceof SeriesValue || value instanceof CurveValue) && value.property('id')
    ? undefined
    : expression.replace(/\s*\n\s*/g, ' ');

function show(args: readonly Value[], call: Call): null {
  const built = (value: Value): Value => {
    if (value instanceof Definition && value.kind.endsWith('TimeSeries')) return buildSeries(value, undefined, call);
    return value;
  };
  const named = args.map((value, at) => ({ name: call.textOf(at), value: call.about(at, () => built(value)) }));
  if (!call.host.display?.(named, call)) call.host.write(showText(named, call.settings.rounding));
  return null;
}

const plottable = defineType(
  'Data, List or String',
  (value) => isPlottable(value) || value instanceof ListValue || typeof value === 'string',
  (value) => value,
);

export const CHARTS: FunctionGroup = {
  title: 'Tables and charts',
  functions: [
    {
      name: 'show',
      isExtension: true,
      summary:
        'Prints tables for people: series side by side in local time, curves by delivery, schedules, and lists of objects or ' +
        'observations. Of more than 30 rows it gives the first and the last 5. Its layout may change, so programs should use `print`.',
      example: [
        'spot = TimeSeries("2024-01-04", "BUSINESS", [30, 31.5])\nshow(spot, spot > 31)',
        'date        spot  spot > 31\n2024-01-04  30.0      false\n2024-01-05  31.5       true\n2 rows, on BUSINESS',
      ],
      impure: true,
      signatures: variadic(1, (name) => anything(name, 'A value to show.'), 'nothing', show),
    },
    {
      name: 'plot',
      isExtension: true,
      summary:
        'Draws series, curves, schedules, lenses and frames, or lists of them, on one chart. A string is its title.',
      example: ['spot = TimeSeries("2024-01-04", "BUSINESS", [30, 31, 32])\nplot(spot, sma(spot, 2), "Spot")', ''],
      impure: true,
      signatures: variadic(
        1,
        (name) => plottable(name, 'Data to draw, a list of such data, or the title.'),
        'nothing',
        plot,
      ),
    },
  ],
};
