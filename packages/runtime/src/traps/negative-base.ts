import { formatWall } from '@odsl/model';
import { SeriesValue } from '../values/series.js';
import { figure, operandAt, replacing, type Trap } from './trap.js';

export const NEGATIVE_BASE: Trap = {
  kind: {
    code: 8106,
    title: 'Warning: `pct` starts from a negative value, so a rise shows as a fall.',
    example: 'print pct(TimeSeries("2025-05-10", "DAILY", [-80, -20]))',
  },
  find([data], operation) {
    const series = data instanceof SeriesValue ? operation.withData(data) : undefined;
    const values = series?.rawNumbers() ?? new Float64Array(0);
    for (let at = 1; series && at < values.length; at++) {
      const before = values[at - 1] as number;
      if (!(before < 0 && Math.abs((values[at] as number) - before) > 0)) continue;
      const [after, time] = [values[at] as number, formatWall(series.axis.timeAt(at), !series.calendar.holdsDates)];
      const text = operation.textOf(operandAt(operation, 0));
      return {
        message: `The ${after > before ? 'rise' : 'fall'} from ${figure(before)} to ${figure(after)} at ${time} is given as ${figure((100 * (after - before)) / before)} percent`,
        hint: 'A percentage of a negative value has the opposite sign. For prices that can be negative, use diff.',
        fixes: [replacing(operation.node, 'Take the difference', `diff(${text})`)],
      };
    }
    return undefined;
  },
};
