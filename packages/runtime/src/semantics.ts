// The language's rules, for the checker. It calls these on the values that it knows, and has no copy of any of them.

export { serviceNamed } from './interpreter/active-variables.js';
export { notCallable, unknownFunction } from './interpreter/calls.js';
export { evaluateText } from './interpreter/embedded.js';
export { isLag, notAnObservation, offset } from './interpreter/expressions.js';
export { countError } from './interpreter/functions.js';
export { checkImportForm } from './interpreter/imports.js';
export { itemsOf, loopBound } from './interpreter/loops.js';
export { localNames, Scope } from './interpreter/scope.js';
export { Session } from './interpreter/session.js';
export { OPTIONS, unknownOption } from './interpreter/set.js';
export { refusalOf } from './interpreter/unsupported.js';
export { unknownName } from './interpreter/variables.js';
export { newFrame } from './persistence/lenses/definitions.js';
export { addInput, following, inputsOf } from './persistence/lenses/inputs.js';
export { findNamed, lensOf } from './persistence/lenses/names.js';
export { rangeQuery } from './persistence/lenses/queries.js';
export { constantNamed, FUNCTIONS } from './library/functions.js';
export { finite, nanos, newTau, ownName } from './library/functions/schedules.js';
export {
  findMethod,
  findProperty,
  givesPlace,
  mayBeDeclared,
  mayChange,
  readProperty,
  writeProperty,
} from './library/members.js';
export { explainMisfit } from './declarations/overloads.js';
export { date, givenDate, number, scalar, take, text } from './declarations/parameters.js';
export { calculate, signed } from './operators/arithmetic.js';
export { relation, type ComparisonOperator } from './operators/comparison.js';
export { readElement, writeElement } from './operators/elements.js';
export { isTrue } from './operators/truth.js';
export { toText } from './printing/text.js';
export { keyOf, reading } from './persistence/items.js';
export { isSavedSource, scriptSource } from './persistence/scripts.js';
export { defaultSettings, type Settings } from './settings.js';
export { Container, hold } from './values/container.js';
export { CurveValue } from './values/curve.js';
export { Definition } from './values/definition.js';
export { ListValue } from './values/list.js';
export { ObjectValue, PropertyHolder } from './values/object.js';
export { LensValue } from './values/schedule.js';
export { SeriesValue } from './values/series.js';
export { describe, kindOf, withArticle, type Kind, type Value } from './values/value.js';
export { faultsOf, labelled, methodCountError, typesNamedBy, unknownType } from './interpreter/declared-types.js';
export { roleOf } from './interpreter/filters.js';
export { assignedIn } from './interpreter/object-blocks.js';
export { admit, TYPE_WORDS, type Member } from './declared-types/schema.js';
export { findType } from './persistence/types.js';
export { ROOT_TYPE, structureIn, TransformerValue, TypeValue } from './values/structures.js';
export { parseOptions } from './library/services/options.js';
export { requestFor } from './library/services/services.js';
export { isSourceWord } from './library/services/saved.js';
export { namesFile } from './interpreter/active-variables.js';
export { copyingCallIn, LOST_WRITE } from './interpreter/targets.js';
export { numberOf } from './values/instant.js';
export { declaredMembers } from './library/lookup.js';
export { namesCurveDate } from './persistence/curves.js';
