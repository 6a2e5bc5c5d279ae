import { DAY, dayOf, Moment, Zone, type GivenDate } from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import {
  signature,
  type Members,
  type MethodDeclaration,
  type PropertyDeclaration,
  type TypeName,
} from '../../declarations/declaration.js';
import {
  calendar,
  defineType,
  expiryCalendar,
  givenDate,
  ofKind,
  oneOf,
  orNull,
  receiver,
  refine,
  text,
  zone,
  type Type,
} from '../../declarations/parameters.js';
import { definedCurves } from '../../persistence/curves.js';
import { readStore } from '../../persistence/items.js';
import { asInput, buildSeries, curveOn } from '../../persistence/read.js';
import type { Definition, DefinitionKind } from '../../values/definition.js';
import { Filter } from '../../values/filter.js';
import { ListValue } from '../../values/list.js';
import { Reference } from '../../values/reference.js';
import type { SeriesValue } from '../../values/series.js';
import { kindOf, type Kind, type Value } from '../../values/value.js';
import { observed } from '../functions/series.js';
import { label, precisionProperty, storedProperty, type StoredProperty } from './stored-property.js';

/** The calendar may be set later, so a date that is written with a zone keeps both its instant and its day. */
const startDate = refine(givenDate, 'Date', (given) => {
  if (given instanceof Moment) return given;
  const { time, wall } = given;
  return new Moment(time, wall !== time && wall % DAY === 0 ? Zone.fixed(wall - time) : undefined);
});

export const SPOT = 'HUB = {SPOT: TimeSeries("2024-01-04", "BUSINESS", [30, 31, 32])}\nsave HUB\n';
export const EVENTS =
  'trade = Event(CurveDate("2024-10-15", "#REOMB"), "M01")\ntrade.price = 40\nHUB = {TRADES: [trade]}\nsave HUB\n';

/** An expression is parsed as soon as it is set, so that one with a mistake is never saved. */
const expression = defineType(
  'String',
  (value) => text.accepts(value),
  (value, context) => {
    const given = text.convert(value, context);
    context.compileFormula(given);
    return given;
  },
);

const filter = defineType(
  'Filter or String',
  (value) => value instanceof Filter || text.accepts(value),
  (value, context) => {
    const given = value instanceof Filter ? value : new Filter(text.convert(value, context));
    context.compileFilter(given);
    return given;
  },
);

/** The type of a definition's base: an id, a reference, or a value of one of `kinds`. */
function base(...kinds: Kind[]): Type<Value> {
  return defineType(
    `String, Reference or ${kinds[0]}`,
    (value) => text.accepts(value) || value instanceof Reference || kinds.includes(kindOf(value)),
    (value, context) =>
      text.accepts(value) ? new Reference('data', text.convert(value, context)) : asInput(value, context),
  );
}

const zoneName = defineType(
  'String',
  (value) => zone.accepts(value),
  (value, context) => zone.convert(value, context).name,
);

const LABELS: readonly StoredProperty[] = [
  label('currency', 'The currency of the result. An input in another is an error, as nothing is converted.', 'EUR'),
  label('units', 'The units of the result. An input in others is an error, as nothing is converted.', 'MWH'),
  label('description', 'What it is about.', 'Peak'),
];
const TIMEZONE: StoredProperty = {
  name: 'timezone',
  type: 'String',
  summary: 'The time zone of the result.',
  takes: zoneName,
  sample: ['"Europe/Paris"'],
};
const OBSERVED: StoredProperty = {
  name: 'observed',
  type: 'String',
  summary: 'How its values are gathered into periods.',
  takes: observed,
  sample: ['"summed"'],
};
const EXPRESSION: StoredProperty = {
  name: 'expression',
  type: 'String',
  summary: 'What it works out, such as `"BASE * 2"`.',
  holds: 'formula',
  takes: expression,
  sample: ['"BASE * 2"'],
  afterwards: (owner, value, context) => {
    const script = owner.property('script') ?? context.compileFormula(value as string).importedFrom;
    if (script !== undefined) owner.setProperty('script', script);
  },
};
const SCRIPT = label(
  'script',
  'The script whose functions the expression may call. It is set automatically if the expression calls an imported function.',
  'spreads',
);
const EVENT_SOURCE: readonly StoredProperty[] = [
  {
    name: 'event',
    type: 'String',
    summary: 'The id of the saved list of events.',
    holds: 'data id',
    takes: text,
    sample: ['"HUB:TRADES"'],
  },
  {
    name: 'property',
    type: 'String',
    summary: 'The property that holds the value. Events without it are left out.',
    takes: text,
    sample: ['"volume"'],
  },
  {
    name: 'filter',
    type: 'Filter',
    summary: 'A condition that the events must meet.',
    takes: orNull(filter),
    sample: ['? side = "BID"', 'side = "BID"'],
  },
];

