import { FUNCTIONS, methodsNamed, type Signature } from '@odsl/runtime/library';
import type { ast, SyntaxNode } from '@odsl/syntax';

// Conditions that ask what a value is, or whether there is one, as far as their text shows.

/** The argument that a call asks about, if it is a built-in such as `typeOf` or `isMissing`, and what it asks. */
function testIn({ callee, arguments: [first] }: ast.Call): [ast.Expression | undefined, Signature['tests']] {
  if (callee.$type === 'Member') return [callee.receiver, methodsNamed(callee.name)[0]?.signatures[0]?.tests];
  return [first, callee.$type === 'Name' ? FUNCTIONS.get(callee.name)?.signatures[0]?.tests : undefined];
}

const isEquality = ({ operator }: ast.Binary): boolean => operator === '==' || operator === '=' || operator === '!=';
const isNull = (node: ast.Expression | undefined): boolean => node?.$type === 'WordLiteral' && node.word === 'null';

/** The expressions that a node asks about. After a syntax error, any may be missing. */
export function testedBy(node: SyntaxNode): (ast.Expression | undefined)[] | undefined {
  switch (node.$type) {
    case 'Branch':
    case 'While':
    case 'Conditional':
      return [node.condition];
    case 'Not':
      return [node.operand];
    case 'Binary':
      if (node.operator === 'and' || node.operator === 'or') return [node.left, node.right];
      return isEquality(node) && (isNull(node.left) || isNull(node.right)) ? [node.left, node.right] : undefined;
    case 'Call': {
      const [subject, asks] = testIn(node);
      return asks && [subject];
    }
    default:
      return undefined;
  }
}

/** That a variable is, or is not, of the type that `typeOf` calls `word`. */
export interface KindFact {
  readonly name: string;
  readonly word: string;
  readonly holds: boolean;
}

/** What follows for the kinds of variables if a condition is true, or if it is false. */
export function kindFactsOf(node: ast.Expression | undefined, holds: boolean): KindFact[] {
  if (node?.$type === 'Parenthesized') return kindFactsOf(node.inner, holds);
  if (node?.$type === 'Not') return kindFactsOf(node.operand, !holds);
  if (node?.$type !== 'Binary') return [];
  const { operator, left, right } = node as Partial<ast.Binary>;
  if (operator === (holds ? 'and' : 'or')) return [...kindFactsOf(left, holds), ...kindFactsOf(right, holds)];
  if (operator === 'and' || operator === 'or')
    return [...kindFactsOf(left, holds), ...kindFactsOf(right, holds)].map((fact) => ({
      ...fact,
      word: '',
      holds: true,
    }));
  const [call, other] = left?.$type === 'Call' ? [left, right] : [right, left];
  const [subject, asks] = call?.$type === 'Call' ? testIn(call) : [];
  if (asks !== 'kind' || subject?.$type !== 'Name') return [];
  // No type has the word '', so after any other test of its kind the variable counts as unknown.
  if (other?.$type !== 'StringLiteral' || !isEquality(node)) return [{ name: subject.name, word: '', holds: true }];
  return [{ name: subject.name, word: other.value, holds: holds === (operator !== '!=') }];
}
