import {
  didYouMean,
  isRangeForm,
  Moment,
  OdslError,
  parseRange,
  RANGE_FORMS,
  rangeOf,
  readBound,
  Zone,
  type Range,
  type RangeArgument,
} from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { DAY_WORDS, FUNCTIONS } from '@odsl/runtime/library';
import type { Value } from '@odsl/runtime/values';
import { spanOf, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { typeOf } from './expressions.js';

export function checkBounds<Result>(
  flow: Flow,
  node: ast.Expression,
  read: (now: number) => Result,
  isWhole = true,
): Result | undefined {
  const { result, error } = flow.attemptAt(node, () => read(flow.sandbox.call.host.now()));
  if (!error && isWhole) flow.notes?.ranges.set(node, read);
  return result;
}

/** Returns the range, if it is known. Its date rules count from an arbitrary day. */
export function checkRange(flow: Flow, node: ast.Expression): Range | undefined {
  const form =
    node.$type === 'Call' && node.callee.$type === 'Name' && isRangeForm(node.callee.name)
      ? node.callee.name
      : undefined;
  const callee = node.$type === 'Call' && node.callee.$type === 'Name' && !form ? node.callee : undefined;
  const hint =
    callee &&
    !flow.program.functions.has(callee.name) &&
    !FUNCTIONS.has(callee.name) &&
    !flow.program.isIncomplete &&
    didYouMean(callee.name, RANGE_FORMS);
  if (hint) {
    flow.report(
      spanOf(callee),
      new OdslError(RUNTIME_PROBLEMS.unknownFunction, `There is no range named ${callee.name}`, hint),
    );
    return undefined;
  }
  const nodes = form ? (node as ast.Call).arguments : [node];
  const values = nodes.map((each) =>
    each.$type === 'Name' && DAY_WORDS.includes(each.name) ? undefined : typeOf(flow, each).value,
  );
  const [first] = values;
  const isArgument = (value: Value | undefined): value is RangeArgument =>
    typeof value === 'string' || typeof value === 'number' || value instanceof Moment;
  if (values.every(isArgument)) {
    return checkBounds(flow, node, (now) =>
      !form && typeof first === 'string' ? parseRange(first, now) : rangeOf(form ?? 'within', values, now),
    );
  }
  nodes.forEach((each, at) => {
    const value = values[at];
    if (typeof value !== 'string' || form === 'last') return;
    checkBounds(
      flow,
      each,
      (now) => (at < (form === 'between' ? 2 : 1) ? readBound(value, () => now) : Zone.named(value)),
      false,
    );
  });
  return undefined;
}
