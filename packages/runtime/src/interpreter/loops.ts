import type { ast } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import { number, take } from '../declarations/parameters.js';
import { calculate } from '../operators/arithmetic.js';
import { problem } from '../problems.js';
import { Container, hold, release } from '../values/container.js';
import { ContractList, ContractValue, CurveValue } from '../values/curve.js';
import { ListValue } from '../values/list.js';
import { listOfTaus, ScheduleValue } from '../values/schedule.js';
import { Observation, SeriesValue } from '../values/series.js';
import { describe, unwrap, type Value } from '../values/value.js';
import { compileExpression } from './expressions.js';
import type { Execute, Frame } from './frame.js';
import { compileCondition } from './logic.js';
import { cloneIfShared, ElementPlace, type Place } from './places.js';
import type { Scope } from './scope.js';
import type { Site } from './site.js';
import { compilePlace } from './targets.js';
import { readsOnlyValues, runValueLoop } from './value-loops.js';
import { compileAssign, homeOf } from './variables.js';

export function compileWhile(node: ast.While, body: Execute, scope: Scope): Execute {
  const condition = compileCondition(node.condition, scope);
  const { settings } = scope.session;
  return (frame) => {
    for (let round = 0; condition(frame); round++) {
      if (round >= settings.whileLimit) {
        const message = `The while loop is still running after ${settings.whileLimit.toLocaleString('en')} rounds`;
        const hint = 'Check that its condition can become false, or raise the limit, as in `set while_limit 100000`.';
        throw scope.site(node.condition).locate(problem('whileLimit', message, hint));
      }
      if (!body(frame)) continue;
      const exit = frame.takeExit();
      if (exit !== 'continue') return exit === 'return';
    }
    return false;
  };
}

export const compileFor = (node: ast.For, body: Execute, scope: Scope): Execute =>
  node.items ? compileForEach(node, node.items, body, scope) : compileCount(node, body, scope);

/** The fraction of a step by which the last value may pass the end, so that 0 to 0.3 in steps of 0.1 includes 0.3. */
const STEP_TOLERANCE = 1e-9;

function compileCount(node: ast.For, body: Execute, scope: Scope): Execute {
  const { session } = scope;
  const assign = compileAssign(node.variable.name, scope);
  const compileBound = (bound: ast.Expression): ((frame: Frame) => number | bigint) => {
    const evaluate = compileExpression(bound, scope);
    return (frame) => scope.site(bound).attempt(() => loopBound(evaluate(frame), bound === node.step, session));
  };
  const [from, to] = [compileBound(node.from as ast.Expression), compileBound(node.to as ast.Expression)];
  const stride = node.step ? compileBound(node.step) : (): number => 1;
  return (frame) => {
    const [first, last, step] = [from(frame), to(frame), Number(stride(frame))];
    const site = scope.site(node.variable);
    const span = Number(site.attempt(() => calculate('-', last, first, session.settings.rounding)));
    const isWhole = Number.isInteger(step) && Number.isInteger(span);
    const rounds = Math.floor(span / step + (isWhole ? 0 : STEP_TOLERANCE));
    const isSmall = typeof first === 'number' && typeof last === 'number';
    for (let round = 0; round <= rounds; round++) {
      assign(frame, isSmall ? first + round * step : calculate('+', first, round * step, session.settings.rounding));
      if (!body(frame)) continue;
      const exit = frame.takeExit();
      if (exit !== 'continue') return exit === 'return';
    }
    return false;
  };
}

export function loopBound(value: Value, isStep: boolean, context: Context): number | bigint {
  if (typeof value === 'bigint') return value;
  if (!number.accepts(value)) {
    const hint = 'To go through dates, write `for day in calendar.getDates(start, end)`.';
    throw problem('wrongType', `A for loop counts in numbers, not in ${describe(unwrap(value))}`, hint).about(
      unwrap(value),
    );
  }
  const amount = take(number, value, context);
  if (Number.isFinite(amount) && !(isStep && amount === 0)) return amount;
  throw problem(
    'badValue',
    `A for loop cannot ${isStep ? 'step by' : 'count to or from'} ${amount}`,
    'It would never end.',
  );
}

