import { checkListLength } from '../../../../values/list.js';
import { asArray, asText, asWhole, Misuse, partsOf } from '../arguments.js';
import { areSame, isAbsent, isArray, isDocument, isTruthy, memberTest, order, unique, type Datum } from '../data.js';
import { named, positional, strict, unary, type Environment, type Operator, type Operators } from '../environment.js';
import { directionOf, sortBy } from '../sorting.js';

/** Calls `work` with the items of `input`, and with a function that binds an item to the variable named by `as`. */
function overItems(
  { input, as = 'this' }: { input: Datum; as?: Datum },
  environment: Environment,
  work: (items: readonly Datum[], on: (item: Datum) => Environment) => Datum,
): Datum {
  const items = environment.evaluate(input);
  return isAbsent(items) ? null : work(asArray(items), (item) => environment.with([[asText(as), item]]));
}

const map: Operator = (spec, environment) => {
  const parts = partsOf(spec, ['input', 'as?', 'in']);
  return overItems(parts, environment, (items, on) => items.map((item) => on(item).evaluate(parts.in)));
};

const filter: Operator = (spec, environment) => {
  const parts = partsOf(spec, ['input', 'as?', 'cond', 'limit?']);
  const limit = environment.evaluate(parts.limit);
  return overItems(parts, environment, (items, on) =>
    items
      .filter((item) => isTruthy(on(item).evaluate(parts.cond)))
      .slice(0, isAbsent(limit) ? undefined : asWhole(limit, 1)),
  );
};

const reduce: Operator = (spec, environment) => {
  const parts = partsOf(spec, ['input', 'initialValue', 'in']);
  return overItems(parts, environment, (items, on) =>
    items.reduce(
      (value, item) =>
        on(item)
          .with([['value', value]])
          .evaluate(parts.in),
      environment.evaluate(parts.initialValue),
    ),
  );
};

function range([start, end, step = 1]: Datum[]): Datum {
  const [first, stride] = [asWhole(start), asWhole(step)];
  if (stride === 0) throw new Misuse('cannot step by 0');
  const length = Math.max(0, Math.ceil((asWhole(end) - first) / stride));
  checkListLength(length);
  return Array.from({ length }, (_, at) => first + at * stride);
}

function slice([list, first, count]: Datum[]): Datum {
  const [items, number] = [asArray(list), asWhole(first)];
  if (count !== undefined) return items.slice(number).slice(0, asWhole(count, 1));
  return number < 0 ? items.slice(number) : items.slice(0, number);
}

function indexOf([list, item, start, end]: Datum[]): Datum {
  if (isAbsent(list)) return null;
  const [from, to] = [asWhole(start ?? 0, 0), isAbsent(end) ? Infinity : asWhole(end, 0)];
  return asArray(list).findIndex((each, at) => at >= from && at < to && areSame(each, item));
}

const zip = named(['inputs', 'useLongestLength?', 'defaults?'], ({ inputs, useLongestLength, defaults }) => {
  if (isAbsent(inputs) || asArray(inputs).some(isAbsent)) return null;
  const [lists, fillers] = [asArray(inputs).map(asArray), asArray(defaults ?? [])];
  if (fillers.length > 0 && (useLongestLength !== true || fillers.length !== lists.length))
    throw new Misuse('takes a default for each input, and only with useLongestLength=true');
  const lengths = lists.length > 0 ? lists.map(({ length }) => length) : [0];
  return Array.from({ length: (useLongestLength === true ? Math.max : Math.min)(...lengths) }, (_, at) =>
    lists.map((list, which) => (at < list.length ? list[at] : fillers[which]) ?? null),
  );
});

const sortArray = named(['input', 'sortBy'], ({ input, sortBy: by }, { context }) => {
  if (isAbsent(input)) return null;
  if (isDocument(by)) return sortBy(asArray(input), by, context);
  const direction = directionOf(by);
  return asArray(input).toSorted((a, b) => order(a, b) * direction);
});

const isSubset = (items: Datum, all: Datum): boolean => asArray(items).every(memberTest(asArray(all)));

export const LIST_OPERATORS: Operators = {
  map,
  filter,
  reduce,
  zip,
  sortArray,
  size: unary((list) => asArray(list).length),
  isArray: positional(1, 1, ([datum]) => isArray(datum)),
  arrayElemAt: strict(2, 2, ([list, index]) => asArray(list).at(asWhole(index))),
  concatArrays: strict(0, Infinity, (lists) => lists.flatMap(asArray)),
  reverseArray: unary((list) => asArray(list).toReversed()),
  range: positional(2, 3, range),
  slice: strict(2, 3, slice),
  indexOfArray: positional(2, 4, indexOf),
  allElementsTrue: positional(1, 1, ([list]) => asArray(list).every(isTruthy)),
  anyElementTrue: positional(1, 1, ([list]) => asArray(list).some(isTruthy)),
  setUnion: strict(0, Infinity, (lists) => unique(lists.flatMap(asArray))),
  setIntersection: strict(0, Infinity, ([first = [], ...others]) =>
    others.reduce<Datum[]>((kept, list) => kept.filter(memberTest(asArray(list))), unique(asArray(first))),
  ),
  setDifference: strict(2, 2, ([list, other]) => {
    const isInOther = memberTest(asArray(other));
    return unique(asArray(list)).filter((item) => !isInOther(item));
  }),
  setIsSubset: positional(2, 2, ([items, all]) => isSubset(items, all)),
  setEquals: positional(2, Infinity, ([first, ...others]) =>
    others.every((other) => isSubset(first, other) && isSubset(other, first)),
  ),
};
