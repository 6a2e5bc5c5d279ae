import {
  clampNanos,
  DAY,
  FIRST_NANO,
  floorMillis,
  LAST_NANO,
  Moment,
  sample,
  Schedule,
  toNanos,
  type Period,
  type RegularCalendar,
  type Tau,
} from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import {
  signature,
  type Members,
  type MethodDeclaration,
  type PropertyDeclaration,
  type ResultShape,
} from '../../declarations/declaration.js';
import { bound, defineType, ofKind, receiver, regularCalendar, text } from '../../declarations/parameters.js';
import { addInput, inputsOf } from '../../persistence/lenses/inputs.js';
import { answer, answerFromMemory, rangeQuery, withSources, type Query } from '../../persistence/lenses/queries.js';
import { wholeNumber } from '../../values/instant.js';
import { ListValue } from '../../values/list.js';
import { ObjectValue } from '../../values/object.js';
import { Reference } from '../../values/reference.js';
import { FrameValue, listOfTaus, ScheduleValue, type LensValue, type Named } from '../../values/schedule.js';
import { SeriesValue } from '../../values/series.js';
import { kindOf, unwrap, type Value } from '../../values/value.js';
import { nanos, newTau, TAU_FACTS, TAU_PARAMETERS, TEMP } from '../functions/schedules.js';
import { SCALAR_METHODS } from './scalar.js';

const SCHEDULE_LINE = 'x = Schedule("temp").append(20, 0, 10).append(23, 10, 20)\n';
const LENS_LINES = `${TEMP}x = Lens("copy", "The same again", "temp")\n`;
const FRAME_LINES = `${TEMP}x = Frame("sensors", ["temp"])\n`;

/** What a lens can read: a name or an id in the store, or a value. */
export const source = defineType(
  'String, Schedule, Lens or TimeSeries',
  (value) =>
    text.accepts(value) ||
    ['Schedule', 'Lens', 'TimeSeries'].includes(kindOf(value)) ||
    (value instanceof Reference && value.service === 'data'),
  (value) => (value instanceof Reference ? value.id : unwrap(value)),
);

function runQuery(owner: Named, query: Query, context: Context): Value {
  if (owner instanceof ScheduleValue) return answerFromMemory(owner, query);
  return withSources(context, (sources) =>
    owner instanceof FrameValue
      ? ObjectValue.of(owner.members.map((member) => [member, answer(member, query, sources)]))
      : answer(owner, query, sources),
  );
}

const TIME = nanos('time', 'A date, or nanoseconds since 1970.');

function queryMethods(kind: 'Schedule' | 'Lens' | 'Frame', setUp: string): MethodDeclaration[] {
  const self = receiver(ofKind(kind));
  const isFrame = kind === 'Frame';
  const declare = (
    name: string,
    summary: string,
    args: string,
    output: string,
  ): Omit<MethodDeclaration, 'signatures'> => ({
    name,
    summary: isFrame ? `An object with the \`${name}\` of each member.` : summary,
    example: [`${setUp}print x.${name}(${args})${isFrame ? '.temp' : ''}`, output],
    ...(kind !== 'Schedule' && { impure: true }),
  });
  const atTime = [
    signature([self, TIME], isFrame ? 'Object' : 'Number', (owner, at, call) => runQuery(owner, { at }, call)),
  ];
  const taus = isFrame ? 'Object' : 'List<Tau>';
  return [
    { ...declare('at', 'The value in force at a time, or null.', '10', '23'), signatures: atTime },
    { ...declare('validAt', 'The same as `at`.', '20', 'null'), signatures: atTime },
    {
      ...declare(
        'range',
        'The Taus that overlap the times from one to another, both included.',
        '5, 10',
        '[\n(0, 20)\n(10, 23)\n]',
      ),
      signatures: [
        signature(
          [
            self,
            nanos('start', 'The first time, as a date or in nanoseconds since 1970.'),
            nanos('end', 'The last time.'),
          ],
          taus,
          (owner, from, to, call) => runQuery(owner, rangeQuery(from, to), call),
        ),
      ],
    },
    {
      ...declare('validAfter', 'The Taus that expire after a time.', '10', '[\n(10, 23)\n]'),
      signatures: [
        signature([self, TIME], taus, (owner, from, call) => runQuery(owner, { from, to: LAST_NANO }, call)),
      ],
    },
  ];
}

