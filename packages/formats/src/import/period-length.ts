import { DAY, formatWall, HOUR, listed, MINUTE, OdslError, SECOND, Zone } from '@odsl/model';
import { fileProblem } from '../problems.js';
import { nameOf } from './columns.js';
import type { Plan } from './plan.js';
import { Group, Rows } from './series-rows.js';
import { TimeReader } from './time-reader.js';

// Works out which number a day's first period has, and how long a period is.

/** The steps that are inferred from the number of periods in a day. */
const STEPS = [HOUR, 30 * MINUTE, 15 * MINUTE, 10 * MINUTE, 5 * MINUTE, MINUTE];

export const stepText = (step: number): string =>
  step % HOUR === 0 ? `${step / HOUR}h` : step % MINUTE === 0 ? `${step / MINUTE}m` : `${step / SECOND}s`;

/** The rows of one key on one date. */
export interface Day {
  readonly group: Group;
  readonly date: number;
  /** The length of the day in its zone. */
  readonly length: number;
  readonly positions: number[];
  readonly numbers: number[];
  highest: number;
}

/** The lowest and the highest number, among all rows. Those that are left out still show how the file counts. */
function rangeOfNumbers({ uncut, time, layout, spell }: Plan, days: readonly Day[]): [lowest: number, highest: number] {
  const range: [number, number] = [Infinity, 0];
  const see = (number: number): void => {
    if (number < range[0]) range[0] = number;
    if (number > range[1]) range[1] = number;
  };
  for (const { numbers } of days) numbers.forEach(see);
  const reader = new TimeReader(time, spell);
  try {
    uncut?.each((cells, line) => {
      if (line > layout.top && reader.read(cells, line)) see(reader.period);
      return true;
    });
  } catch (error) {
    // Lines that are left out need not be readable.
    if (!(error instanceof OdslError)) throw error;
  }
  return range;
}

export function inferPeriods(
  { plan }: Rows,
  days: readonly Day[],
  zone: Zone | undefined,
): { first: 0 | 1; step: number } {
  const { options, time, grid, layout, spell } = plan;
  const highest = days.reduce((most, day) => Math.max(most, day.highest), 0);
  const [lowestOfAll, highestOfAll] = rangeOfNumbers(plan, days);
  const endsDay = (number: number): boolean =>
    (options.step === undefined ? STEPS : [options.step]).includes(DAY / number);
  const first = days.some(({ numbers }) => numbers.includes(0)) || (lowestOfAll === 0 && !endsDay(highest)) ? 0 : 1;
  if (first === 0) checkAllFromZero(days, endsDay);
  if (options.step !== undefined) return { first, step: options.step };
  if (time.intervals) return { first, step: HOUR / time.intervals.perHour };
  const isJoined = options.period === undefined;
  if (isJoined && first === 0 && highestOfAll <= 24) return { first, step: HOUR };

  // Without a zone, a day with an hour too many or too few is taken as whole, and the error for it asks for the zone.
  const isWhole = (day: Day, step: number): boolean =>
    [DAY, ...(zone ? [day.length] : isJoined ? [DAY + HOUR] : [DAY + HOUR, DAY - HOUR])].includes(
      (day.highest - first + 1) * step,
    );
  const longestFor = (number: number): number =>
    STEPS.find((each) => (number - first + 1) * each <= DAY + HOUR) ?? MINUTE;
  const [step, stepOfAll] = [longestFor(highest), longestFor(highestOfAll)];
  if (step === stepOfAll && days.some((day) => isWhole(day, step))) {
    checkOneStep(days, first, step);
    return { first, step };
  }
  if (time.hasHourPattern && highestOfAll < 24) return { first: 0, step: HOUR };
  const choices = listed([...new Set([stepOfAll, step])].map((each) => spell('step', stepText(each))));
  const pattern =
    isJoined && highestOfAll < 24
      ? ` If each is the hour at which its period starts, give a ${spell('dateFormat')} that ends in " H".`
      : '';
  const column = nameOf(layout, time.clock[0] ?? 0);
  throw fileProblem(
    'ambiguous',
    grid.name,
    step === stepOfAll
      ? `No day in ${column} is whole, to show how long a period is`
      : `${column} reaches ${highest}, but ${highestOfAll} where it is left out`,
    `If period ${first} starts at midnight, give its length, as in ${choices}.${pattern}`,
  );
}

const placeOfDay = ({ group, positions }: Day): string => group.rows.place(group.rowAt(positions[0] ?? 0));

function checkAllFromZero(days: readonly Day[], endsDay: (number: number) => boolean): void {
  const fromZero = new Set(days.filter(({ numbers }) => numbers.includes(0)).map(({ group }) => group));
  const other = days.find(({ group, highest }) => !fromZero.has(group) && endsDay(highest));
  if (!other) return;
  const hint = `Import each by itself, with ${other.group.rows.plan.spell('where')}.`;
  throw fileProblem(
    'ambiguous',
    placeOfDay(other),
    `${other.group.key.join(' ')} counts its periods from 1, and another key from 0`,
    hint,
  );
}

/** A day that would be whole with longer periods is refused, unless it is the last and no key has more on it. */
function checkOneStep(days: readonly Day[], first: number, step: number): void {
  const last = days.reduce((latest, day) =>
    day.date > latest.date || (day.date === latest.date && day.highest > latest.highest) ? day : latest,
  );
  const isCoarser = ({ highest, length }: Day): boolean =>
    STEPS.some((each) => each > step && (highest - first + 1) * each === length);
  const coarser = days.find((day) => (day.date < last.date || day.highest < last.highest) && isCoarser(day));
  if (!coarser) return;
  const { spell } = coarser.group.rows.plan;
  throw fileProblem(
    'ambiguous',
    placeOfDay(coarser),
    `${formatWall(coarser.date)} has ${coarser.highest - first + 1} periods, and other days have ${DAY / step}`,
    `If its periods are longer, import each part with ${spell('rows')} or ${spell('where')}, and ${spell('step')}. If it is only cut short, give ${spell('step', stepText(step))}.`,
  );
}
