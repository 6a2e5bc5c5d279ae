import { spanOf, Source, walk, type ast, type AstNode } from '@odsl/syntax';
import { Failure } from '../failure.js';
import { readProperty } from '../library/members.js';
import { isTrue } from '../operators/truth.js';
import { RUNTIME_PROBLEMS } from '../problems.js';
import { hold } from '../values/container.js';
import { Filter } from '../values/filter.js';
import type { Value } from '../values/value.js';
import { compileBinary } from './binary.js';
import { parseEmbedded, sealed, within } from './embedded.js';
import { compileExpression } from './expressions.js';
import type { Evaluate } from './frame.js';
import { Scope } from './scope.js';
import type { Session } from './session.js';
import { compilePeek } from './variables.js';

const isComparison = (node: AstNode | undefined): node is ast.Binary =>
  node?.$type === 'Binary' && !['+', '-', '*', '/', '^', 'and', 'or'].includes((node as ast.Binary).operator);

/** A comparison's left name is a field. A name on its right is a script variable if there is one, else a field. */
export function roleOf(name: ast.Name): 'field' | 'fieldFirst' | 'variableFirst' {
  let [node, isDirect]: [AstNode, boolean] = [name, true];
  for (; node.$container && !isComparison(node.$container); node = node.$container) {
    isDirect &&= node.$container.$type === 'Member';
  }
  if (node.$containerProperty === 'right') return 'variableFirst';
  return isDirect ? 'field' : 'fieldFirst';
}

export function namesIn(tree: AstNode): ast.Name[] {
  const names: ast.Name[] = [];
  walk(tree, (node) => {
    if (node.$type === 'Name' && node.$containerProperty !== 'callee') names.push(node);
    return true;
  });
  return names;
}

/** `? condition` keeps its text and the values of its variables, so that it can be saved and run later. */
export function compileFilterLiteral({ condition }: ast.Filter, scope: Scope): Evaluate {
  const { start, end } = spanOf(condition);
  const text = condition.$type === 'StringLiteral' ? condition.value : scope.source.text.slice(start, end);
  return (frame) => {
    const variables = new Map<string, Value>();
    for (const name of namesIn(scope.site(condition).attempt(() => parseEmbedded(text)))) {
      const value = roleOf(name) === 'field' ? undefined : compilePeek(name.name, scope)(frame);
      if (value !== undefined) variables.set(name.name, hold(value));
    }
    return new Filter(text, variables);
  };
}

export function compileFilter({ text, variables }: Filter, outer: Session): (record: Value) => boolean {
  const source = new Source('filter', text);
  const scope = new Scope(sealed(outer), source, []);
  let record: Value = null;
  scope.override = (node): Evaluate | undefined => {
    if (isComparison(node)) return failingSoftly(compileBinary(node, scope));
    if (node.$type !== 'Name') return undefined;
    const [role, variable] = [roleOf(node), variables.get(node.name)];
    if (role === 'variableFirst' && variable !== undefined) return () => variable;
    return () => readProperty(record, node.name, scope.session) ?? (role === 'fieldFirst' ? (variable ?? null) : null);
  };
  const evaluate = compileExpression(parseEmbedded(text), scope);
  return (given) => {
    record = given;
    return isTrue(within(source, () => evaluate(scope.session.globals)));
  };
}

/** Records differ, so one whose field is absent or of another type just does not match. */
function failingSoftly(evaluate: Evaluate): Evaluate {
  const { badOperands, unknownMember } = RUNTIME_PROBLEMS;
  return (frame) => {
    try {
      return evaluate(frame);
    } catch (error) {
      const isOfNull =
        error instanceof Failure && error.code === unknownMember.code && error.message.startsWith('null');
      if (isOfNull || (error instanceof Failure && error.code === badOperands.code)) return false;
      throw error;
    }
  };
}
