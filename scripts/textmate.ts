// Writes the TextMate grammar from the Langium grammar's terminals and keywords.
import { writeFileSync } from 'node:fs';
import { COMMAND_FORMS, wordsOfStatements } from '@odsl/syntax';
import { GrammarAST } from 'langium';
import { OdslTerminals } from '../packages/syntax/src/generated/ast.js';
import { OdslGrammar } from '../packages/syntax/src/generated/grammar.js';
import { firstWords, wordsOf } from './grammar-words.js';

const grammar = OdslGrammar();
const starting = (...names: string[]): string[] =>
  grammar.rules
    .filter(GrammarAST.isParserRule)
    .flatMap((rule) => (names.includes(rule.name) ? firstWords(rule.definition) : []));
const oneOf = (words: readonly string[]): string => `(?:${[...new Set(words)].sort().join('|')})`;

const CONSTANTS = ['true', 'false', 'null'];
const OPERATORS = ['and', 'or', 'in', 'nin', 'like', 'matches', 'within', 'intersects'];
const commands = [...COMMAND_FORMS.keys()];
const beforeExpression = [...wordsOfStatements(({ takes }) => takes === 'expression'), 'elseif'];
const alone = [
  ...wordsOfStatements(({ takes }) => takes === 'nothing'),
  'end',
  'next',
  'else',
  'return',
  'facet',
  'WF_START',
];
const leading = [
  ...starting('Statement', 'Stage', 'TypeMember', 'TransformOption', 'ProcessMember'),
  'elseif',
  'where',
  'and',
  'or',
];
const inner = [...wordsOf(grammar), ...OPERATORS].filter(
  (word) => ![...CONSTANTS, ...commands, 'end', 'next'].includes(word),
);

const name = OdslTerminals.ID.source.replace(/\\u(\w{4})/g, '\\x{$1}');
const wordStart = '(?<![\\w.#])';
const lineEnd = '(?=\\s*(?:$|//|/\\*|#\\s))';
/** Nearly any keyword may be a name. It is a keyword if an operand follows it, and not an operator or a joining word. */
const beforeOperand = `(?=\\s+(?!${oneOf([...OPERATORS, 'to', 'step', 'as', 'for'])}\\b(?!\\s*$))(?:[\\w"'\`$({\\[?!#]|[-+]\\S))`;
const afterOperand = `(?<=[\\w)\\]}"'\`]\\s)`;
const rule = (scope: string, match: string): object => ({ name: `${scope}.odsl`, match });
const captured = (match: string, ...scopes: string[]): object => ({
  match,
  captures: Object.fromEntries(scopes.map((scope, at) => [at + 1, { name: `${scope}.odsl` }])),
});

const patterns = [
  rule('comment.line', OdslTerminals.LINE_COMMENT.source),
  { name: 'comment.block.odsl', begin: '/\\*', end: '\\*/' },
  ...['"', "'", '`'].map((quote) => ({ name: 'string.quoted.odsl', begin: quote, end: quote })),
  {
    name: 'meta.active-variable.odsl',
    begin: '(\\$\\{)\\s*(\\w*)',
    beginCaptures: {
      1: { name: 'punctuation.definition.template-expression.begin.odsl' },
      2: { name: 'support.class.service.odsl' },
    },
    end: '\\}',
    endCaptures: { 0: { name: 'punctuation.definition.template-expression.end.odsl' } },
    patterns: [{ include: '$self' }],
  },
  rule('constant.numeric.duration', `(?<![\\w#])${OdslTerminals.DURATION.source}`),
  rule('constant.numeric', `(?<![\\w#])${OdslTerminals.NUMBER.source}`),
  captured(`(?<=\\.)(${name})(?=\\()`, 'entity.name.function'),
  captured(`(?<=\\.)(${name})`, 'variable.other.property'),
  captured(`^\\s*(function)\\s+(${name})`, 'storage.type.function', 'entity.name.function'),
  captured(`^\\s*(${oneOf(commands)})\\b${beforeOperand}`, 'keyword.control.tau'),
  captured(`^\\s*(${oneOf(alone)})${lineEnd}`, 'keyword.control'),
  captured(`^\\s*(${oneOf(beforeExpression)})\\b(?!\\s*[=.](?!\\d))`, 'keyword.control'),
  captured(`^\\s*(${oneOf(leading)})\\b${beforeOperand}`, 'keyword.control'),
  rule('constant.language', `${wordStart}${oneOf([...CONSTANTS, 'NaN', 'Infinity'])}\\b`),
  rule('keyword.operator.word', `${wordStart}not\\b(?=\\s*[\\w("'])`),
  rule(
    'keyword.control',
    `${afterOperand}${oneOf([...OPERATORS, 'to', 'step', 'as', 'for'])}\\b(?=\\s*[^\\s=.,)\\]*/+])`,
  ),
  rule('keyword.control', `${wordStart}${oneOf(inner)}\\b${beforeOperand}`),
  rule(
    'keyword.control',
    `${afterOperand}(?<!print\\s|return\\s)${oneOf(['replace', 'where', 'ignore', 'exit', 'asc', 'desc', 'and', 'or', 'type'])}${lineEnd}`,
  ),
  rule('keyword.control', `(?<==\\s)type${lineEnd}|(?<=object\\s)as\\b|${wordStart}object(?=\\s+as\\s)`),
  rule('entity.name.function', `${name}(?=\\()`),
  rule('variable.other', name),
  rule('keyword.operator', '[-+*/^@?]|[=!<>]=?'),
];

writeFileSync(
  'syntaxes/odsl.tmLanguage.json',
  `${JSON.stringify({ name: 'ODSL', scopeName: 'source.odsl', patterns }, undefined, 2)}\n`,
);