function sampleSeries(
  owner: ScheduleValue | LensValue,
  calendar: RegularCalendar,
  period: Period | undefined,
  context: Context,
): SeriesValue {
  // A gas day starts up to two days from its date.
  const [from, to] = period
    ? [clampNanos(toNanos(period.start - 2 * DAY)), clampNanos(toNanos(period.end + 2 * DAY))]
    : [FIRST_NANO, LAST_NANO];
  const pieces =
    owner instanceof ScheduleValue
      ? owner.schedule.pieces
      : withSources(context, (sources) => sources.timeline(owner).between(from, to));
  return new SeriesValue(sample(pieces, calendar, period));
}

function sampleMethod(kind: 'Schedule' | 'Lens', setUp: string): MethodDeclaration {
  const [self, calendar] = [receiver(ofKind(kind)), regularCalendar('calendar', 'The calendar of the new series.')];
  const result: ResultShape = { is: 'series', calendar };
  return {
    name: 'sample',
    summary:
      'A series of the value in force at each point of a calendar: from its first Tau to its last, or between two dates.',
    example: [`${setUp}print x.sample("DAILY").values`, '[\n1970-01-01\t20.0\n]'],
    ...(kind === 'Lens' && { impure: true }),
    signatures: [
      signature([self, calendar], 'TimeSeries', (owner, on, call) => sampleSeries(owner, on, undefined, call), {
        result,
      }),
      signature(
        [
          self,
          calendar,
          bound('start', 'The first date, or a date rule such as `"T-1M"`.'),
          bound('end', 'The last date, or a date rule.'),
        ],
        'TimeSeries',
        (owner, on, from, to, call) => sampleSeries(owner, on, on.periodBetween(from, to), call),
        { result },
      ),
    ],
  };
}

const nameProperty = (setUp: string, output: string): PropertyDeclaration<Named> => ({
  name: 'name',
  type: 'String',
  summary: 'The name that it is saved under.',
  example: [`${setUp}print x.name`, output],
  get: ({ name }) => name,
});

export const TAU: Members<'Tau'> = {
  kind: 'Tau',
  isExtension: true,
  summary: 'A number over an interval. It acts as that number in arithmetic and comparisons.',
  properties: [
    {
      name: 'value',
      type: 'Number',
      summary: 'Its number.',
      example: ['print Tau(7, 1, 2).value', '7'],
      get: ({ value }) => value,
    },
    {
      name: 'valid_ns',
      type: 'Number',
      summary: 'Its first nanosecond.',
      example: ['print Tau(7, 1, 2).valid_ns', '1'],
      get: ({ valid }) => wholeNumber(valid),
    },
    {
      name: 'expiry_ns',
      type: 'Number',
      summary: 'The nanosecond after its last.',
      example: ['print Tau(7, 1, 2).expiry_ns', '2'],
      get: ({ expiry }) => wholeNumber(expiry),
    },
    {
      name: 'time',
      type: 'Date',
      summary: 'The millisecond in which it starts.',
      example: ['print Tau(7, "2024-01-01", "2025").time', '2024-01-01'],
      get: ({ valid }) => new Moment(floorMillis(valid)),
    },
  ],
  methods: SCALAR_METHODS,
};

function appendTau(owner: ScheduleValue, tau: Tau): ScheduleValue {
  owner.schedule.append(tau);
  return owner;
}

export const SCHEDULE: Members<'Schedule'> = {
  kind: 'Schedule',
  isExtension: true,
  summary: 'Taus in memory. Where several cover an instant, the last that was appended is in force.',
  properties: [
    nameProperty(SCHEDULE_LINE, 'temp'),
    {
      name: 'taus',
      type: 'List<Tau>',
      summary: 'All its Taus, superseded ones too, by their valid time and then in the order of appending.',
      example: [`${SCHEDULE_LINE}print x.taus[1]`, '(10, 23)'],
      get: ({ schedule }) => listOfTaus(schedule.taus),
    },
    {
      name: 'size',
      type: 'Number',
      summary: 'The number of its Taus.',
      example: [`${SCHEDULE_LINE}print x.size`, '2'],
      get: ({ schedule }) => schedule.size,
    },
  ],
  methods: [
    {
      name: 'append',
      summary: 'Adds a Tau. It reaches the store when the schedule is saved.',
      example: [`${SCHEDULE_LINE}print x.append(21, 5, 6).at(5)`, '21'],
      changes: true,
      signatures: [
        signature(
          [receiver(ofKind('Schedule')), ...TAU_PARAMETERS],
          'Schedule',
          (owner, value, valid, expiry) => appendTau(owner, newTau(value, valid, expiry)),
          TAU_FACTS,
        ),
        signature([receiver(ofKind('Schedule')), ofKind('Tau')('tau', 'The Tau to add.')], 'Schedule', appendTau),
      ],
    },
    ...queryMethods('Schedule', SCHEDULE_LINE),
    sampleMethod('Schedule', SCHEDULE_LINE),
  ],
};

