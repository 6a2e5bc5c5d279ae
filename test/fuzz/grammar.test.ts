import { parse } from '@odsl/syntax';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { casesOf, examplesOf, filesIn } from '../support/corpus.js';
import { execute } from '../support/execute.js';
import { expectSound, mutated, RUNS, trying, watched } from './fuzzing.js';

const examples = [
  ...filesIn('examples', '.odsl').map(({ text }) => text),
  ...filesIn('packages/syntax/test', '.odsl').flatMap(({ text }) => text.split('\n\n')),
  ...filesIn('docs', '.md').flatMap(({ text }) => examplesOf(text)),
];
const cases = filesIn('test/scripts', '.odsl').flatMap(({ text }) => casesOf(text).map(({ script }) => script));

function expectSurvival(text: string) {
  const { tree, problems } = parse(text);
  const isSound = ({ code, message, hint, span }) =>
    code >= 1000 &&
    code < 2000 &&
    hint &&
    !/token|Expecting|undefined|\b(NL|ID|EOF|ASSIGN)\b/.test(message.replace(/`.*`/, '')) &&
    span.start >= 0 &&
    span.start <= span.end &&
    span.end <= text.length;
  if (tree.$type !== 'Script' || !problems.every(isSound)) expect.fail(`${text}\n${JSON.stringify(problems)}`);
}

test('the parser survives every prefix of every example', () => {
  expect(examples.length).toBeGreaterThan(8);
  for (const text of examples) for (let end = 0; end <= text.length; end++) expectSurvival(text.slice(0, end));
});

const mixed = (odd: string[]) =>
  mutated(
    [...examples, ...cases].map((text) => text.replace(/\/\/.*/g, '')),
    /"[^"\n]*"|\w+|\$\{|[^]/g,
    odd,
    ' ',
  );

test('the parser survives scripts whose words are cut, moved and mixed', () => {
  fc.assert(
    fc.property(mixed(['"', "'", '`', '/*', '\0', '\ud800', '\r', '(', '[', '{', '}', 'end', '\n']), expectSurvival),
    { numRuns: RUNS * 10 },
  );
});

test(
  'the interpreter survives those that parse',
  watched(() => {
    const scripts = fc
      .sample(mixed(['null', '-1', '0', '""', '[]', '{}', 'NaN']), RUNS * 20)
      .filter((text) => parse(text).problems.length === 0);
    expect(scripts.length).toBeGreaterThan(RUNS);
    for (const script of scripts) {
      const { output, error } = execute(trying(script));
      expectSound(output + (error?.text ?? ''), script);
    }
  }),
);
