import { readFileSync } from 'node:fs';
import { AstUtils, GrammarAST } from 'langium';
import { describe, expect, test } from 'vitest';
import { OdslAstReflection } from '../src/generated/ast.js';
import { OdslGrammar } from '../src/generated/grammar.js';
import { findRegions, parse, parseExpression, spanOf, walk } from '../src/index.js';

function kindsOf(text: string) {
  const { tree, problems } = parse(text);
  expect(problems).toEqual([]);
  return tree.statements.map((statement) => statement.$type).join(' ');
}

test('every kind of node is made by the sample of forms', () => {
  const { tree, problems } = parse(
    readFileSync(new URL('every-form.odsl', import.meta.url), 'utf8') +
      'function f(byref a)\nwhile true ? a@-1h : a[0]\nfor i in a\nprint i\nthrow 1\nnext\nend\nend',
  );
  expect(problems).toEqual([]);
  const made = new Set<string>();
  walk(tree, (node) => !!made.add(node.$type));
  const reflection = new OdslAstReflection();
  const concrete = reflection.getAllTypes().filter((type) => reflection.getAllSubTypes(type).length === 1);
  expect(concrete.filter((type) => !made.has(type))).toEqual([]);
});

describe('a keyword is only one where the grammar needs it', () => {
  const keywords = AstUtils.streamAllContents(OdslGrammar()).filter(GrammarAST.isKeyword);
  const words = new Set(keywords.map(({ value }) => value).filter((word) => /^\w/.test(word)));

  test.each([...words])('%s as a property', (word) => {
    expect(kindsOf(`o.${word} = o.${word}\nprint o.${word}\nx = {${word}: 1}`)).toBe('Assignment Print Assignment');
  });

  test.each([...words].filter((word) => !['true', 'false', 'null', 'not', 'and', 'or', 'as', 'where'].includes(word)))(
    '%s as a variable',
    (word) => {
      const lines = [`${word} = 1`, `${word}.a = ${word}`, `${word}[0] = f(${word}) + ${word}`, `${word}.add(1)`];
      const blocks = `if ${word}\nx = ${word}\nend\nfor i = ${word} to ${word}\nprint ${word}\nnext\nfor ${word} in ${word}\nnext`;
      expect(kindsOf(`${lines.join('\n')}\n${blocks}`)).toBe('Assignment Assignment Assignment Call If For For');
    },
  );

  test.each([
    ['print(1)', 'Print'],
    ['print -1', 'Print'],
    ['print [1] = x', 'Print'],
    ['if(a) = 1\nend', 'If'],
    ['log(1)', 'Call'],
    ['log info matches\nx = 1', 'Log Assignment'],
    ['range - 1', 'Binary'],
    ['x = action in ["a"]', 'Assignment'],
    ['x = api - key', 'Assignment'],
  ])('%j', (text, kinds) => {
    expect(kindsOf(text)).toBe(kinds);
  });
});

test.each([
  ['x = 1 +\n2', 'Assignment'],
  ['x = a\n-b', 'Assignment Signed'],
  ['x = a and\nb\ny = a\n  or b', 'Assignment Assignment'],
  ['x = a ?\n1 :\n2', 'Assignment'],
  ['x =\n    1', 'Assignment'],
  ['x = [\n1, // one\n\n2,\n]', 'Assignment'],
  ['x = f\n(1)', 'Assignment Parenthesized'],
  ['x = "a\nb"\n#\n#NAME = 1 # note', 'Assignment Assignment'],
  ['if a\nx = find ${b} where c\nend', 'If'],
  ['if a\nx = find ${b} where\nc = 1\nend\nend', 'If'],
  ['\n/* only */ // comments', ''],
])('where a statement ends: %j', (text, kinds) => {
  expect(kindsOf(text)).toBe(kinds);
});

test('each node has the span of its own text', () => {
  const text = '-(a) + b.c(1)[2] * 3';
  const spans: string[] = [];
  walk(parseExpression(text).tree, (node) => !!spans.push(text.slice(spanOf(node).start, spanOf(node).end)));
  expect(spans.sort()).toEqual(
    [text, '-(a)', '(a)', 'a', 'b.c(1)[2] * 3', 'b.c(1)[2]', 'b.c(1)', 'b.c', 'b', '1', '2', '3'].sort(),
  );
});

test('a region marker in a string is text', () => {
  const text = 'x = "\n//#region no\n"\n// #region yes\n';
  expect(findRegions(text, parse(text).comments).map(({ name }) => name)).toEqual(['yes']);
});
