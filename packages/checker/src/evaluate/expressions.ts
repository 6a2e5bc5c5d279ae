import { Duration } from '@odsl/model';
import { isLag, unsupportedProblem } from '@odsl/runtime/semantics';
import { isTrue, numberOf, type Value } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import { asWarning, type Flow } from '../flow/flow.js';
import { peek, read } from '../flow/variables.js';
import {
  isExact,
  join,
  listType,
  NULL,
  ofKind,
  typeOfValue,
  UNKNOWN,
  withProperties,
  type Type,
} from '../types/type.js';
import { activeVariable } from './active-variables.js';
import { call } from './calls.js';
import { transformer, typeDefinition, typedObject } from './declared-types.js';
import { element, lagged, member } from './members.js';
import { binary, offsetOf, signedOf } from './operators.js';
import { query } from './queries.js';

export function typeOf(flow: Flow, node: ast.Expression | undefined): Type {
  if (!node) return UNKNOWN;
  flow.budget -= flow.frame.caller ? 1 : 0;
  const type = flow.inspect(node, infer(flow, node));
  flow.notes?.type(node, type);
  return type;
}

/** Runs the runtime's code on known values. Returns the type of the result, and reports any problem at `node`. */
export function evaluateConstant(flow: Flow, node: ast.Expression, action: () => Value, otherwise = UNKNOWN): Type {
  const { result, varies } = flow.attemptAt(node, action);
  return result === undefined || varies ? otherwise : typeOfValue(result);
}

function infer(flow: Flow, node: ast.Expression): Type {
  switch (node.$type) {
    case 'NumberLiteral':
      // Only a long literal can be out of range.
      return node.text.length < 16
        ? typeOfValue(numberOf(node.text))
        : evaluateConstant(flow, node, () => numberOf(node.text));
    case 'DurationLiteral':
      return evaluateConstant(flow, node, () => Duration.parse(node.text));
    case 'StringLiteral':
      return { kind: 'String', value: node.value };
    case 'WordLiteral':
      return node.word === 'null' ? NULL : typeOfValue(node.word === 'true');
    case 'ListLiteral':
      return listType(node.items.map((item) => typeOf(flow, item)));
    case 'ObjectLiteral':
      return withProperties(
        ofKind('Object'),
        new Map(node.entries.map(({ key, value }) => [key, typeOf(flow, value)])),
        true,
      );
    case 'Name':
      return node.name ? read(flow, node) : UNKNOWN;
    case 'Parenthesized':
      return typeOf(flow, node.inner);
    case 'Binary':
      return node.operator === 'and' || node.operator === 'or' ? logical(flow, node) : binary(flow, node);
    case 'Signed':
      return signedOf(flow, node);
    case 'Not':
      return ofTruth(truthOf(flow, node.operand), true);
    case 'Conditional':
      return conditional(flow, node);
    case 'Member':
      return member(flow, node, typeOf(flow, node.receiver));
    case 'Index': {
      const [owner, key] = [typeOf(flow, node.receiver), typeOf(flow, node.index)];
      return isLag(node) && (owner.specimen ?? !owner.kind) ? lagged(owner) : element(flow, node.index, owner, key);
    }
    case 'Offset':
      return offsetOf(flow, node);
    case 'Call':
      return call(flow, node).get();
    case 'ActiveVariable':
      return activeVariable(flow, node);
    case 'Filter':
      return ofKind('Filter');
    case 'TypeDefinition':
      return typeDefinition(flow, node);
    case 'TypedObject':
      return typedObject(flow, node);
    case 'Transform':
      return transformer(flow, node);
    case 'Find':
    case 'Aggregate':
      return query(flow, node);
    case 'Process':
    case 'Run':
    case 'Smart':
      return unsupported(flow, node);
  }
}

export function unsupported(flow: Flow, node: ast.Statement): Type {
  const { error, span } = unsupportedProblem(node, flow.text);
  flow.report(span, error);
  return UNKNOWN;
}

const ofTruth = (truth: boolean | undefined, isNegated = false): Type =>
  truth === undefined ? ofKind('Boolean') : typeOfValue(truth !== isNegated);

/** Whether a condition holds, or undefined if unknown. As a condition, a name that was never assigned is false. */
export function truthOf(flow: Flow, node: ast.Expression | undefined): boolean | undefined {
  if (node?.$type === 'Parenthesized') return truthOf(flow, node.inner);
  const variable = node?.$type === 'Name' && node.name ? node : undefined;
  const type = variable ? peek(flow, variable.name) : typeOf(flow, node);
  if (!type) return false;
  if (variable) flow.notes?.type(variable, type);
  if (!node || !isExact(type) || type.mayBeUnset) return undefined;
  return flow.attemptAt(node, () => isTrue(type.value)).result;
}

/** Evaluates an operand that may be skipped, such as the right side of `and`, only on the paths that reach it. */
function evaluateIfReached<Result>(flow: Flow, isReached: boolean | undefined, work: () => Result): Result | undefined {
  let result: Result | undefined;
  if (isReached) return work();
  if (isReached === false) {
    flow.visitUnreachable(work);
    return undefined;
  }
  const { diagnostics } = flow;
  const start = diagnostics.length;
  flow.rejoin([new Map(), flow.branch(() => (result = work()))]);
  // The operand may never be evaluated, so its errors become warnings.
  diagnostics.push(...diagnostics.splice(start).map(asWarning));
  return result;
}

function logical(flow: Flow, { operator, left, right }: ast.Binary): Type {
  const decisive = operator === 'or';
  const first = truthOf(flow, left);
  const second = evaluateIfReached(flow, first === undefined ? undefined : first !== decisive, () =>
    truthOf(flow, right),
  );
  return ofTruth(first === decisive || second === decisive ? decisive : first === undefined ? undefined : second);
}

function conditional(flow: Flow, { condition, whenTrue, whenFalse }: ast.Conditional): Type {
  const truth = truthOf(flow, condition);
  const first = evaluateIfReached(flow, truth, () => typeOf(flow, whenTrue));
  const second = evaluateIfReached(flow, truth === undefined ? undefined : !truth, () => typeOf(flow, whenFalse));
  return first && second ? join(first, second) : (first ?? second ?? UNKNOWN);
}
