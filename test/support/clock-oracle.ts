// Time zones by brute force, from Intl and Date alone. It shares no code with the product, and must not.
// A "wall" is what a clock shows, as ISO text to the minute.

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

const formats = new Map<string, Intl.DateTimeFormat>();

export function wallAt(timeZone: string, time: number) {
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' }));
  return formats.get(timeZone)!.format(time).replace(' ', 'T');
}

export const isoOf = (time: number) => new Date(time).toISOString().slice(0, 16);

const millisOf = (wall: string) => Date.parse(`${wall}Z`);

/** Walks the quarter hours until the clocks show a wall time or a later one. */
export function firstShowing(zone: string, wall: string) {
  let time = millisOf(wall) - 15 * HOUR;
  while (wallAt(zone, time) < wall) time += 15 * MINUTE;
  return time;
}

/** Where arithmetic lands. A time that is skipped is read with the offset from before the change. */
export function landingOn(zone: string, wall: string) {
  const first = firstShowing(zone, wall);
  if (wallAt(zone, first) === wall) return first;
  const before = first - 15 * MINUTE;
  return before + millisOf(wall) - millisOf(wallAt(zone, before));
}

export const plusDays = (wall: string, days: number) => isoOf(millisOf(wall) + days * DAY);

export function plusMonths(wall: string, months: number) {
  const [year, month, day] = wall.slice(0, 10).split('-').map(Number);
  const last = new Date(Date.UTC(year, month + months, 0));
  last.setUTCDate(Math.min(day, last.getUTCDate()));
  return last.toISOString().slice(0, 10) + wall.slice(10);
}

export const isWeekend = (wall: string) => new Date(millisOf(wall)).getUTCDay() % 6 === 0;

/** The UTC midnights after the changes of a zone's clocks in some years. */
export function changesOf(zone: string, firstYear: number, lastYear: number) {
  const offsetAt = (time: number) => millisOf(wallAt(zone, time)) - time;
  const changes = [];
  for (let time = Date.UTC(firstYear, 0); time < Date.UTC(lastYear + 1, 0); time += DAY)
    if (offsetAt(time) !== offsetAt(time - DAY)) changes.push(time);
  return changes;
}
