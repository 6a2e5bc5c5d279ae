import {
  Calendar,
  CurveDate,
  DAY,
  dayOf,
  formatWall,
  idBelow,
  ItemId,
  Moment,
  nameBelow,
  parseDate,
  resolveTenor,
  Zone,
  type ExpiryCalendar,
} from '@odsl/model';
import type { Revision, Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { deliveryTime, take } from '../declarations/parameters.js';
import { toScalar } from '../operators/elements.js';
import { notYet, problem } from '../problems.js';
import { ContractValue, CurveValue } from '../values/curve.js';
import { BASE_INPUT, Definition } from '../values/definition.js';
import type { EventValue } from '../values/event.js';
import { ListValue } from '../values/list.js';
import { Reference } from '../values/reference.js';
import { describe, type Value } from '../values/value.js';
import { calendarNamed } from './calendars.js';
import { Decoder } from './decoder.js';
import { eventsOf } from './event-series.js';
import { keyOf, locate, readStore, withOrigin } from './items.js';
import { evaluateConverted, formulaOf, labelledCurve, measuresOf, requiredProperty, zoneOf } from './labels.js';
import { resolveInput } from './read.js';
import { inputsOf } from './smart-series.js';

/** Curves for several dates, either saved or built from a definition. */
export interface CurveSet {
  /** The days that have a curve, in ascending order. */
  days(): readonly number[];
  on(day: number): CurveValue | undefined;
  /** The calendar of a tenor's history, if it is not the trading calendar. */
  calendarOf?(tenor: string): Calendar | undefined;
}

export const curveId = (setId: string, day: number): string => idBelow(setId, formatWall(day * DAY));

/** Whether the last part of an id such as `HUB:FWD:2024-01-31` is a date. Any other part is a tenor. */
export const namesCurveDate = (part: string): boolean => /^\d{4}-\d\d-\d\d$/.test(part);

/** A stored item as a set of curves, or undefined if it is of another kind. */
export function curveSetOf(item: Revision, context: Context): CurveSet | undefined {
  const decoder = new Decoder(context.compileCheck);
  if (item.kind === 'Curves') {
    return {
      days: () => readStore(context, (view) => savedDays(view, item.id)),
      on: (day) =>
        readStore(context, (view) => {
          const stored = view.catalogue.find(keyOf('data', curveId(item.id, day)));
          return stored && withOrigin(decoder.curve(stored.document), view, stored, context);
        }),
    };
  }
  if (item.kind !== 'SmartCurve' && item.kind !== 'EventCurve') return undefined;
  const set = definedCurves(decoder.properties(new Definition(item.kind), item.document), context);
  const { derivation } = context;
  return {
    ...set,
    days: () => derivation.withCycleCheck(item.id, () => set.days()),
    on: (day) => derivation.derive(item.id, String(day), () => set.on(day)),
  };
}

const MOST_CACHED = 64;

/** The days of the sets that were read last, by their digests. A tenor's history needs them all, however short its range. */
const daysBySet = new Map<string, readonly number[]>();

function savedDays({ catalogue, environment }: Transaction, setId: string): readonly number[] {
  const list = (): number[] => catalogue.ids('curve', setId).map((id) => parseDate(nameBelow(setId, id)).day);
  if (!catalogue.hasChecksums) return list();
  const name = `${environment}\n${setId}\n${catalogue.digest('curve', setId)}`;
  const days = daysBySet.get(name) ?? list();
  if (daysBySet.size >= MOST_CACHED) daysBySet.clear();
  daysBySet.set(name, days);
  return days;
}

export function latestCurve(view: Transaction, set: Revision, context: Context): Value {
  const [id = ''] = view.catalogue.ids('curve', set.id, 1);
  const stored = view.catalogue.find({ service: 'curve', id });
  return stored ? withOrigin(new Decoder(context.compileCheck).curve(stored.document), view, stored, context) : null;
}

export const definedCurves = (definition: Definition, context: Context): CurveSet =>
  definition.kind === 'SmartCurve' ? smartCurves(definition, context) : eventCurves(definition, context);

function curveSetOfInput(input: Value, context: Context): CurveSet | undefined {
  if (input instanceof CurveValue)
    return { days: () => [input.ondate.day], on: (day) => (day === input.ondate.day ? input : undefined) };
  if (input instanceof Definition && input.kind.endsWith('Curve')) return definedCurves(input, context);
  if (!(input instanceof Reference) || input.service !== 'data' || ItemId.parse(input.id).level === 'part')
    return undefined;
  return curveSetOf(
    readStore(context, (view) => locate(view, keyOf('data', input.id))),
    context,
  );
}

/** A smart curve exists on each date on which the base and every other curve in the expression exist. */
function smartCurves(definition: Definition, context: Context): CurveSet {
  const formula = formulaOf(definition, context);
  const base = (): CurveSet => {
    const given = requiredProperty(definition, 'baseCurve');
    const set = curveSetOfInput(given, context);
    if (set) return set;
    throw problem(
      'wrongType',
      `The base ${given instanceof Reference ? given.id : describe(given)} is not a set of curves`,
      'Give an id such as "HUB:CURVE".',
    );
  };
  const given = inputsOf(definition, formula, 'baseCurve');
  return {
    days: () =>
      given.reduce((days, [name, input]) => {
        const others = name === BASE_INPUT ? undefined : curveSetOfInput(input, context)?.days();
        const has = others && new Set(others);
        return has ? days.filter((day) => has.has(day)) : days;
      }, base().days()),
    on: (day): CurveValue | undefined => {
      if (!base().on(day)) return undefined;
      const inputs = new Map<string, Value>();
      for (const [name, input] of given) {
        const set = curveSetOfInput(input, context);
        const value = set ? set.on(day) : resolveInput(input, undefined, context);
        if (value === undefined) return undefined;
        inputs.set(name, value);
      }
      const { result, measures } = evaluateConverted(definition, formula, inputs, context);
      if (result instanceof CurveValue) return labelledCurve(definition, result, measures);
      throw problem('wrongType', `The expression gives ${describe(result)}, not a curve`, 'Use BASE in it.');
    },
  };
}

/** An event's `eventtime` decides which day's curve it is on. If several events have one tenor, the latest wins. */
function eventCurves(definition: Definition, context: Context): CurveSet {
  if (definition.property('versioned') === true)
    throw notYet('A `versioned` EventCurve', 'Without it, the latest event of each day stands.');
  return {
    days: (): number[] => {
      return [...new Set(eventsOf(definition, 'time', undefined, context).map(({ time }) => dayOf(time.time)))];
    },
    on: (day): CurveValue | undefined => {
      const events = eventsOf(definition, 'time', { start: day * DAY, end: (day + 1) * DAY }, context);
      if (events.length === 0) return undefined;
      const ondate = new CurveDate(
        day,
        requiredProperty(definition, 'calendar') as ExpiryCalendar,
        zoneOf(definition, Zone.UTC),
      );
      const curve = events.reduce(
        (all, event) => all.put(contractOf(event, ondate, definition, context)),
        new CurveValue(ondate),
      );
      return labelledCurve(definition, curve, measuresOf(definition, null, new Map()));
    },
    calendarOf: (tenor): Calendar | undefined => {
      const named = definition.property(tenor) ?? definition.property('holidayCalendar');
      return typeof named === 'string' ? calendarNamed(named, context) : named instanceof Calendar ? named : undefined;
    },
  };
}

function contractOf(event: EventValue, ondate: CurveDate, definition: Definition, context: Context): ContractValue {
  const tenorName = requiredProperty(definition, 'tenor') as string;
  const [code, expiry] = [event.field(tenorName), event.field('expiry')];
  if (typeof code !== 'string') {
    const message = `The event of ${event.time.toString()} has ${describe(code)} as its ${tenorName}`;
    throw problem('wrongType', message, 'The tenor must be a period code. Check its name, or filter such events out.');
  }
  const lastTrading = typeof expiry === 'string' ? take(deliveryTime, expiry, context) : expiry;
  const hasDates = lastTrading instanceof Moment && event.property('eventstart') !== undefined;
  const tenor = {
    ...resolveTenor(code, ondate),
    ...(hasDates && { start: event.start.time, end: event.end.time, expiry: lastTrading.time }),
  };

  const [given, transformation] = [
    event.field(definition.text('property') ?? ''),
    definition.text('valueTransformation'),
  ];
  const value = transformation ? context.compileFormula(transformation).evaluate(new Map([['value', given]])) : given;
  const contract = new ContractValue(ondate, tenor, toScalar(value));
  const included = definition.property('include') ?? null;
  for (const name of included instanceof ListValue ? included : [included]) {
    if (typeof name === 'string') contract.setProperty(name, event.field(name));
  }
  return contract;
}
