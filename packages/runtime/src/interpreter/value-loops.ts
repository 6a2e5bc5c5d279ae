import { walk, type ast } from '@odsl/syntax';
import type { Observation, SeriesValue } from '../values/series.js';
import type { Execute, Frame } from './frame.js';

// Most loops over a series look only at its values, and then need no observation for each point.

/** Nothing of these can reach a variable but by its name. */
const TRANSPARENT =
  /^(Assignment|If|Branch|For|While|Print|Binary|Signed|Not|Conditional|Parenthesized|Member|Index|Name|\w+Literal)$/;

/** Whether the body uses the loop's variable only as a number, or for its `value`. */
export function readsOnlyValues({ variable, statements }: ast.For): boolean {
  // A `byref` parameter may be another name for a global.
  let verdict = !variable.name.startsWith('#');
  for (const statement of statements) {
    walk(statement, (node) => {
      if (node.$type !== 'Name' || node.name !== variable.name) return (verdict &&= TRANSPARENT.test(node.$type));
      const parent = node.$container as ast.Expression;
      const isRead =
        parent.$type === 'Member' &&
        parent.name === 'value' &&
        !['target', 'receiver'].includes(parent.$containerProperty ?? '');
      return (verdict &&= isRead || (parent.$type === 'Binary' && '+-*/^'.includes(parent.operator)));
    });
  }
  return verdict;
}

/** One observation stands in for them all, until the loop is left. */
export function goThroughValues(value: SeriesValue, home: Frame, slot: number, body: Execute, frame: Frame): void {
  const { series } = value;
  const standIn = value.observationAt(0);
  const changing: { value: Observation['value'] } = standIn;
  let at = 0;
  home.store(slot, standIn);
  try {
    for (const { length } = series; at < length; at++) {
      changing.value = series.valueAt(at);
      body(frame);
    }
  } finally {
    home.store(slot, value.observationAt(Math.min(at, series.length - 1)));
  }
}
