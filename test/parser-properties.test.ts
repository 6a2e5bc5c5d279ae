import { parse } from '@odsl/syntax';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { casesOf, examplesOf, filesIn } from './support/corpus.js';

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

test('the parser survives scripts whose words are cut, moved and mixed', () => {
  const scripts = [...examples, ...cases].map((text) => text.replace(/\/\/.*/g, '').match(/\w+|\$\{|[^]/g) ?? []);
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.array(fc.constantFrom(...new Set(scripts.flat())), { maxLength: 3 }));
  fc.assert(
    fc.property(fc.constantFrom(...scripts), fc.array(edit, { minLength: 1, maxLength: 8 }), (script, edits) => {
      const words = [...script];
      for (const [at, cut, added] of edits)
        words.splice(at % (words.length + 1), cut, ...added.map((word) => ` ${word} `));
      expectSurvival(words.join(''));
    }),
    { numRuns: fc.readConfigureGlobal().numRuns! * 10 },
  );
});
