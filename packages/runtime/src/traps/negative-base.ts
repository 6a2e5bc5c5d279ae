import { formatWall } from '@odsl/model';
import { SeriesValue } from '../values/series.js';
import { figure, operandAt, replacing, type Trap } from './trap.js';

function firstChangeFromNegative(values: Float64Array): number {
  for (let at = 1, { length } = values; at < length; at++) {
    const before = values[at - 1] as number;
    if (before < 0 && Math.abs((values[at] as number) - before) > 0) return at;
  }
  return -1;
}

export const NEGATIVE_BASE: Trap = {
  kind: {
    code: 8106,
    title: 'Warning: `pct` starts from a negative value, so a rise shows as a fall.',
    example: 'print pct(TimeSeries("2025-05-10", "DAILY", [-80, -20]))',
  },
  find([data], operation) {
    const series = data instanceof SeriesValue ? operation.withData(data) : undefined;
    const values = series?.rawNumbers();
    const at = values ? firstChangeFromNegative(values) : -1;
    if (!series || !values || at < 0) return undefined;
    const before = values[at - 1] as number;
    const [after, time] = [values[at] as number, formatWall(series.axis.timeAt(at), !series.calendar.holdsDates)];
    const text = operation.textOf(operandAt(operation, 0));
    return {
      message: `The ${after > before ? 'rise' : 'fall'} from ${figure(before)} to ${figure(after)} at ${time} is given as ${figure((100 * (after - before)) / before)} percent`,
      hint: 'A percentage of a negative value has the opposite sign. For prices that can be negative, use diff.',
      fixes: [replacing(operation.node, 'Take the difference', `diff(${text})`)],
    };
  },
};