function applyLens(lens: LensValue, asOf: number | undefined, context: Context): ScheduleValue {
  const pieces = withSources(context, (sources) => sources.timeline(lens).between(FIRST_NANO, LAST_NANO), asOf);
  return new ScheduleValue(lens.name, new Schedule(pieces));
}

const lens = receiver(ofKind('Lens'));

const INPUT_NAME = text('name', 'The name of the input, as the expression has it.');

export const LENS: Members<'Lens'> = {
  kind: 'Lens',
  isExtension: true,
  summary: 'A named expression over intervals. Its queries read its inputs as they are at that moment.',
  properties: [
    {
      name: 'id',
      type: 'String',
      summary: 'A ULID.',
      example: [`${LENS_LINES}print length(x.id)`, '26'],
      get: ({ id }) => id,
    },
    nameProperty(LENS_LINES, 'copy'),
    {
      name: 'description',
      type: 'String',
      summary: 'What it is for.',
      example: [`${LENS_LINES}print x.description`, 'The same again'],
      get: ({ description }) => description,
    },
    {
      name: 'expression',
      type: 'String',
      summary: 'What it works out.',
      example: [`${LENS_LINES}print x.expression`, 'temp'],
      get: ({ expression }) => expression,
    },
    {
      name: 'inputNames',
      type: 'List<String>',
      summary: 'The inputs that were added, and then the other names in its expression.',
      example: [`${LENS_LINES}print x.inputNames`, '[\ntemp\n]'],
      get: (owner, context) => ListValue.of([...inputsOf(owner, context).keys()]),
    },
  ],
  methods: [
    {
      name: 'addInput',
      summary:
        'Adds an input: the schedule or lens of its name, or another source. A lens with a value as a source cannot be saved.',
      example: [`${LENS_LINES}print x.addInput("temp", TimeSeries("1970", "ANNUAL", 7)).at(5)`, '7'],
      changes: true,
      signatures: [
        signature([lens, { ...INPUT_NAME, holds: 'stored name' }], 'Lens', (owner, name, call) =>
          call.about(1, () => addInput(owner, name, undefined, call)),
        ),
        signature(
          [
            lens,
            INPUT_NAME,
            source('source', 'The name of a schedule or a lens, the id of a series, or such a value.', 'stored name'),
          ],
          'Lens',
          (owner, name, from, call) => call.about(1, () => addInput(owner, name, from, call)),
        ),
      ],
    },
    {
      name: 'apply',
      summary:
        'Its whole result, as a schedule of the same name: from all the data, or from what had been recorded by a time.',
      example: [`${LENS_LINES}print x.apply().size`, '2'],
      impure: true,
      signatures: [
        signature([lens], 'Schedule', (owner, call) => applyLens(owner, undefined, call)),
        signature(
          [lens, nanos('asOf', 'The time by which the data must have been recorded.')],
          'Schedule',
          (owner, asOf, call) => applyLens(owner, floorMillis(asOf), call),
        ),
      ],
    },
    ...queryMethods('Lens', LENS_LINES),
    sampleMethod('Lens', LENS_LINES),
  ],
};

export const FRAME: Members<'Frame'> = {
  kind: 'Frame',
  isExtension: true,
  summary: 'The names of stored schedules and lenses that are queried together.',
  properties: [
    nameProperty(FRAME_LINES, 'sensors'),
    {
      name: 'members',
      type: 'List<String>',
      summary: 'The names of its members.',
      example: [`${FRAME_LINES}print x.members`, '[\ntemp\n]'],
      get: ({ members }) => ListValue.of([...members]),
    },
  ],
  methods: queryMethods('Frame', FRAME_LINES),
};
