import type { ast, SyntaxNode } from '@odsl/syntax';
import { CurveValue } from '../values/curve.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { replacing, type Trap } from './trap.js';

const isData = (value: Value | undefined): boolean => value instanceof SeriesValue || value instanceof CurveValue;

export const WHOLE_COMPARISON: Trap = {
  kind: {
    code: 8112,
    title:
      'Warning: a whole series or curve is compared with a number by `==` or `!=`, so the answer is always the same.',
    example: 'print TimeSeries("2025-05-10", "DAILY", [0, 20]) == 0',
  },
  find([left, right], operation) {
    const [data, other] = isData(left) ? [left, right] : [right, left];
    // A function that gives a series, or else NaN, is tested in this way.
    if (!isData(data) || typeof other !== 'number' || Number.isNaN(other)) return undefined;
    const node = operation.node as ast.Binary;
    const isEqual = node.operator !== '!=';
    const mask = `eq(${operation.textOf(node.left)}, ${operation.textOf(node.right)})`;
    const parent = node.$container as SyntaxNode;
    const isCondition = parent.$type === 'Branch' || parent.$type === 'While';
    const [any, all] = isEqual ? [`any(${mask})`, `all(${mask})`] : [`not all(${mask})`, `not any(${mask})`];
    return {
      message: `A whole ${data instanceof CurveValue ? 'curve' : 'series'} never equals a number, so this is always ${!isEqual ? 'true' : 'false'}`,
      hint: `To compare at each point, write ${isEqual ? '' : 'not '}eq(a, b).`,
      fixes: isCondition
        ? [replacing(node, 'Test for any point', any), replacing(node, 'Test for all points', all)]
        : [
            replacing(
              node,
              'Compare at each point',
              isEqual ? mask : data instanceof CurveValue ? `eq(${mask}, false)` : `not ${mask}`,
            ),
          ],
    };
  },
};
