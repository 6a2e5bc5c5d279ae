import { MODEL_PROBLEMS } from '@odsl/model';
import { FUNCTION_GROUPS, MEMBERS, RUNTIME_PROBLEMS, SERVICES } from '@odsl/runtime';
import { STORE_PROBLEMS } from '@odsl/store';
import { SYNTAX_PROBLEMS } from '@odsl/syntax';
import { describe, expect, test } from 'vitest';
import { execute } from './support/execute.js';
import { CHECKER_PROBLEMS } from '@odsl/checker';
import { FORMAT_PROBLEMS } from '@odsl/formats';
import { REST_PROBLEMS } from '@odsl/rest-api/problems';

const functions = FUNCTION_GROUPS.flatMap((group) => group.functions);
const members = Object.values(MEMBERS).flatMap((each) => [...each.properties, ...each.methods]);
const problems = [SYNTAX_PROBLEMS, MODEL_PROBLEMS, STORE_PROBLEMS, FORMAT_PROBLEMS, RUNTIME_PROBLEMS].flatMap((each) =>
  Object.values(each),
);

describe('the example of each declaration', () => {
  test.each([...functions, ...members, ...SERVICES.values()])('$name', ({ name, example: [script, output] }) => {
    expect(script).toContain(name);
    expect(execute(script)).toEqual({ output, error: undefined });
  });

  test.each(problems.filter((each) => 'example' in each))('error $code', ({ code, example }) => {
    expect(execute(example).error?.code).toBe(code);
  });
});

test('no function name or error code is declared twice', () => {
  expect(new Set(functions.map(({ name }) => name)).size).toBe(functions.length);
  const codes = [...problems, ...Object.values(CHECKER_PROBLEMS), ...Object.values(REST_PROBLEMS)].map(
    ({ code }) => code,
  );
  expect(new Set(codes).size).toBe(codes.length);
});

test('syntax errors, and only they, have the codes 1000 to 1999', () => {
  expect(problems.filter(({ code }) => code >= 1000 && code < 2000)).toEqual(Object.values(SYNTAX_PROBLEMS));
});

describe('any values give a result or a script error, never an internal one', () => {
  const values = [
    ...[
      '0',
      '-1',
      '2.5',
      '1e300',
      'NaN',
      '9223372036854775807',
      'true',
      'null',
      '""',
      '"x"',
      '"DAILY"',
      '"2024-01-05"',
    ],
    ...[
      'Date("0001-01-01")',
      'Date("9999-12-31T23:59:59")',
      '1M',
      '1h',
      '[]',
      '[1, "a", null]',
      '{a: 1}',
      'Point(1, 2)',
    ],
    ...['Calendar("SPARSE")', 'Calendar("BUSINESS")', 'Calendar("HOURLY")', 'TimeSeries("DAILY")'],
    ...['TimeSeries("2024-01-05", "BUSINESS", [1, null, 3])', 'TimeSeries("2024-01-05", "SPARSE", "a")'],
    ...['TimeSeries("2024-01-05", "DAILY", 1)[0]', 'TimeSeries("2024-01-05", "DAILY", 1)[0].status'],
    ...[
      'Schedule("s").append(1, -5, 9223372036854775807)',
      'Lens("l", "", "x[-1]").addInput("x", Schedule("x"))',
      'Tau(1, 0, 1)',
    ],
    ...['Curve(CurveDate("2024-01-05", "#REOMB")).add("M01", 1)', 'CurveDate("9999-12-31", "#REOMB")', '"M01"'],
  ];
  const tryAll = (statement: string, variables: string) => {
    const loops = [...variables].map((name) => `for ${name} in values\n`).join('');
    const script = `values = [${values}]\nfunction attempt(${[...variables]})\n${statement}\nend
      on error ignore\n${loops}attempt(${[...variables]})\n${'next\n'.repeat(variables.length)}print "survived"`;
    expect(execute(script)).toEqual({ output: 'survived', error: undefined });
  };
  const arities = (signatures, hidden: number) =>
    [...new Set<number>(signatures.map((each) => each.parameters.length))].filter(
      (count) => count > 0 && count <= 3 && count >= hidden,
    );

  test.each(functions.flatMap(({ name, signatures }) => arities(signatures, 0).map((count) => [name, count] as const)))(
    '%s with %i',
    (name, count) => tryAll(`${name}(${[...'abc'.slice(0, count)]})`, 'abc'.slice(0, count)),
  );

  const methods = Object.values(MEMBERS).flatMap((each) => each.methods);
  test.each([
    ...new Set(methods.flatMap(({ name, signatures }) => arities(signatures, 1).map((count) => `${name} ${count}`))),
  ])('method %s', (key) => {
    const [name, count] = key.split(' ');
    tryAll(`a.${name}(${[...'abc'.slice(1, Number(count))]})`, 'abc'.slice(0, Number(count)));
  });

  test.each([...new Set(Object.values(MEMBERS).flatMap((each) => each.properties.map(({ name }) => name)))])(
    'property %s',
    (name) => tryAll(`x = json(a.${name})\na.${name} = b`, 'ab'),
  );

  test.each(['+', '-', '*', '/', '^', '==', '<', 'in', 'like', 'matches', '@'])('operator %s', (operator) =>
    tryAll(`x = String(a ${operator} b)`, 'ab'),
  );

  test('indexing', () => tryAll('x = a[b]\na[b] = c\na[b].value = c\nx = a[-b]', 'abc'));
});
