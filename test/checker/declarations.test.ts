import { FUNCTIONS } from '@odsl/runtime/library';
import { SeriesValue } from '@odsl/runtime/values';
import { expect, onTestFinished, test } from 'vitest';
import { signature, type FunctionDeclaration } from '../../packages/runtime/src/declarations/declaration.js';
import { calendar, givenDate, list, series, text } from '../../packages/runtime/src/declarations/parameters.js';
import { diagnosticsOf, expectDiagnosticsAsCommented } from '../support/checking.js';
import { execute } from '../support/execute.js';

// The checker knows a new built-in by what it declares, and never by its name or by those of its parameters.

function declare(name: string, ...signatures: FunctionDeclaration['signatures']) {
  const functions = FUNCTIONS as Map<string, FunctionDeclaration>;
  functions.set(name, { name, summary: '', example: ['', ''], signatures });
  onTestFinished(() => void functions.delete(name));
}

test('a parameter that is named calendar says nothing of the result', () => {
  const parameters = [
    series('series', ''),
    calendar('calendar', ''),
    givenDate('start', ''),
    list('values', ''),
  ] as const;
  declare(
    'SmartCopy',
    signature(parameters, 'TimeSeries', (input) => new SeriesValue(input.copy())),
  );
  const script = 'SmartCopy(TimeSeries("DAILY"), "BUSINESS", "2024-01-06", [1]).add("2024-01-06", 1)';
  expect(execute(script).error).toBeUndefined();
  expect(diagnosticsOf(script)).toEqual([]);
});

test('declared facts are checked under any names', () => {
  const [days, from, numbers] = [calendar('x', ''), givenDate('y', ''), list('z', '')] as const;
  const facts = { result: { is: 'series', calendar: days }, writes: { start: from, values: numbers } } as const;
  declare(
    'make',
    signature([days, from, numbers], 'TimeSeries', () => null, facts),
  );
  declare(
    'define',
    signature([text('x', '', 'formula')], 'Any', () => null),
  );
  expectDiagnosticsAsCommented(`
made = make("BUSINESS", "2024-01-06", [1]) //! error 9001 \`"2024-01-06"\`
made.add("2024-01-07", 1) //! error 9001 \`"2024-01-07"\`
define("BSE + 1") //! warning 2001 \`BSE\``);
});
