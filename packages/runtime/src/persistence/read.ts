import {
  Column,
  DAILY,
  DAY,
  dayOf,
  formatWall,
  idBelow,
  ItemId,
  listed,
  Moment,
  nameBelow,
  parseGivenDate,
  positionsOf,
  select,
  SparseAxis,
  type Range,
} from '@odsl/model';
import { storeProblem, type Revision, type Selector, type Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { formulaValue } from '../declared-types/objects.js';
import { memberNamed } from '../declared-types/schema.js';
import { areEqual } from '../operators/equality.js';
import { problem } from '../problems.js';
import type { CurveValue } from '../values/curve.js';
import { Definition } from '../values/definition.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { Reference } from '../values/reference.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { calendarNamed, expiryCalendarNamed } from './calendars.js';
import { curveId, curveSetOf, latestCurve, namesCurveDate, type CurveSet } from './curves.js';
import { Decoder } from './decoder.js';
import { buildEventSeries } from './event-series.js';
import { keyOf, locate, noHistory, readStore, withOrigin } from './items.js';
import { buildSmartSeries } from './smart-series.js';
import { deferredValue, isWorthDeferring, storedValue } from './stored-values.js';
import { tenorSeries } from './tenor-series.js';
import { withTypes } from './types.js';

export interface ReadOptions {
  readonly selector?: Selector | undefined;
  readonly range?: Range | undefined;
}

/**
 * Reads an object with its data: whole series and lists of events, unbuilt definitions, and the latest curve of each
 * set. Large data is loaded when it is first used, as it stood at this read.
 */
export function readObject(
  id: string,
  context: Context,
  selector: Selector | undefined = context.derivation.selector,
  isWanted: (data: string) => boolean = () => true,
): ObjectValue {
  return readStore(context, (view) => {
    const item = locate(view, keyOf('object', id), selector);
    const object = withTypes(new Decoder(context.compileCheck).properties(new ObjectValue(), item.document), context);
    const members = view.catalogue.list('data', id);
    for (const member of members) {
      const name = nameBelow(id, member.id);
      if (!isWanted(name)) continue;
      if (member.kind === 'Curves') object.setProperty(name, latestCurve(view, member, context));
      else if (isWorthDeferring(view, member)) object.deferProperty(name, deferredValue(view, member, context));
      else object.setProperty(name, storedValue(view, member, undefined, context));
    }
    const { baseline } = withOrigin(object, view, item, context);
    if (baseline) baseline.members = members.map((member) => nameBelow(id, member.id));
    return object;
  });
}

/**
 * Reads `OBJ:NAME`: a series, a list of events, or the dates of a set of curves. In a set, `OBJ:NAME:DATE` is one
 * curve, and `OBJ:NAME:TENOR` is a tenor's history.
 */
export function readData(id: string, part: ReadOptions, context: Context): Value {
  const { selector = context.derivation.selector, range } = part;
  const asOf = selector && 'asOf' in selector ? selector.asOf : undefined;
  return readStore(context, (view) => {
    const parsed = ItemId.parse(id);
    const { owner, name = '', part: below } = parsed;
    const key = keyOf('data', parsed.withoutPart().toString());
    const alias = view.catalogue.find(key) ? undefined : referenceIn(view, owner, name, context);
    if (alias)
      return context.derivation.withCycleCheck(key.id, () =>
        readData(below === undefined ? alias.id : idBelow(alias.id, below), { selector, range }, context),
      );

    const smart =
      below !== undefined || selector || view.catalogue.find(key) ? undefined : smartMember(view, owner, name, context);
    if (smart) return smart instanceof SeriesValue ? smart.withSeries(select(smart.series, range)) : smart;

    const item = locate(view, key, below !== undefined ? undefined : selector);
    const set = curveSetOf(item, context);
    if (set && below === undefined && asOf !== undefined) throw noHistory(`The list of the dates of ${id}`);
    if (set)
      return below !== undefined
        ? readBelow(view, item, set, below, { selector, range }, context)
        : withOrigin(datesOf(set, range), view, item, context);
    if (below !== undefined)
      throw storeProblem(
        'unknownId',
        `${key.id} is not a set of curves, so it has no dates or tenors`,
        `Read it as \${data:"${key.id}"}.`,
      );
    const value = storedValue(view, item, range, context);
    if (!(value instanceof Definition)) return value;
    return context.derivation.derive(id, JSON.stringify([item.revision, range, asOf]), () =>
      withOrigin(
        context.derivation.knownAt(asOf, () => buildSeries(value, range, context)),
        view,
        item,
        context,
      ),
    );
  });
}

export function buildSeries(definition: Definition, range: Range | undefined, context: Context): SeriesValue {
  // One transaction, so that all the inputs come from the same snapshot of the store.
  return readStore(context, () =>
    (definition.kind === 'SmartTimeSeries' ? buildSmartSeries : buildEventSeries)(definition, range, context),
  );
}

export function follow({ service, id }: Reference, context: Context, range?: Range): Value {
  if (service === 'data') return readData(id, { range }, context);
  if (service === 'object') return readObject(id, context);
  return service === 'calendar' ? calendarNamed(id, context) : expiryCalendarNamed(id, context);
}

/**
 * Prepares a value to be the input of a definition. A series or list that was read from the store, and still equals the
 * stored item, becomes a reference, so that the definition sees later saves.
 */
export function asInput(value: Value, context: Context): Value {
  const origin = value instanceof SeriesValue || value instanceof ListValue ? value.origin : undefined;
  return origin && !origin.isPart && areEqual(value, follow(origin.reference, context)) ? origin.reference : value;
}

/** The value that a definition's property has in its expression: a reference is followed, and a series is built. */
export function resolveInput(input: Value, range: Range | undefined, context: Context): Value {
  if (input instanceof Reference) return follow(input, context, range);
  if (input instanceof Definition && input.kind.endsWith('TimeSeries')) return buildSeries(input, range, context);
  return input instanceof SeriesValue ? input.withSeries(select(input.series, range)) : input;
}

/** The series or curve from a `smart` formula of an object's type, if the type has one of that name. */
function smartMember(view: Transaction, owner: string, name: string, context: Context): Value | undefined {
  if (!view.catalogue.find(keyOf('object', owner))) return undefined;
  const member = memberNamed(
    readObject(owner, context, undefined, () => false),
    name,
    context.lookup,
  );
  if (member?.role !== 'formula' || member.node.definition?.$type !== 'Smart') return undefined;
  return context.derivation.withCycleCheck(idBelow(owner, name), () =>
    formulaValue(readObject(owner, context), name, context),
  );
}

/**
 * The reference in an object's property, if it refers to data. `OBJ:NAME` then reads that data as if it were OBJ's own.
 */
function referenceIn(view: Transaction, owner: string, name: string, context: Context): Reference | undefined {
  const object = view.catalogue.find(keyOf('object', owner));
  const value =
    object && new Decoder(context.compileCheck).properties(new ObjectValue(), object.document).property(name);
  return value instanceof Reference && value.service === 'data' ? value : undefined;
}

function datesOf(set: CurveSet, range: Range | undefined): ListValue {
  const days = set.days();
  const axis = new SparseAxis(Column.of(Float64Array.from(days, (day) => day * DAY)), DAILY);
  return ListValue.of(days.slice(...positionsOf(range, axis)).map((day) => Moment.ofDay(day)));
}

function readBelow(
  view: Transaction,
  item: Revision,
  set: CurveSet,
  part: string,
  { selector, range }: ReadOptions,
  context: Context,
): Value {
  const id = idBelow(item.id, part);
  const isDate = namesCurveDate(part);
  if (selector && !(isDate && item.kind === 'Curves')) throw noHistory(id);
  if (!isDate) {
    const history = new SeriesValue(tenorSeries(item.id, set, part, range));
    return withOrigin(history, view, { ...item, id }, context);
  }
  if (range)
    throw problem(
      'argumentCount',
      `${id} is one curve, so it takes no range`,
      `A range selects among the dates of ${item.id}, or in a tenor's history.`,
    );
  const day = dayOf(parseGivenDate(part).wall);
  const curve = curveOn(set, day, item.id, view.environment);
  if (!selector) return item.kind === 'Curves' ? curve : withOrigin(curve.clone(), view, { ...item, id }, context);
  const past = locate(view, keyOf('data', curveId(item.id, day)), selector);
  return withOrigin(new Decoder(context.compileCheck).curve(past.document), view, past, context);
}

export function curveOn(set: CurveSet, day: number, name: string, environment: string): CurveValue {
  const curve = set.on(day);
  if (curve) return curve;
  const days = set.days();
  const near = [days.findLast((each) => each < day), days.find((each) => each > day)].flatMap((each) =>
    each === undefined ? [] : formatWall(each * DAY),
  );
  const message = `${name} has no curve for ${formatWall(day * DAY)} in the environment ${environment}`;
  throw storeProblem(
    'unknownId',
    message,
    near.length > 0 ? `The nearest dates are ${listed(near, 'and')}.` : 'It has no curves at all.',
  );
}
