// The declarations of the built-ins, for the tools that list, explain or check them.

export type {
  Example,
  FunctionDeclaration,
  Members,
  MethodDeclaration,
  Parameter,
  ParameterType,
  Signature,
  TypeName,
} from '../declarations/declaration.js';
export type { Member } from '../declared-types/schema.js';
export { OPTIONS } from '../interpreter/set.js';
export { FUNCTION_GROUPS, FUNCTIONS } from '../library/functions.js';
export { declaredMembers } from '../library/lookup.js';
export { findProperty, methodsNamed, propertiesNamed, MEMBERS, readProperty } from '../library/members.js';
export { SERVICES, type Service } from '../library/services/services.js';
export { writtenParameters, type ResultShape, type StringContent, type Writes } from '../declarations/declaration.js';
export { allTraps } from '../library/traps.js';
export { READER_OPTIONS } from '../library/services/options.js';
export { UNKNOWN_FIELD } from '../interpreter/queries/unknown-fields.js';
export { DAY_WORDS } from '../interpreter/active-variables.js';