function members<Of extends DefinitionKind>(
  kind: Of,
  summary: string,
  owner: string,
  own: readonly StoredProperty[],
  build: MethodDeclaration,
  more: PropertyDeclaration<Definition>[] = [],
): Members<Of> {
  const properties = [
    ...[...own, ...LABELS].map((each) => storedProperty<Definition>(owner, each)),
    precisionProperty<Definition>(owner),
    ...more,
  ];
  return { kind, summary, properties, methods: [build] };
}

function seriesMembers<Of extends 'SmartTimeSeries' | 'EventTimeSeries'>(
  kind: Of,
  summary: string,
  setUp: string,
  owner: string,
  own: readonly StoredProperty[],
  first: string,
): Members<Of> {
  const built = (definition: Definition, context: Context): SeriesValue => buildSeries(definition, undefined, context);
  const view = (
    name: string,
    type: TypeName,
    get: (series: SeriesValue) => Value,
  ): PropertyDeclaration<Definition> => ({
    name,
    type,
    summary: `The \`${name}\` of the series that it builds.`,
    example: [`${setUp}print ${owner}.${name}[0] + 0`, first],
    get: (definition, context) => get(built(definition, context)),
  });
  const build: MethodDeclaration = {
    name: 'build',
    summary: 'Works out the series from what is saved now.',
    example: [`${setUp}print ${owner}.build()[0].value`, first],
    impure: true,
    derives: true,
    signatures: [signature([receiver(ofKind(kind))], 'TimeSeries', built)],
  };
  return members(kind, summary, owner, [...own, TIMEZONE, OBSERVED], build, [
    view('values', 'List<TimeValue>', (series) => series.observations()),
    view('localValues', 'List<TimeValue>', (series) => series.observations(series.series.attributes.zone)),
    view('observations', 'List<Scalar>', (series) => series.scalars()),
    {
      name: 'size',
      type: 'Number',
      summary: 'The `size` of the series that it builds.',
      example: [`${setUp}print ${owner}.size > 0`, 'true'],
      get: (definition, context) => built(definition, context).series.length,
    },
  ]);
}

function curveMembers<Of extends 'SmartCurve' | 'EventCurve'>(
  kind: Of,
  summary: string,
  owner: string,
  own: readonly StoredProperty[],
): Members<Of> {
  const build = (definition: Definition, { wall }: GivenDate, context: Context): Value =>
    readStore(context, ({ environment }) =>
      curveOn(definedCurves(definition, context), dayOf(wall), `This ${kind}`, environment),
    );
  return members(kind, summary, owner, own, {
    name: 'build',
    summary: 'Works out the curve of a date from what is saved now.',
    example: [`${EVENTS}HUB.CURVE = ${EVENT_CURVE}\nsave HUB\nprint ${owner}.build("2024-10-15").size`, '1'],
    impure: true,
    derives: true,
    signatures: [signature([receiver(ofKind(kind)), givenDate('ondate', 'The date of the curve.')], 'Curve', build)],
  });
}

