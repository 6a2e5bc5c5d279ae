import {
  DEFAULT_ATTRIBUTES,
  Precision,
  Zone,
  type Calendar,
  type Check,
  type RoundingMode,
  type Series,
  type SeriesAttributes,
} from '@odsl/model';
import { decodeCalendar, encodeCalendar } from '../calendars.js';
import type { Json } from '../engine.js';
import { storeProblem } from '../problems.js';

/** Compiles the text of a quality check back into its test. The caller supplies it, as the store cannot run scripts. */
export type CompileCheck = (text: string) => Check;

/** The first and the last time of a series that is not empty, and the number of its observations. */
export interface Extent {
  readonly first: number;
  readonly last: number;
  readonly count: number;
}

/** Everything about a stored series except its observations. */
export interface SeriesHeader {
  readonly calendar: Calendar;
  readonly attributes: SeriesAttributes;
  readonly extent: Extent | undefined;
  /** Its custom properties, as the caller encoded them. */
  readonly properties: Json;
}

type StoredAttributes = Omit<SeriesAttributes, 'zone' | 'precision' | 'checks'> & {
  readonly timezone: string;
  readonly precision?: Json;
  readonly checks: readonly string[];
};

export function encodePrecision(precision: Precision): Json {
  const { scale, roundingMode, store } = precision;
  return precision === Precision.UNSET ? null : { scale, roundingMode, store };
}

export function decodePrecision(json: Json | undefined): Precision {
  if (!json) return Precision.UNSET;
  const { scale, roundingMode, store } = json as { scale?: number; roundingMode?: RoundingMode; store: boolean };
  return new Precision(scale, roundingMode, store);
}

export function encodeHeader({ calendar, attributes, extent, properties }: SeriesHeader): Json {
  const { description, currency, units, tenor, source, zone, valueType, dataType, observed, precision, checks } =
    attributes;
  return {
    calendar: encodeCalendar(calendar),
    attributes: {
      description,
      currency,
      units,
      tenor,
      source,
      valueType,
      dataType,
      observed,
      timezone: zone.name,
      precision: encodePrecision(precision),
      checks: checks.map(({ text }) => text),
    },
    extent: extent && { first: extent.first, last: extent.last, count: extent.count },
    properties,
  };
}

export function decodeHeader(json: Json, compileCheck: CompileCheck): SeriesHeader {
  const stored = json as unknown as { calendar: Json; attributes: StoredAttributes; extent?: Extent; properties: Json };
  const { timezone, precision, checks, ...plain } = stored.attributes;
  return {
    calendar: decodeCalendar(stored.calendar),
    attributes: {
      ...plain,
      zone: Zone.named(timezone),
      precision: decodePrecision(precision),
      checks: checks.map(compileCheck),
    },
    extent: stored.extent,
    properties: stored.properties,
  };
}

/** An attribute that the incoming series left at its default keeps its stored value. The checks of both are kept. */
export function mergeAttributes(stored: SeriesAttributes, incoming: SeriesAttributes): SeriesAttributes {
  const isGiven = (name: keyof SeriesAttributes): boolean =>
    incoming[name] !== DEFAULT_ATTRIBUTES[name] || (incoming.chosen?.includes(name) ?? false);
  const given = Object.entries(incoming).filter(([name]) => isGiven(name as keyof SeriesAttributes));
  const added = incoming.checks.filter(({ text }) => !stored.checks.some((check) => check.text === text));
  return { ...stored, ...Object.fromEntries(given), dataType: stored.dataType, checks: [...stored.checks, ...added] };
}

/** Refuses to merge a series whose calendar, currency or units conflict with those of the stored series. */
export function checkMerge(
  id: string,
  { calendar, attributes, extent }: SeriesHeader,
  given: Series,
  takesCalendar = false,
): void {
  const refuse = (stored: string, other: string, way: string): never => {
    const message = `${id} is stored ${stored}, so a series ${other} cannot be merged into it`;
    throw storeProblem('conflict', message, `Nothing was saved. ${way}, or save with \`replace\`.`);
  };
  if (!takesCalendar && !calendar.equals(given.calendar)) {
    const other = calendar.code === given.calendar.code ? 'one of that name with other rules' : given.calendar.code;
    refuse(
      `on the calendar ${calendar.code}`,
      `on ${other}`,
      "Make the series on the stored one's calendar, scale it to that",
    );
  }
  if (given.isMask && attributes.dataType === 'any')
    refuse('with values of any type', 'that is a mask', 'Save the mask under a name of its own');
  // A series that is empty, or that covers all the stored observations, may correct the currency and units.
  if (
    !extent ||
    given.length === 0 ||
    (given.axis.timeAt(0) <= extent.first && given.axis.timeAt(given.length - 1) >= extent.last)
  )
    return;
  for (const name of ['currency', 'units'] as const) {
    const [stored, other] = [attributes[name], given.attributes[name]];
    if (stored && other && stored.toUpperCase() !== other.toUpperCase())
      refuse(`in ${stored}`, `in ${other}`, 'Convert its values');
  }
}
