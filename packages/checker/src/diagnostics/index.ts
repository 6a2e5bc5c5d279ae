import type { Rule } from '../flow/rule.js';
import { ABSENT_CONTRACT } from './absent-contract.js';
import { LOST_PARAMETER_RULE } from './lost-parameter.js';
import { LOST_RESULT_RULE } from './lost-result.js';
import { LOST_WRITE_RULE } from './lost-write.js';
import { MISSPELT_INPUT } from './misspelt-input.js';
import { MISSPELT_STORED_NAME } from './misspelt-stored-name.js';
import { MISSPELT_TARGET } from './misspelt-target.js';
import { MISSPELT_TYPE } from './misspelt-type.js';
import { OBSERVATION_AS_INDEX } from './observation-as-index.js';
import { UNREACHABLE_CODE } from './unreachable-code.js';
import { UNREAD_IMPORT } from './unread-import.js';
import { UNSET_PROPERTY } from './unset-property.js';
import { UNUSED_VARIABLE } from './unused-variable.js';

/**
 * Each rule is one file of this folder, with its cases in a file `NAME.test.odsl` beside it. `NOT_PORTABLE` is left
 * out, as it runs only when asked for.
 */
export const RULES: readonly Rule[] = [
  ABSENT_CONTRACT,
  LOST_PARAMETER_RULE,
  LOST_RESULT_RULE,
  LOST_WRITE_RULE,
  MISSPELT_INPUT,
  MISSPELT_STORED_NAME,
  MISSPELT_TARGET,
  MISSPELT_TYPE,
  OBSERVATION_AS_INDEX,
  UNREACHABLE_CODE,
  UNREAD_IMPORT,
  UNSET_PROPERTY,
  UNUSED_VARIABLE,
];
