import { FUNCTIONS, MEMBERS, type Signature } from '@odsl/runtime/library';
import { kindOf, ObjectValue, type Kind, type Value } from '@odsl/runtime/values';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS, watched } from './fuzzing.js';
import { Trials } from './trials.js';
import { DEFINITIONS, VALUES } from './values.js';

/** Some results have millions of points, which would only take time to print. */
const SHORTENED = `function short(x)
  if typeOf(x) == "TimeSeries"
    return x.last(50)
  end
  return typeOf(x) == "List" and x.size > 50 ? x.subList(0, 50) : x
end`;
const ALL = VALUES.map((_, at) => at);
const LONG = 'fill(TimeSeries("2000-01-01", "DAILY", 1).add("2012-01-01", 9000), "linear")';
const trials = new Trials(
  `${DEFINITIONS}\n${SHORTENED}\nlong = ${LONG}\n${VALUES.map((each, at) => `v${at} = ${each}`).join('\n')}`,
);
const valueAt = (at: number) => trials.session.global(`v${at}`) as Value;
const ofKind = (kind: Kind) => ALL.filter((at) => kindOf(valueAt(at)) === kind);

const atFirst = ALL.map((at) => trials.run(`print json(v${at})`).output);

/** Runs a statement on some of the values, which it knows as a, b, c and so on. */
function attempt(statement: string, chosen: readonly number[]) {
  const given = (spell: (at: number) => string) => chosen.map((at, place) => `${'abcdefghij'[place]} = ${spell(at)}`);
  const about = [statement, ...given((at) => VALUES[at])].join('\n');
  for (const assignment of given((at) => `v${at}`)) trials.run(assignment, about);
  const outcome = trials.run(statement, about);
  for (const at of chosen)
    if (typeof valueAt(at) === 'object' && trials.run(`print json(v${at})`, about).output !== atFirst[at]) {
      trials.run(`v${at} = ${VALUES[at]}`, about);
      expect.fail(`A copy of ${VALUES[at]} was changed`);
    }
  return outcome;
}

/** All ways to take one of each, or some if there are many. */
function combinations(choices: number[][], most = RUNS / 2): number[][] {
  return choices.reduce((count, each) => count * each.length, 1) <= most
    ? choices.reduce<number[][]>((all, each) => all.flatMap((start) => each.map((at) => [...start, at])), [[]])
    : fc.sample(fc.noBias(fc.tuple(...choices.map((each) => fc.constantFrom(...each)))), most);
}

/** The checker believes a declared type, so a wrong one would be a false error in the editor. */
function expectDeclared(types: readonly string[]) {
  const result = trials.session.global('r') as Value;
  const kind = kindOf(result);
  const fits = (type: string) => ['Any', 'Scalar', 'same as data', kind].includes(type.replace(/<.*/, ''));
  const isObject = types.includes('Object') && result instanceof ObjectValue;
  if (kind !== 'Null' && !Number.isNaN(result) && !isObject && !types.some(fits))
    expect.fail(`It gives a ${kind}, not ${types.join(' or ')}`);
}

/** Arithmetic takes over the memory of a long series that is dropped, and no result may still be reading it. */
function expectOwnMemory(expression: string, chosen: number[], place: number) {
  const name = 'abcdefghij'[place];
  const { output, error } = attempt(
    `${name} = long * 1\nr = ${expression}\nprint "|" + json(short(r))\n${name} = 0\nx = long * 7\ny = long * 8\nprint "|" + json(short(r))`,
    chosen,
  );
  const [, before, after] = output.split('|');
  if (!error && before !== after) expect.fail('The result changes when its argument is dropped');
}

function sweep(expression: string, signature: Signature, all: readonly Signature[], receivers?: number[]) {
  const choices = signature.parameters.map(
    ({ type }, place) => (place === 0 && receivers) || ALL.filter((at) => type.accepts(valueAt(at))),
  );
  expect(
    choices.map(({ length }) => length),
    'the values that each parameter takes',
  ).not.toContain(0);
  const untried = new Set(choices.keys());
  for (const chosen of [
    ...combinations(choices),
    ...combinations(
      choices.map(() => ALL),
      RUNS / 20,
    ),
  ]) {
    const { error } = attempt(`r = ${expression}\nprint short(r)\nprint json(short(r))`, chosen);
    if (error || !chosen.every((at, place) => choices[place].includes(at))) continue;
    const fitting = all.filter(
      ({ parameters }) =>
        parameters.length === chosen.length &&
        parameters.every(({ type }, place) => type.accepts(valueAt(chosen[place]))),
    );
    expectDeclared([fitting[0].returns]);
    for (const place of untried)
      if (kindOf(valueAt(chosen[place])) === 'TimeSeries' && untried.delete(place))
        expectOwnMemory(expression, chosen, place);
  }
}

const namesFor = ({ parameters }: Signature) => [...'abcdefghij'.slice(0, parameters.length)];

test('there is a value of every kind', () => {
  expect(Object.keys(MEMBERS).filter((kind) => ofKind(kind as Kind).length === 0)).toEqual([]);
});

test.each([...FUNCTIONS.values()])(
  '$name',
  watched(({ name, signatures }) => {
    for (const each of signatures) sweep(`${name}(${namesFor(each)})`, each, signatures);
  }),
);

const members = Object.entries(MEMBERS).map(([kind, own]) => ({ ...own, kind: kind as Kind }));

test.each(members.flatMap(({ kind, methods }) => methods.map((each) => ({ kind, ...each }))))(
  '$kind, method $name',
  watched(({ kind, name, signatures }) => {
    for (const each of signatures) sweep(`a.${name}(${namesFor(each).slice(1)})`, each, signatures, ofKind(kind));
  }),
);

test.each(members.flatMap(({ kind, properties }) => properties.map((each) => ({ kind, ...each }))))(
  '$kind, property $name',
  watched(({ kind, name, type, set }) => {
    for (const at of ofKind(kind)) {
      const { error } = attempt(`r = a.${name}\nprint json(r)`, [at]);
      if (!error) expectDeclared([type]);
    }
    if (kind === 'TimeSeries') expectOwnMemory(`a.${name}`, [0], 0);
    for (const chosen of combinations([ofKind(kind), ALL], set ? RUNS / 2 : 3))
      attempt(`a.${name} = b\nprint json(a)`, chosen);
  }),
);

const OPERATORS = ['+', '-', '*', '/', '^', '==', '<', 'in', 'like', 'matches', '@'];

test.each([
  ...OPERATORS.map((operator) => `print a ${operator} b`),
  'print -a',
  'print a[b]',
  'print a[-b]',
  'a[b] = c\nprint a',
  'a[b].value = c\nprint a',
  'print a(b)',
  'for each in a\nprint each.value\neach.value = b\nnext',
  'save {id: "A", V: a}\nprint ${object:"A"}.V',
  'print find a where a == b',
  'print ${data:a} for b',
])(
  '%s',
  watched((statement) => {
    for (const chosen of combinations([ALL, ALL, ALL], RUNS * 3)) attempt(statement, chosen);
  }),
);
