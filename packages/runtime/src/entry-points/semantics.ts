// The language's rules, exported only for the checker. The checker calls them on the values that it knows, so it needs
// no copy of any rule.

export type { Call } from '../declarations/context.js';
export { chooseSignature, explainMismatch, type ArgumentMismatch } from '../declarations/overloads.js';
export { calendar, date, givenDate, number, scalar, take, text } from '../declarations/parameters.js';
export { convertForMember, TYPE_WORDS } from '../declared-types/schema.js';
export { namesFile, serviceNamed } from '../interpreter/active-variables.js';
export { notCallable, unknownFunction } from '../interpreter/calls.js';
export { problemsOf, newType, methodCountError, typesNamedBy, unknownType } from '../interpreter/declared-types.js';
export { evaluateText, MISSING_CHECK } from '../interpreter/embedded.js';
export { foreignProperty, isLag, notAnObservation, offset } from '../interpreter/expressions.js';
export { listFormOf, namesIn, roleOf } from '../interpreter/filters.js';
export { countError } from '../interpreter/functions.js';
export { checkImportForm, isImportable } from '../interpreter/imports.js';
export { itemsOf, loopBound } from '../interpreter/loops.js';
export { assignedIn } from '../interpreter/object-blocks.js';
export { localNames, Scope } from '../interpreter/scope.js';
export { Session } from '../interpreter/session.js';
export { unknownOption } from '../interpreter/set.js';
export {
  LOST_PARAMETER,
  LOST_RESULT,
  LOST_WRITE,
  lostParameter,
  lostResult,
  lostWrite,
  rootOf,
} from '../interpreter/lost-changes.js';
export { fieldsInFind, fieldsInStage, unknownField, type FieldUse } from '../interpreter/queries/unknown-fields.js';
export { pathOf } from '../interpreter/queries/find.js';
export { typeNameOf } from '../library/functions/general.js';
export {
  BINARY_TRAPS,
  CHOICE_TRAPS,
  INDEX_TRAPS,
  MASK_TRAPS,
  binaryTrapsFor,
  OFFSET_TRAPS,
  RANGE_TRAPS,
  WRITE_TRAPS,
} from '../traps/operators.js';
export { findTrap, replacing, type Fix, type Operation, type Trap, type TrapReport } from '../traps/trap.js';
export { unsupportedProblem } from '../interpreter/unsupported.js';
export { unknownName } from '../interpreter/variables.js';
export { constantNamed } from '../library/functions.js';
export { finite, nanos, newTau, ownName } from '../library/functions/schedules.js';
export { findMethod, mayAliasReceiver, mayBeDeclared, mayChange, writeProperty } from '../library/members.js';
export { parseOptions } from '../library/services/options.js';
export { FILE_SOURCE, isSourceWord } from '../library/services/saved.js';
export { requestFor, type Request } from '../library/services/services.js';
export { calculate, applySign } from '../operators/arithmetic.js';
export { isChainedComparison } from '../interpreter/binary.js';
export { chainedComparison, chooseAtPoints, connect, negate } from '../operators/masks.js';
export { isOrdering, relation, type ComparisonOperator } from '../operators/comparison.js';
export { readElement, writeElement } from '../operators/elements.js';
export { curveId, namesCurveDate } from '../persistence/curves.js';
export { newFrame } from '../persistence/lenses/definitions.js';
export { addInput, withCycleCheck, inputsOf } from '../persistence/lenses/inputs.js';
export { findNamed, frameOf, lensOf, wrongKind } from '../persistence/lenses/names.js';
export { rangeQuery } from '../persistence/lenses/queries.js';
export { scriptSource } from '../persistence/scripts.js';
export { findType } from '../persistence/types.js';
export { ROOT_TYPE, parseSavedDefinition } from '../values/structures.js';
export { withArticle } from '../values/value.js';
export { LENS_WORDS } from '../lens-compiler/expression.js';
export { headOf, type DataFile } from '@odsl/formats';
export { idFor, targetOf } from '../persistence/save.js';
export { nameOf } from '../interpreter/operands.js';
export { unknownOperator } from '../interpreter/queries/translation.js';
