import { expect, test } from 'vitest';
import { parse, parseExpression } from '../src/index.js';

// « and » mark what the one error underlines.
test.each([
  ['x = 1 +«*» 2', 'Expected a value, but found `*`'],
  ['x = 1 «2»', 'Expected the end of the line, but found `2`'],
  ['x «=»\ny = 2', 'Expected a value, but found the end of the line'],
  ['x = 1 «+»\nprint x', 'Expected a value'],
  ['for i = 1 «until» 3\nnext', 'Expected `to`'],
  ['on error «skip»', 'Expected `ignore` or `exit`'],
  ['prnt «"a"»', 'Did you mean `print`'],
  ['Print «"a"»', 'Did you mean `print`'],
  ['x +«=» 1', 'x = x + y'],
  ['let «x» = 1', 'not declared'],
  ['x = new «Object»()', 'Leave out `new`'],
  ['if a «then»\nend', 'Remove it'],
  ['if a\nelse «if» b\nend', '`elseif`'],
  ['for i in a\nnext «i»', 'stands alone'],
  ['x = a\n«*» 2\ny = 1', 'end the line above with the operator'],
  ['x = aggregate ${a}\n  «mtach» b = 1\n  limit 1\nend', 'cannot start with `mtach`'],
  ['x = [1,«,» 2]', 'Expected a value'],
  ['x = 1«;»', 'one on each line'],
  ['x = 5 «%» 2', 'mod(x, y)'],
  ['x = 5 «–» 2', 'dash'],
  ['print «“it’»', 'curly quote'],
  ['print «"hello”»', 'curly quote ”'],
  ['x = a@-«5parsecs»', 'parsecs'],
  ['x = «2024M10»', 'period code'],
  ['x = 1\n«/* open»\ny = 2', 'never closed'],
  ['if a\n  x = «"one»\nend\ny = "two"\nz = "three"', 'closing quote'],
  ['x = f«(»1, 2\ny = 3', '`)`'],
  ['x = «[»1,\n  2\ny = 3', '`]`'],
  ['x = f(«[»1, 2)', '`]`'],
  ['x = (1«]»', 'Expected `)`'],
  ['«for» i = 1 to 3\n  print i', 'missing its `next`'],
  ['«for» i = 1 to 3\n  print i\nend', 'Change the `end` on line 3'],
  ['function f()\n  «if» a\n    print 1\nend\nfunction g()\nend', 'missing its `end`'],
  ['«function» f()\n  if a\n    print 1\n  end\nprint 2', 'missing its `end`'],
  ['if a\n«for» i in b\nprint i\nend', 'missing its `next`'],
  ['for i in b\n  «while» c\n    print i\nnext', 'missing its `end`'],
  ['if a\n  «if» b\n    print 1\n  else\n    print 2\nelse\n  print 3\nend', 'missing its `end`'],
  ['x = «find» ${a} where\n  b = 1', 'missing its `end`'],
  ['if a\n  print 1\n  «end»\n  print 2\nend', 'no block'],
  ['if a\nelse\n«elseif» b\nend', 'follows an `else`'],
  ['function f(a, «a»)\nend', 'twice'],
])('%j', (marked, words) => {
  const { problems } = parse(marked.replace(/[«»]/g, ''));
  expect(problems.map(({ span, message, hint }) => ({ ...span, text: `${message}. ${hint}` }))).toEqual([
    { start: marked.indexOf('«'), end: marked.indexOf('»') - 1, text: expect.stringContaining(words) },
  ]);
});

test('a bad line costs that line alone, and a bad header keeps its block', () => {
  const { tree, problems } = parse('a = 1 +* 2\nif b ==== c\n  d = )\n  e = 1\nend\n, f\nprint 2');
  expect(problems).toHaveLength(4);
  expect(tree.statements.map(({ $type }) => $type)).toEqual(['Assignment', 'If', 'Print']);
  expect(tree.statements[1]).toMatchObject({ branches: [{ statements: [{}, { target: { name: 'e' } }] }] });
});

test.each(['', '1 2', '1 +', 'a b c'])('the expression %j has one problem', (text) => {
  expect(parseExpression(text).problems).toHaveLength(1);
});

test('at most 100 problems are reported', () => {
  expect(parse('x = * 1\n'.repeat(500)).problems).toHaveLength(100);
});

test('the parser works again after it ran out of stack', () => {
  const deep = `x = ${'- '.repeat(1000)}1`;
  // Parsing from deeper and deeper in the stack is sure to overflow it at some point.
  const below = (depth: number) => (depth === 0 ? parse(deep) : { ...below(depth - 1) });
  let depth = 0;
  while (!below(depth).isOutOfStack) depth += 2000;
  expect(parse('print 1')).toMatchObject({ problems: [], tree: { statements: [{ $type: 'Print' }] } });
});

test('the parser works again after the stack ran out while it was being built', () => {
  const deep = `x = ${'- '.repeat(1000)}1`;
  // On the way back up from the end of the stack, each try fails a little later than the one before.
  const tryAtEachDepth = (depth: number): boolean => {
    try {
      if (tryAtEachDepth(depth + 1)) return true;
    } catch {
      // This is the end of the stack.
    }
    try {
      return depth % 400 === 0 && parse(deep).problems.length === 0;
    } catch {
      return false;
    }
  };
  expect(tryAtEachDepth(0)).toBe(true);
});
