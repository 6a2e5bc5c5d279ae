import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, parse, scan } from '@odsl/syntax';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, odsl, succeeded } from '../support/command.js';
import { casesOf, filesIn } from '../support/corpus.js';
import { execute } from '../support/execute.js';

test('it indents blocks and spaces operators, and keeps comments, strings and line breaks', () => {
  const before = `

/**
     * Doc
*/
function f( a ,byref b )
if a>1 and !b   // why
x=[1,-2 ,
{k:a?1:2},
]
      // last
elseif a
\tprint "a  +b
  c"+
   -a^2


else
for i=1 to 3 step -1
append s -1 (i+1) 5
next
end
  end`;
  expect(format(before)).toBe(`/**
 * Doc
 */
function f(a, byref b)
    if a > 1 and !b   // why
        x = [1, -2,
            {k: a ? 1 : 2},
        ]
        // last
    elseif a
        print "a  +b
  c" +
            -a ^ 2

    else
        for i = 1 to 3 step -1
            append s -1 (i + 1) 5
        next
    end
end
`);
});

test('however a script is spaced, it keeps its words and what it does, and a second pass changes nothing', () => {
  const scripts = [
    ...filesIn('test/scripts', '.odsl').flatMap(({ text }) => casesOf(text).map(({ script }) => script)),
    ...filesIn('packages/syntax/test', '.odsl').map(({ text }) => text),
  ];
  const wordsOf = (text: string) => scan(text).map(({ start, end }) => text.slice(start, end).trimEnd());
  const property = fc.property(
    fc.constantFrom(...scripts),
    fc.infiniteStream(fc.constantFrom(' ', ' ', ' ', ' ', ' ', '  ', '\t', ' /* c */ ')),
    fc.boolean(),
    (script, gaps, isWindows) => {
      const text = script
        .replace(/"[^"]*"|'[^']*'|\/\/.*|( +)/g, (all, gap) => (gap ? gaps.next().value : all))
        .replaceAll('\n', isWindows ? '\r\n' : '\n');
      fc.pre(parse(text).problems.length === 0);
      const formatted = format(text)!;
      expect(wordsOf(formatted)).toEqual(wordsOf(text));
      expect(formatted).not.toMatch(/^\t/m);
      expect(format(formatted)).toBe(formatted);
      const outcome = (each: string) =>
        (({ output, error }) => [output.replace(/\s+/g, ' '), error?.code])(execute(each));
      if (!/random|uid|Lens/.test(text)) expect(outcome(formatted)).toEqual(outcome(text));
    },
  );
  fc.assert(property);
});

test('odsl format rewrites files in their own encoding, and --check only tells', () => {
  const encodings = {
    'wide.odsl': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'marked.odsl': (text) => Buffer.from(`\ufeff${text}`),
    'old.odsl': (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
  };
  const cwd = folderWith(
    Object.fromEntries(Object.entries(encodings).map(([name, encode]) => [name, encode('x="é€"\r\n')])),
  );
  expect(odsl(['format', '--check', 'old.odsl'], { cwd })).toEqual({
    status: 1,
    stdout: 'Would format old.odsl\n',
    stderr: '',
  });
  expect(odsl(['format', '.'], { cwd }).status).toBe(0);
  for (const [name, encode] of Object.entries(encodings))
    expect(readFileSync(join(cwd, name))).toEqual(encode('x = "é€"\r\n'));
  expect(odsl(['format', '--check', '.'], { cwd })).toEqual(succeeded('Nothing to change in 3 files.\n'));
  expect(odsl(['format', '-'], { input: 'x=1' })).toEqual(succeeded('x = 1\n'));
});

test('a script with a syntax error is left as it is', () => {
  const cwd = folderWith({ 'a.odsl': 'if x\nx=1' });
  expect(odsl(['format', 'a.odsl'], { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining('[1008]') });
  expect(readFileSync(join(cwd, 'a.odsl'), 'utf8')).toBe('if x\nx=1');
});
