import { AstUtils, GrammarAST } from 'langium';

/** The keywords in a part of the grammar that are words. */
export const wordsOf = (node: Parameters<typeof AstUtils.streamAst>[0]): string[] =>
  AstUtils.streamAst(node)
    .filter(GrammarAST.isKeyword)
    .map(({ value }) => value)
    .filter((value) => /^\w+$/.test(value))
    .toArray();

/** The words that a part of a rule can start with, also through the rules that it calls. */
export function firstWords(element: GrammarAST.AbstractElement | undefined): string[] {
  if (GrammarAST.isKeyword(element)) return wordsOf(element);
  if (GrammarAST.isAssignment(element)) return firstWords(element.terminal);
  if (GrammarAST.isAlternatives(element)) return element.elements.flatMap(firstWords);
  if (GrammarAST.isGroup(element)) return firstWords(element.elements.find((each) => !GrammarAST.isAction(each)));
  const rule = GrammarAST.isRuleCall(element) ? element.rule.ref : undefined;
  return GrammarAST.isParserRule(rule) && rule.name !== 'Expression' ? firstWords(rule.definition) : [];
}