function compileForEach(node: ast.For, items: ast.Expression, body: Execute, scope: Scope): Execute {
  const { name } = node.variable;
  const locate = compilePlace(items, scope);
  const assign = compileAssign(name, scope);
  const site = scope.site(items);
  const isLinked = !scope.references.has(name);
  const usesValuesOnly = isLinked && !scope.session.observer && readsOnlyValues(node);
  return (frame) => {
    const place = locate(frame);
    // The list is held, so a change in the body clones it, and the loop goes on over the list as it was.
    const source = site.attempt(() => place.get());
    const list = hold(site.attempt(() => itemsOf(source)));
    const [home, slot] = homeOf(name, scope, frame);
    const element = new LoopElement(place, list, site);
    try {
      if (usesValuesOnly && source instanceof SeriesValue && list.length > 0) {
        home.link(slot, undefined);
        runValueLoop(source, home, slot, body, frame);
        return false;
      }
      for (let index = 0, { length } = list; index < length; index++) {
        const item = list.at(index);
        if (isLinked) {
          home.store(slot, item);
          home.link(slot, typeof item === 'object' ? element.moveTo(index, item) : undefined);
        } else assign(frame, item);
        if (!body(frame)) continue;
        const exit = frame.takeExit();
        if (exit !== 'continue') return exit === 'return';
      }
      return false;
    } finally {
      if (isLinked) home.link(slot, undefined);
      release(list);
    }
  };
}

export function itemsOf(value: Value): ListValue {
  if (value instanceof ListValue) return value;
  if (value instanceof SeriesValue) return value.observations();
  if (value instanceof CurveValue) return new ContractList(value);
  if (value instanceof ScheduleValue) return listOfTaus(value.schedule.taus);
  const hint =
    'It goes through a list, a series, a curve or a schedule. For an object use keys(object), and to count use `for i = 1 to n`.';
  throw problem('wrongType', `A for loop cannot go through ${describe(value)}`, hint).about(value);
}

/**
 * The place of a loop's current element. It follows the element if the body moves it within the list, and is detached
 * from the list if the body removes it.
 */
class LoopElement implements Place {
  private index = 0;
  private item: Value = null;

  constructor(
    private readonly collection: Place,
    /** The list as it stood when the loop began. */
    private readonly original: ListValue,
    private readonly site: Site,
  ) {}

  moveTo(index: number, item: Value): this {
    this.index = index;
    this.item = item;
    return this;
  }

  get(): Value {
    return this.item;
  }

  set(value: Value): void {
    this.element()?.set(value);
    this.item = value;
  }

  own(): Value {
    const element = this.element();
    if (!element) return cloneIfShared(this, this.item);
    if (!(this.item instanceof Container)) return this.item;
    // The loop's variable holds the element too. Discount that hold, or the element would always be cloned.
    const isHeldTwice = element.get() === this.item;
    if (isHeldTwice) release(this.item);
    const owned = element.own();
    if (isHeldTwice) hold(this.item);
    return (this.item = owned);
  }

  private element(): Place | undefined {
    const index = this.indexIn(this.collection.get());
    return index < 0 ? undefined : new ElementPlace(this.collection, index, this.site);
  }

  private indexIn(now: Value): number {
    const viewed = now instanceof ListValue ? now.source : now;
    if (viewed instanceof SeriesValue && this.item instanceof Observation) {
      const position = viewed.series.axis.positionOf(this.item.time.time);
      if (position >= 0) return position;
    }
    if (viewed instanceof CurveValue && this.item instanceof ContractValue) {
      const { absolute } = this.item.tenor;
      return viewed.contracts.findIndex(({ tenor }) => tenor.absolute === absolute);
    }
    if (!(now instanceof ListValue)) return -1;
    return now.layout === this.original.layout ? this.index : now.map((item) => item).indexOf(this.item);
  }
}
