import { readFileSync } from 'node:fs';
import { AstUtils, GrammarAST } from 'langium';
import { describe, expect, test } from 'vitest';
import { firstWords, wordsOf } from '../../../scripts/grammar-words.js';
import { OdslGrammar } from '../src/generated/grammar.js';
import { STATEMENTS, wordsOfStatements, type StatementTraits } from '../src/statements.js';

const rules = OdslGrammar().rules.filter(GrammarAST.isParserRule);
const rows = Object.entries<StatementTraits>(STATEMENTS).filter(([type]) => type !== 'Assignment');

describe.each(rows)('the row of %s', (type, { words, takes, block, closer = 'end', usage, support }) => {
  const rule = rules.find(({ name }) => name === type)!;
  const called = AstUtils.streamAst(rule)
    .filter(GrammarAST.isRuleCall)
    .map((call) => call.rule.ref!)
    .toArray();

  test('has the words of the grammar', () => {
    expect(words.map((word) => /\w+/.exec(word)![0]).sort()).toEqual(firstWords(rule.definition).sort());
    expect(Object.keys(usage ?? {}).sort()).toEqual(usage ? words.toSorted() : []);
  });

  test('takes nothing only if its first line is one word', () => {
    const isAlone = called[0] ? called[0].name === 'NL' : wordsOf(rule).length === words.length;
    expect(takes === 'nothing').toBe(isAlone);
  });

  test('if it runs, has a block just where its rule has a closing word', () => {
    const fragments = called.filter((each) => GrammarAST.isParserRule(each) && each.fragment);
    expect(support === 'runs' && [rule, ...fragments].flatMap(wordsOf).includes(closer)).toBe(block !== 'none');
  });
});

test('VS Code indents after each word that opens a block', () => {
  const { indentationRules } = JSON.parse(readFileSync('syntaxes/language-configuration.json', 'utf8'));
  const opens = new RegExp(indentationRules.increaseIndentPattern);
  const words = wordsOfStatements(({ block }) => block !== 'none');
  expect(words.filter((word) => !opens.test(word) && !opens.test(`${word} x(y)`))).toEqual([]);
});
