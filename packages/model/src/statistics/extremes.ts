import { select } from './descriptive.js';
import { sampleOf } from './missing.js';

/** The positions of the highest values, or with a `sign` of -1 the lowest: best first, and the earlier of equals first. */
export function bestPositions(values: Float64Array, count: number, sign: 1 | -1): number[] {
  const present = sampleOf(values, 'ignore').slice();
  const wanted = Math.min(count, present.length);
  if (wanted === 0) return [];
  const rank = sign > 0 ? present.length - wanted : wanted - 1;
  select(present, rank);
  const worst = sign * (present[rank] as number);
  const [better, equal]: [number[], number[]] = [[], []];
  for (let at = 0; at < values.length; at++) {
    const value = sign * (values[at] as number);
    if (value > worst) better.push(at);
    else if (value === worst && equal.length < wanted) equal.push(at);
  }
  better.sort((a, b) => sign * ((values[b] as number) - (values[a] as number)) || a - b);
  return better.concat(equal).slice(0, wanted);
}