const EVENT_CURVE = 'EventCurve("HUB:TRADES", "#REOMB", "price", "absolute")';
const AS_INPUTS = 'Its other properties are the inputs of its expression: numbers, references or any other values.';

export const DEFINITIONS: { readonly [Of in DefinitionKind]: Members<Of> } = {
  SmartTimeSeries: seriesMembers(
    'SmartTimeSeries',
    `A series that is worked out at each read. ${AS_INPUTS}`,
    SPOT,
    'SmartTimeSeries("HUB:SPOT", "BASE + 1")',
    [
      {
        name: 'baseTimeSeries',
        type: 'Any',
        summary: 'What `BASE` stands for.',
        holds: 'data id',
        takes: base('TimeSeries', 'SmartTimeSeries', 'EventTimeSeries'),
        sample: ['"A:B"', '${data:"A:B"}'],
      },
      EXPRESSION,
      SCRIPT,
      { name: 'start', type: 'Date', summary: 'Where the result starts.', takes: startDate, sample: ['"2024-01-01"'] },
      {
        name: 'calendar',
        type: 'Calendar',
        summary: 'The calendar that the result is scaled to, as its `observed` says. A constant needs one.',
        takes: calendar,
        sample: ['"MONTHLY"'],
      },
    ],
    '31',
  ),
  EventTimeSeries: seriesMembers(
    'EventTimeSeries',
    'A series that is made from saved events at each read.',
    EVENTS,
    'EventTimeSeries("HUB:TRADES", "price")',
    [
      ...EVENT_SOURCE,
      label(
        'index',
        'The date that places an event: `start`, which is the default, `end`, `time`, or a property.',
        'time',
      ),
      {
        name: 'calendar',
        type: 'Calendar',
        summary: 'The periods that the events are gathered into. Without one it is sparse.',
        takes: orNull(calendar),
        sample: ['"DAILY"'],
      },
    ],
    '40',
  ),
  SmartCurve: curveMembers(
    'SmartCurve',
    `Curves that are worked out at each read. ${AS_INPUTS}`,
    'SmartCurve("HUB:CURVE", "BASE")',
    [
      {
        name: 'baseCurve',
        type: 'Any',
        summary: 'What `BASE` stands for. It gives the dates.',
        holds: 'data id',
        takes: base('Curve', 'List', 'SmartCurve', 'EventCurve'),
        sample: ['"A:B"', '${data:"A:B"}'],
      },
      EXPRESSION,
      SCRIPT,
    ],
  ),
  EventCurve: curveMembers(
    'EventCurve',
    'Curves that are made from saved events at each read, one for each day of their `eventtime`.',
    EVENT_CURVE,
    [
      ...EVENT_SOURCE,
      TIMEZONE,
      {
        name: 'tenor',
        type: 'String',
        summary: 'The property that holds the period code.',
        takes: text,
        sample: ['"relative"'],
      },
      {
        name: 'calendar',
        type: 'ExpiryCalendar',
        summary: 'The expiry calendar.',
        takes: expiryCalendar,
        sample: ['"#REOMHENG"'],
      },
      {
        name: 'holidayCalendar',
        type: 'Calendar',
        summary: "The calendar of its tenors' histories. A property named after a tenor overrides it for that tenor.",
        takes: orNull(calendar),
        sample: ['"DAILY"'],
      },
      {
        name: 'valueTransformation',
        type: 'String',
        summary: 'An expression of `value` to apply to the value of each event.',
        takes: orNull(expression),
        sample: ['"value * 1.1"'],
      },
      {
        name: 'include',
        type: 'Any',
        summary: "A property, or a list of them, to copy to each event's contract.",
        takes: defineType(
          'String or List',
          (value) => text.accepts(value) || value instanceof ListValue,
          (value) => value,
        ),
        sample: ['"broker"'],
      },
      {
        name: 'source',
        type: 'String',
        summary: 'Where the events are. Only `private` is supported.',
        takes: oneOf(['private'], 'a source of events here'),
        sample: ['"private"'],
      },
    ],
  ),
};
