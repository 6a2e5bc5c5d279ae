import { Moment, VALUE_TYPES, type SeriesAttributes } from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import type { PropertyDeclaration } from '../../declarations/declaration.js';
import { oneOf, orNull, take, text, zone } from '../../declarations/parameters.js';
import type { SeriesValue } from '../../values/series.js';
import type { Value } from '../../values/value.js';
import { observed } from '../functions/series.js';
import { precision } from './precision.js';

export const TS = 'ts = TimeSeries("2024-01-04", "BUSINESS", [1, 2, 4])\n';

type Property = PropertyDeclaration<SeriesValue>;

function attributeSetter(
  change: (value: Value, context: Context) => Partial<SeriesAttributes>,
): NonNullable<Property['set']> {
  return (owner, value, context) => {
    const [old, changed] = [owner.series.attributes, change(value, context)];
    owner.series.attributes = {
      ...old,
      ...changed,
      ...(('currency' in changed || 'units' in changed) && { factor: undefined }),
      chosen: [...new Set([...(old.chosen ?? []), ...Object.keys(changed)])],
    };
    return owner;
  };
}

function label(name: 'currency' | 'units' | 'tenor' | 'source', summary: string, sample: string): Property {
  return {
    name,
    type: 'String',
    summary,
    example: [`${TS}ts.${name} = "${sample}"\nprint ts.${name}`, sample],
    get: ({ series }) => series.attributes[name] ?? null,
    set: attributeSetter((value, context) => ({ [name]: take(orNull(text), value, context) })),
  };
}

const timeAt = ({ series }: SeriesValue, position: number): Value =>
  series.length === 0 ? null : new Moment(series.axis.timeAt(position));

export const SERIES_PROPERTIES: readonly Property[] = [
  {
    name: 'values',
    type: 'List<TimeValue>',
    summary: 'Its observations, gaps included.',
    example: [`${TS}print ts.values`, '[\n2024-01-04\t1.0\n2024-01-05\t2.0\n2024-01-08\t4.0\n]'],
    reflects: 'observations',
    get: (owner) => owner.observations(),
  },
  {
    name: 'data',
    type: 'List<TimeValue>',
    summary: 'The same as `values`.',
    example: [`${TS}print ts.data[1]`, '2024-01-05\t2.0'],
    reflects: 'observations',
    get: (owner) => owner.observations(),
  },
  {
    name: 'localValues',
    type: 'List<TimeValue>',
    summary: 'Its observations, with instants read in its time zone. Dates are not shifted.',
    example: [
      'ts = TimeSeries("2024-07-01T10:00", "HOURLY", 5)\nts.timezone = "Europe/Paris"\nprint ts.localValues[0]',
      '2024-07-01T12:00:00+02:00\t5.0',
    ],
    get: (owner) => owner.observations(owner.series.attributes.zone),
  },
  {
    name: 'observations',
    type: 'List<Scalar>',
    summary: 'Its values, without their times.',
    example: [`${TS}print ts.observations`, '[\n1\n2\n4\n]'],
    get: (owner) => owner.scalars(),
  },
  {
    name: 'size',
    type: 'Number',
    summary: 'The number of observations, gaps included.',
    example: [`${TS}print ts.size`, '3'],
    get: ({ series }) => series.length,
  },
  {
    name: 'start',
    type: 'Date',
    summary: 'Its first index, or null if it is empty.',
    example: [`${TS}print ts.start`, '2024-01-04'],
    reflects: 'point',
    get: (owner) => timeAt(owner, 0),
  },
  {
    name: 'end',
    type: 'Date',
    summary: 'Its last index, or null if it is empty.',
    example: [`${TS}print ts.end`, '2024-01-08'],
    reflects: 'point',
    get: (owner) => timeAt(owner, owner.series.length - 1),
  },
  {
    name: 'calendar',
    type: 'Calendar',
    summary: 'Its calendar, as it was when the series was made. `scale` moves it to another.',
    example: [`${TS}print ts.calendar`, 'BUSINESS'],
    reflects: 'calendar',
    get: ({ series }) => series.calendar,
  },
  {
    name: 'dataType',
    type: 'String',
    summary: 'The type of the values that it takes.',
    example: [`${TS}print ts.dataType`, 'any'],
    get: ({ series }) => series.attributes.dataType,
  },
  {
    name: 'description',
    type: 'String',
    summary: 'What it is about.',
    example: [`${TS}ts.description = "Closing prices"\nprint ts.description`, 'Closing prices'],
    get: ({ series }) => series.attributes.description,
    set: attributeSetter((value, context) => ({ description: take(orNull(text), value, context) ?? '' })),
  },
  label('currency', 'The currency of its values. Setting it converts nothing.', 'EUR'),
  label('units', 'The units of its values. Setting them converts nothing.', 'MWH'),
  label('tenor', 'The tenor that it follows.', 'M01'),
  label('source', 'Where it comes from.', 'Broker'),
  {
    name: 'timezone',
    type: 'String',
    summary: "The zone of `localValues`, and of the days that `scale` gathers. It starts as the calendar's, or UTC.",
    example: [`${TS}print ts.timezone`, 'UTC'],
    get: ({ series }) => series.attributes.zone.name,
    set: attributeSetter((value, context) => ({ zone: take(zone, value, context) })),
  },
  {
    name: 'observed',
    type: 'String',
    summary: 'How `scale` gathers its values, unless the call or `set observed` says otherwise. It starts as `end`.',
    example: [`${TS}ts.observed = "summed"\nprint scale(ts, "MONTHLY")[0].value`, '7'],
    takes: observed,
    get: ({ series }) => series.attributes.observed ?? 'end',
    set: attributeSetter((value, context) => ({ observed: take(observed, value, context) })),
  },
  {
    name: 'valueType',
    type: 'String',
    summary: '`TRACKED` or `BASIC`: whether the store keeps the history of its changes.',
    example: [`${TS}print ts.valueType`, 'TRACKED'],
    get: ({ series }) => series.attributes.valueType,
    set: attributeSetter((value, context) => ({ valueType: take(oneOf(VALUE_TYPES, 'a value type'), value, context) })),
  },
  {
    name: 'precision',
    type: 'Precision',
    summary: 'How its observations are rounded. It may be set to a number of decimals.',
    example: [`${TS}ts.precision.scale = 1\nprint (ts / 3)[0]`, '2024-01-04\t0.3'],
    get: ({ series }) => series.attributes.precision,
    set: attributeSetter((value, context) => ({ precision: take(precision, value, context) })),
  },
];
