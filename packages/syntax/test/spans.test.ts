import { expect, test } from 'vitest';
import { parse, spanOf, walk } from '../src/index.js';

// The parser gives nodes their spans through private parts of Langium, whose types cannot show every change.

/** Each node that covers some text, in the order of the text. */
function nodesOf(text: string) {
  const found: string[] = [];
  walk(parse(text).tree, (node) => {
    const { start, end } = spanOf(node);
    if (node.$type !== 'Script' && end > start) found.push(`${node.$type} ${text.slice(start, end)}`);
    return true;
  });
  return found;
}

test.each([
  ['a.b[1](c)', ['Call a.b[1](c)', 'Index a.b[1]', 'Member a.b', 'Name a', 'NumberLiteral 1', 'Name c']],
  [
    'x = 1 + b * 3',
    [
      'Assignment x = 1 + b * 3',
      'Name x',
      'Binary 1 + b * 3',
      'NumberLiteral 1',
      'Binary b * 3',
      'Name b',
      'NumberLiteral 3',
    ],
  ],
  ['print a ? b : c // d', ['Print print a ? b : c', 'Conditional a ? b : c', 'Name a', 'Name b', 'Name c']],
])('the nodes of %j', (text, nodes) => expect(nodesOf(text).sort()).toEqual(nodes.sort()));

test.each([
  ['x = a.\nprint 2', ['Assignment x = a.', 'Name x', 'Member a.', 'Name a', 'Print print 2', 'NumberLiteral 2']],
  // A statement reaches to the end of its line, though its parts stop at the mistake.
  ['print f(a b)\ny', ['Print print f(a b)', 'Call f(a', 'Name f', 'Name a', 'Name y']],
  ['x =\ny = 1', ['Assignment x =', 'Name x', 'Assignment y = 1', 'Name y', 'NumberLiteral 1']],
  // A block that lacks its end reaches to its last statement.
  ['while a\n  print b\n', ['While while a\n  print b', 'Name a', 'Print print b', 'Name b']],
])('a faulty line keeps the spans of its sound parts: %j', (text, nodes) => {
  expect(nodesOf(text).sort()).toEqual(nodes.sort());
});

test.each([
  ['a = 1\n«b = 2 +* 3»\nc = 4'],
  ['«if a ==== b»\n  print 1\nend'],
  ['«x = [1,\n  2 3]» // note\ny = 1'],
  ['a = 1\n«print "open\nb = 2\n»'],
  ['«a = )»\nb = 1\n«c = * 2»'],
  ['if a\n  print 1'],
])('the faulty lines of %j', (marked) => {
  const text = marked.replace(/[«»]/g, '');
  const found = new Set(parse(text).faultyLines.map(({ start, end }) => text.slice(start, end)));
  expect([...found]).toEqual(Array.from(marked.matchAll(/«(.*?)»/gs), ([, line]) => line));
});
