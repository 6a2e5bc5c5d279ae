import { checkDateRange, DAY, formatWall, HOUR, plural, Zone } from '@odsl/model';
import { note, warning, type Note } from '../grid.js';
import { fileProblem } from '../problems.js';
import { LineTally } from './buffers.js';
import { inferPeriods, stepText, type Day } from './period-length.js';
import { Group, Rows } from './series-rows.js';

// Numbered periods, such as the hours 1 to 24. Period n starts n - 1 steps of elapsed time after local midnight. Some
// publishers number by the clock instead, and leave out hour 3 in spring or give it twice in autumn. The numbers on a
// day when the clocks change show which they do.

export interface Numbering {
  /** The number of the period that starts at midnight. */
  readonly first: 0 | 1;
  readonly step: number;
  readonly notes: readonly Note[];
}

/** Adds each row's period to its wall time. */
export function placePeriods(rows: Rows, groups: readonly Group[], zone: Zone | undefined): Numbering {
  const [{ options, layout, spell }, dropped] = [rows.plan, new LineTally()];
  const days = groups.flatMap((group) => daysOf(group, zone ?? Zone.UTC));
  const { first, step } = inferPeriods(rows, days, zone);
  const notes = [
    note(
      `Period ${first} starts at midnight, and each lasts ${stepText(step)}.${options.step === undefined ? ` ${spell('step')} gives another length.` : ''}`,
    ),
  ];
  const changes = zone ? days.filter(({ length }) => length !== DAY) : [];
  for (const day of changes) renumber(day, first, step, zone as Zone);
  const shown = new Map(changes.map((day) => [day, countingShown(day, first, step, zone as Zone)]));
  const habits = new Set([...shown.values()].filter((each) => each === 'clock' || each === 'elapsed'));
  if (habits.size > 1)
    notes.push(
      warning(
        'Some days on which the clocks change are numbered by the clock, and others by elapsed time. Check those days.',
      ),
    );
  for (const day of days) {
    let counting = shown.get(day) ?? 'either';
    if (counting === 'unclear') {
      const isWholeByClock =
        (options.period === undefined || layout.isMelted === true) && (day.highest - first + 1) * step === DAY;
      counting = [...habits][0] ?? (first === 0 || isWholeByClock ? 'clock' : 'elapsed');
      const how = counting === 'clock' ? 'as times on the clock' : 'as elapsed time since midnight';
      if (habits.size !== 1 && !notes.some(({ isWarning }) => isWarning))
        notes.push(
          warning(
            `The clocks change on ${formatWall(day.date)}, and its periods do not show how they are counted. They were read ${how}.`,
          ),
        );
    }
    placeDay(day, first, step, counting === 'elapsed' ? zone : undefined, (at, number) => {
      const row = day.group.rowAt(at);
      if (!options.skipBad) throw pastTheDay(rows, row, day.date, number, (number - first) * step, step, zone);
      dropped.add(rows.lines.of(row), `period ${number}`);
    });
  }
  if (dropped.count > 0)
    notes.push(
      warning(`It passed over ${plural(dropped.count, 'value')} past the end of the day: ${dropped.toString()}.`),
    );
  return { first, step, notes };
}

function daysOf(group: Group, zone: Zone): Day[] {
  const days = new Map<number, Day>();
  group.part(group.rows.periods).forEach((number, at) => {
    if (Number.isNaN(number)) return;
    const date = checkDateRange(group.walls[at] as number);
    let day = days.get(date);
    if (!day) {
      const length = zone.firstInstantFrom(date + DAY) - zone.firstInstantFrom(date);
      days.set(date, (day = { group, date, length, positions: [], numbers: [], highest: 0 }));
    }
    day.positions.push(at);
    day.numbers.push(number);
    day.highest = Math.max(day.highest, number);
  });
  return [...days.values()];
}

/** Brings two rarer habits into line with numbering by the clock: 1, 2, 25, 3 in autumn, and 1, 3, 4 where 02:00 is skipped. */
function renumber({ date, length, numbers }: Day, first: number, step: number, zone: Zone): void {
  const [usual, change] = [DAY / step, Math.abs(length - DAY) / step];
  const occurrences = (number: number): number => zone.instantsOf(date + (number - first) * step).length;
  if (length > DAY) {
    const from = numbers.findIndex((number) => number - first >= usual);
    const last = numbers[from - 1];
    if (last === undefined || occurrences(last) !== 2) return;
    numbers.forEach(
      (number, at) => (numbers[at] = number - first >= usual ? number - usual - first + last - change + 1 : number),
    );
  } else if (numbers.some((number) => number - first >= usual - change))
    numbers.forEach(
      (number, at) =>
        (numbers[at] = occurrences(number) === 0 && !numbers.includes(number - change) ? number - change : number),
    );
}

/** `either` is for a day whose periods all come before the clocks change. */
type Counting = 'clock' | 'elapsed' | 'either' | 'unclear';

function countingShown(
  { group, date, length, positions, numbers }: Day,
  first: number,
  step: number,
  zone: Zone,
): Counting {
  const hasValue = (row: number): boolean => !group.rows.isEmpty(row) || group.rows.skipped.has(row);
  const starts = numbers
    .filter((_, at) => hasValue(group.rowAt(positions[at] as number)))
    .map((number) => (number - first) * step);
  const occurrences = (start: number): number => zone.instantsOf(date + start).length;
  if (starts.some((start) => start >= Math.min(length, DAY))) return length < DAY ? 'clock' : 'elapsed';
  if (starts.some((start) => occurrences(start) === 0)) return 'elapsed';
  if (starts.some((start, at) => occurrences(start) === 2 && starts.indexOf(start) < at)) return 'clock';
  // An empty row still shows that the day has a 25th hour.
  if (length > DAY && numbers.some((number) => (number - first) * step >= DAY)) return 'elapsed';
  const midnight = zone.firstInstantFrom(date);
  return starts.every((start) => zone.instantsOf(date + start)[0] === midnight + start) ? 'either' : 'unclear';
}

/** With `elapsedIn`, every row gets the offset that this zone has at midnight. `onExcess` is told of values past the day's end. */
function placeDay(
  { group, date, length, positions, numbers }: Day,
  first: number,
  step: number,
  elapsedIn: Zone | undefined,
  onExcess: (at: number, number: number) => void,
): void {
  const { rows, walls } = group;
  positions.forEach((at, index) => {
    const start = ((numbers[index] as number) - first) * step;
    const isWithin = start < (elapsedIn ? length : DAY);
    walls[at] = isWithin ? date + start : NaN;
    if (elapsedIn)
      (group.offsets ??= new Float64Array(walls.length).fill(NaN))[at] = date - elapsedIn.firstInstantFrom(date);
    if (!isWithin && !rows.isEmpty(group.rowAt(at))) onExcess(at, numbers[index] as number);
  });
}

function pastTheDay(
  rows: Rows,
  row: number,
  date: number,
  number: number,
  start: number,
  step: number,
  zone: Zone | undefined,
): Error {
  const { spell } = rows.plan;
  const hint =
    start >= DAY + HOUR
      ? `Its periods were read as ${stepText(step)} long. ${spell('step')} gives another length.`
      : zone
        ? `Check the zone. If such values only fill the table, ${spell('skipBad')} passes over them.`
        : `If the clocks went back on that day, name their zone with ${spell('timezone')}.`;
  return fileProblem(
    'badRow',
    rows.place(row),
    `${formatWall(date)} has no period ${number} in ${(zone ?? Zone.UTC).name}`,
    hint,
  );
}
