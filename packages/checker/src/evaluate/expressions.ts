import { Duration } from '@odsl/model';
import { INDEX_TRAPS, isLag, unsupportedProblem } from '@odsl/runtime/semantics';
import { numberOf, type Value } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { read } from '../flow/variables.js';
import {
  isExact,
  isImmutable,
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
import { conditional, logical, negation } from './logic.js';
import { element, lagged, member } from './members.js';
import { binary, offsetOf, signedOf } from './operators.js';
import { query } from './queries.js';
import { checkTraps, evaluated } from './traps.js';

export function typeOf(flow: Flow, node: ast.Expression | undefined): Type {
  if (!node) return UNKNOWN;
  flow.budget -= flow.frame.caller ? 1 : 0;
  const { hasGuessedOperand } = flow;
  flow.hasGuessedOperand = false;
  const inferred = withGuess(flow, infer(flow, node));
  flow.hasGuessedOperand = hasGuessedOperand;
  const type = flow.inspect(node, inferred);
  flow.notes?.type(node, type);
  return type;
}

/** An operator gives a number, a string or a date according to its operands, so with a guess its kind is one too. */
const withGuess = ({ hasGuessedOperand }: Flow, type: Type): Type =>
  hasGuessedOperand && !isExact(type) && (isImmutable(type.kind) || type.kind === 'Duration')
    ? { ...type, isGuess: true }
    : type;

/** Runs the runtime's code on known values. Returns the type of the result, and reports any problem at `node`. */
export function evaluateConstant(flow: Flow, node: ast.Expression, action: () => Value, otherwise = UNKNOWN): Type {
  const { result, varies } = flow.attemptAt(node, action);
  return result === undefined || varies ? otherwise : typeOfValue(result);
}

const MOST_REMEMBERED = 200;
const durations = new Map<string, Type>();

function durationOf(flow: Flow, node: ast.DurationLiteral): Type {
  const type = durations.get(node.text) ?? evaluateConstant(flow, node, () => Duration.parse(node.text));
  if (isExact(type) && durations.size < MOST_REMEMBERED) durations.set(node.text, type);
  return type;
}

function infer(flow: Flow, node: ast.Expression): Type {
  switch (node.$type) {
    case 'NumberLiteral':
      // Only a long literal can be out of range.
      return node.text.length < 16
        ? typeOfValue(numberOf(node.text))
        : evaluateConstant(flow, node, () => numberOf(node.text));
    case 'DurationLiteral':
      return durationOf(flow, node);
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
      return negation(flow, node);
    case 'Conditional':
      return conditional(flow, node);
    case 'Member':
      return member(flow, node, typeOf(flow, node.receiver));
    case 'Index': {
      const [owner, key] = [typeOf(flow, node.receiver), typeOf(flow, node.index)];
      if (isLag(node) && (owner.specimen ?? !owner.kind)) return lagged(owner);
      if (key.kind !== 'Number' && owner.kind !== 'Object' && owner.kind !== 'List')
        checkTraps(flow, INDEX_TRAPS, node, evaluated(flow, [node.receiver, node.index]));
      return element(flow, node.index, owner, key);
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
