import { isArithmetic } from '@odsl/model';
import { walk, type ast } from '@odsl/syntax';
import type { Observation, SeriesValue } from '../values/series.js';
import type { Execute, Frame } from './frame.js';

// Most loops over a series read only its values, and so need not allocate an observation for each point.

/** The types of node that can reach a variable only by naming it, unlike a call. */
const SAFE_NODE_TYPES =
  /^(Assignment|If|Branch|For|While|Jump|Print|Binary|Signed|Not|Conditional|Parenthesized|Member|Index|Name|\w+Literal)$/;

/** Whether the body uses the loop's variable only as a number, or for its `value`. */
export function readsOnlyValues({ variable, statements }: ast.For): boolean {
  // A `byref` parameter may be another name for a global.
  let result = !variable.name.startsWith('#');
  for (const statement of statements) {
    walk(statement, (node) => {
      if (node.$type !== 'Name' || node.name !== variable.name) return (result &&= SAFE_NODE_TYPES.test(node.$type));
      const parent = node.$container as ast.Expression;
      const isRead =
        parent.$type === 'Member' &&
        parent.name === 'value' &&
        !['target', 'receiver'].includes(parent.$containerProperty ?? '');
      return (result &&= isRead || (parent.$type === 'Binary' && isArithmetic(parent.operator)));
    });
  }
  return result;
}

/** Runs the loop with one reused observation, changing only its value. Afterwards the variable gets a real one. */
export function runValueLoop(value: SeriesValue, home: Frame, slot: number, body: Execute, frame: Frame): void {
  const { series } = value;
  const reused = value.observationAt(0);
  const writable: { value: Observation['value'] } = reused;
  let at = 0;
  home.store(slot, reused);
  try {
    for (const { length } = series; at < length; at++) {
      writable.value = series.valueAt(at);
      if (body(frame) && frame.takeExit() === 'break') break;
    }
  } finally {
    home.store(slot, value.observationAt(Math.min(at, series.length - 1)));
  }
}
