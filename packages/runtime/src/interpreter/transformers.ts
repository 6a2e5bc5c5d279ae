import { didYouMean, merge } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { newObject, setChecked, withDefaults } from '../declared-types/objects.js';
import { Failure } from '../failure.js';
import { toText } from '../printing/text.js';
import { problem, RUNTIME_LIMITS } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { EventValue } from '../values/event.js';
import { checkListLength, ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { RowValue } from '../values/row.js';
import { SeriesValue } from '../values/series.js';
import { TransformerValue } from '../values/structures.js';
import { describe, kindOf, unwrap, type Value } from '../values/value.js';
import { compileTypeName, withIdAndDescription } from './declared-types.js';
import { compileExpression } from './expressions.js';
import type { Evaluate, Frame } from './frame.js';
import { compileCondition } from './logic.js';
import { assignedIn, compileOuter, ObjectBlock } from './object-blocks.js';
import { nameOf } from './operands.js';
import { Scope } from './scope.js';
import type { Session } from './session.js';
import { compileBlock } from './statements.js';

export const compileTransformer =
  (node: ast.Transform, { source }: Scope): Evaluate =>
  () =>
    withIdAndDescription(new TransformerValue(node, source), node, source);

const wordOf = (node: ast.Expression): string => (node.$type === 'StringLiteral' ? node.value : (nameOf(node) ?? ''));
const isBranch = (value: Value | undefined): value is ObjectValue | ListValue =>
  value instanceof ObjectValue || value instanceof ListValue;

/**
 * Finds the elements for `create with`: the innermost values under a property in `names`, or the objects that have a
 * plain (not object or list) property in `names`. Each element inherits the plain properties of the objects that
 * enclose it, except those in `cleared`.
 */
function elementsOf(input: Value, names: readonly string[], cleared: readonly string[]): Value[] {
  const found: Value[] = [];
  const seenNames = new Set<string>();
  const visit = (value: Value, isNamed: boolean, around: ReadonlyMap<string, Value>): void => {
    if (value instanceof ListValue) for (const item of value) visit(item, isNamed, around);
    else if (!(value instanceof ObjectValue)) found.push(...(isNamed ? [value] : []));
    else {
      const entries = value.propertyNames().map((name) => [name, value.property(name) ?? null] as const);
      const inner = new Map([
        ...around,
        ...entries.filter(([name, part]) => !isBranch(part) && !cleared.includes(name) && !/^_?id$/.test(name)),
      ]);
      const before = found.length;
      let holdsMore = false;
      for (const [name, part] of entries) {
        seenNames.add(name);
        holdsMore ||= names.includes(name) && isBranch(part);
        if (isBranch(part)) visit(part, names.includes(name), inner);
      }
      const hasColumn = names.some((name) => value.property(name) !== undefined && seenNames.add(name));
      if (found.length > before || holdsMore || !(isNamed || hasColumn)) return;
      const element = around.size === 0 ? value : value.clone();
      for (const [name, part] of around) if (element.property(name) === undefined) element.setProperty(name, part);
      found.push(element);
    }
  };
  visit(input, false, new Map());
  if (seenNames.size === 0 || names.some((name) => seenNames.has(name))) return found;
  throw problem(
    'badValue',
    `The input has no property ${names.join(' or ')}`,
    didYouMean(names[0] ?? '', seenNames) ?? 'Print the input, and name what holds its elements.',
  );
}

/**
 * Merges a property of two elements that have the same key. Series, curves and events accumulate. Any other value
 * replaces the earlier one.
 */
function mergeValues(before: Value | undefined, next: Value): Value {
  if (before instanceof SeriesValue && next instanceof SeriesValue) {
    if (!before.series.calendar.equals(next.series.calendar))
      throw problem(
        'badValue',
        'Two elements of one key have series on different calendars',
        'Give them one calendar.',
      );
    const own = before.holders > 1 ? before.clone() : before;
    const { series } = next;
    const isOnePoint = series.length === 1 && !Number.isNaN(series.valueAt(0));
    if (isOnePoint) own.series.write(series.axis.timeAt(0), [series.valueAt(0)], series.statusAt(0));
    else own.series = merge(own.series, series, 'other');
    return own;
  }
  const itemsOf = (value: Value | undefined): Value[] =>
    value instanceof ListValue ? [...value] : value === undefined ? [] : [value];
  const all = [...itemsOf(before), ...itemsOf(next)];
  if (all.length > 1 && all.every((each) => each instanceof EventValue)) return ListValue.of(all);
  if (!(next instanceof CurveValue) || !all.every((each) => each instanceof CurveValue)) return next;
  const same = all.find((each) => each !== next && each.ondate.day === next.ondate.day);
  const curves = same
    ? all
        .slice(0, -1)
        .map((each) =>
          each === same ? next.contracts.reduce((curve, contract) => curve.put(contract), same.clone()) : each,
        )
    : all;
  return curves.length === 1 ? (curves[0] as CurveValue) : ListValue.of(curves);
}

export function runTransformer({ node, source }: TransformerValue, input: Value, session: Session): Value {
  if (!isBranch(input))
    throw problem(
      'wrongType',
      `A transformer cannot run on ${describe(input)}`,
      'Give it an object or a list, as a reader gives them.',
    );
  if (session.callDepth >= RUNTIME_LIMITS.nestedCalls)
    throw problem('tooManyCalls', 'Transformers nest too deeply', 'Check that it stops running itself.');
  const around = new Scope(session, source, []);
  const options = node.members.filter((member) => member.$type === 'TransformOption');
  const [create, unique] = (['create', 'unique'] as const).map((word) => options.find(({ option }) => option === word));
  const into = wordOf(node.type).toLowerCase();
  const type = into === 'object' || into === 'rows' ? undefined : compileTypeName(node.type, around)(session.globals);
  const items = create
    ? around.site(create).attempt(() => elementsOf(input, create.values.map(wordOf), create.cleared.map(wordOf)))
    : input instanceof ListValue
      ? [...input]
      : [input];

  const assigned = assignedIn(node.members);
  const own = [...new Set([node.variable.name, wordOf(node.input), 'input'])];
  const block = new ObjectBlock(session, source, node.members, 'transformer', own, (name) => assigned.has(name));
  // Errors are dealt with below, where they are logged too.
  const ignoresErrors = node.members.some((member) => member.$type === 'OnError' && member.action === 'ignore');
  const key = unique?.key;
  const keyOf = key && compileExpression(key.value ?? key.name, block.scope);
  let [object, identity]: [ObjectValue, Value | undefined] = [new ObjectValue(), undefined];

  /**
   * Compiles one step, which returns true to drop the element. An `ignore` above the body runs before the `unique` key
   * is evaluated, since it may be there to guard the key.
   */
  const stepOf = (member: ast.TransformMember): ((frame: Frame) => boolean) => {
    if (member.$type !== 'TransformOption') return compileBlock([member], block.scope);
    if (member.option === 'ignore')
      return (
        (conditions) =>
        (frame): boolean =>
          conditions.some((holds) => holds(frame))
      )(member.values.map((each) => compileCondition(each, block.scope)));
    return (frame) =>
      block.scope.site(member).attempt(() => {
        identity = unwrap(keyOf?.(frame) ?? null);
        if (identity === null || Number.isNaN(identity))
          throw problem(
            'badValue',
            'The key of an element is missing',
            'Check its spelling, or pass over such elements with `ignore`.',
          );
        setChecked(object, wordOf(key?.name as ast.Expression), identity, session);
        return false;
      });
  };
  const members = node.members.filter((member) => member !== create && member !== unique && member.$type !== 'OnError');
  const firstOfBody = members.findIndex((member) => member.$type !== 'TransformOption');
  const ordered = unique ? members.toSpliced(firstOfBody < 0 ? members.length : firstOfBody, 0, unique) : members;
  const steps = ordered.map((member) => ({ run: stepOf(member), isOption: member.$type === 'TransformOption' }));
  const outer = compileOuter(node, around)(session.globals);

  const drops = (frame: Frame): boolean =>
    steps.some(({ run, isOption }) => {
      try {
        return run(frame);
      } catch (error) {
        if (!ignoresErrors || !(error instanceof Failure) || error.problem.isFatal) throw error;
        session.host.log(
          'warn',
          `${source.name}:${error.location.source.positionAt(error.location.span.start).line}: [${error.code}] ${error.message}`,
        );
        return isOption;
      }
    });

  const results = new Map<unknown, ObjectValue>();
  session.callDepth++;
  try {
    for (const item of items) {
      object = into === 'rows' ? new RowValue() : newObject(type);
      if (
        drops(
          block.enter(
            () => object,
            own.map((name) => (name === node.variable.name ? item : input)),
            outer,
          ),
        )
      )
        continue;
      const given = identity as Value | undefined;
      const id =
        given === undefined
          ? object
          : `${kindOf(given)} ${typeof given === 'object' ? toText(given, session.settings.rounding) : String(given)}`;
      const earlier = results.get(id);
      if (!earlier) checkListLength(results.set(id, object).size);
      else
        for (const name of object.propertyNames())
          earlier.setProperty(name, mergeValues(earlier.property(name), object.property(name) ?? null));
    }
  } finally {
    session.callDepth--;
  }
  return ListValue.of([...results.values()].map((each) => withDefaults(each, session)));
}
