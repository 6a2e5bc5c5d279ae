import type { Rule } from '../flow/rule.js';
import { LOST_WRITE_RULE } from './lost-write.js';
import { MISSPELT_INPUT } from './misspelt-input.js';
import { MISSPELT_TYPE } from './misspelt-type.js';
import { MIXED_CALENDARS } from './mixed-calendars.js';
import { MIXED_MEASURES } from './mixed-measures.js';
import { UNREACHABLE_CODE } from './unreachable-code.js';
import { UNREAD_IMPORT } from './unread-import.js';
import { UNSET_PROPERTY } from './unset-property.js';
import { UNUSED_VARIABLE } from './unused-variable.js';

/** Each rule is one file of this folder, with its cases in a file `NAME.test.odsl` beside it. */
export const RULES: readonly Rule[] = [
  LOST_WRITE_RULE,
  MISSPELT_INPUT,
  MISSPELT_TYPE,
  MIXED_CALENDARS,
  MIXED_MEASURES,
  UNREACHABLE_CODE,
  UNREAD_IMPORT,
  UNSET_PROPERTY,
  UNUSED_VARIABLE,
];
