import { readFileSync } from 'node:fs';
import { parse } from '@odsl/syntax';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

await oniguruma.loadWASM(readFileSync('node_modules/vscode-oniguruma/release/onig.wasm').buffer);
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(readFileSync('syntaxes/odsl.tmLanguage.json', 'utf8')),
});
const grammar = (await registry.loadGrammar('source.odsl'))!;

/** The parts of a line whose innermost scope starts so. */
const coloured = (line: string, scope: string) =>
  grammar
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.filter(({ scopes }) => scopes.at(-1)!.startsWith(scope))
    .map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex))
    .join(' ');

test.each([
  ['keyword.control', 'for i = start to c.end step size', 'for to step'],
  ['keyword.control', 'end = range + c.next', ''],
  ['keyword.control', '  end // of it', 'end'],
  ['keyword.control', 'if count and x in list', 'if and in'],
  ['keyword.control', 'print range', 'print'],
  ['keyword.control', 'save hub replace log "why"', 'save replace log'],
  ['keyword.control', 'on error ignore', 'on error ignore'],
  ['keyword.control', 'x = log(2) + ${data:"A:B"} for last(3)', 'for'],
  ['keyword.control', 'found = find top 5 ${object} where price > 1', 'find top where'],
  ['keyword.control.tau', 'append temp -1 0 10', 'append'],
  ['keyword.control.tau', 'at = range(1)', ''],
  ['support.class.service', 'x = ${data:"A:B"}', 'data'],
  ['constant.numeric.duration', 'x = a1h + 2h30m - ts@-15min + 3', '2h30m 15min'],
  ['comment', '#NAME = "//" # why', '# why'],
  ['comment', 'x = 1 /* a */ + 2 // b', '/*  a  */ // b'],
  ['string', 'x = "a\\" + `b`', '" a\\ " ` b `'],
])('%s in %s', (scope, line, parts) => expect(coloured(line, scope)).toBe(parts));

test('each snippet parses as it is inserted', () => {
  const snippets: { body: string[] }[] = Object.values(JSON.parse(readFileSync('syntaxes/snippets.json', 'utf8')));
  const inserted = snippets.map(({ body }) =>
    body
      .join('\n')
      .replace(/\$\{\d:([^}]*)\}|\$\d/g, '$1')
      .replaceAll('\\', ''),
  );
  expect(inserted.filter((text) => parse(text).problems.length > 0)).toEqual([]);
});

test('the lines that open a block, and only they, indent the next', () => {
  const { increaseIndentPattern } = JSON.parse(
    readFileSync('syntaxes/language-configuration.json', 'utf8'),
  ).indentationRules;
  const opening = [
    'if (a)',
    'else',
    'elseif b',
    'for i = 1 to 2',
    'for x in y',
    'while a',
    'function f()',
    'T = type',
    'o = object as T',
    'x = [',
  ];
  const others = ['iffy = 1', 'format(a, b)', 'if = 1', 'x = ${data:"A"} for last(1)', 'type = 1', 'print a', 'end'];
  expect([...opening, ...others].filter((line) => new RegExp(increaseIndentPattern).test(line))).toEqual(opening);
});
