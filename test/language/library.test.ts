import { FORMAT_PROBLEMS } from '@odsl/formats';
import { MODEL_PROBLEMS } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { FUNCTION_GROUPS, MEMBERS, SERVICES } from '@odsl/runtime/library';
import { STORE_PROBLEMS } from '@odsl/store';
import { SYNTAX_PROBLEMS } from '@odsl/syntax';
import { describe, expect, test } from 'vitest';
import { PROBLEM_KINDS } from '../../scripts/problem-kinds.js';
import { execute } from '../support/execute.js';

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
  const codes = PROBLEM_KINDS.map(({ code }) => code);
  expect(new Set(codes).size).toBe(codes.length);
});

test('syntax errors, and only they, have the codes 1000 to 1999', () => {
  expect(problems.filter(({ code }) => code >= 1000 && code < 2000)).toEqual(Object.values(SYNTAX_PROBLEMS));
});

describe('each signature', () => {
  const signatures = [...functions, ...Object.values(MEMBERS).flatMap(({ methods }) => methods)].flatMap(
    ({ name, signatures }) => signatures.map((signature) => ({ name, ...signature })),
  );

  test('has a sentence for each parameter', () => {
    const unclear = signatures.flatMap(({ name, parameters }) =>
      parameters.filter(({ summary }) => !/^[A-Z`\d].{6,}\.$/.test(summary)).map((each) => `${name} ${each.name}`),
    );
    expect(unclear).toEqual([]);
  });

  test('states facts about its own parameters only', () => {
    for (const { name, parameters, result, writes, startsOn, preconditions = [] } of signatures) {
      const named = [
        ...[result, writes, startsOn].flatMap((fact) => Object.values(fact ?? {})),
        ...preconditions.flatMap((each) => each.parameters),
      ];
      expect(parameters, name).toEqual(expect.arrayContaining(named.filter((each) => typeof each === 'object')));
    }
  });

  test('that writes to a series says which calendar that has', () => {
    expect(signatures.filter(({ writes, result }) => writes && !result)).toEqual([]);
  });
});
