import { folderWith } from './command.js';
import { odslInProcess } from './in-process.js';
import { lines } from './tables.js';

type Content = string | Uint8Array;

/** Imports one file named `data`, or several, into a new store. `rows` gives the lines of an export below its header. */
export function imported(content: Content | Record<string, Content>, flags: string[] = [], to = 'A:B') {
  const files = typeof content === 'string' || content instanceof Uint8Array ? { data: content } : content;
  const cwd = folderWith(files);
  const outcome = odslInProcess(['import', ...Object.keys(files), '--to', to, ...flags], { cwd });
  const rows = (id = to) => odslInProcess(['export', id], { cwd }).stdout.trim().split('\n').slice(1);
  return { ...outcome, cwd, rows };
}

/** The first run of flags in a hint, as a shell would split it. A flag that comes without its value is returned alone. */
export function flagsIn(hint: string) {
  const value = String.raw`(?:"[^"]*"|[^\s",]*[^\s",.])`;
  const flag = String.raw`--(?:transpose|periods-across|skip-bad|snap|timezone)(?![=\w-])|--[a-z-]+[ =]${value}`;
  const [run = ''] = new RegExp(`(?:${flag})(?: (?:${flag}))*`).exec(hint) ?? [];
  return (run.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^"|"$/g, ''));
}

export const upTo = (last: number, first = 1) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
/** Each row's value is its place in the file, from 1. */
export const day = (date: string, hours: (number | string)[]) =>
  lines('day,hour,v', ...hours.map((hour, at) => `${date},${hour},${at + 1}`));
export const hoursFrom = (start: string, count: number, minutes = 60) =>
  upTo(count).map(
    (n) => `${new Date(Date.parse(start) + (n - 1) * minutes * 60_000).toISOString().slice(0, 19)}Z,${n}`,
  );
export const words = (text: string) => text.split(' ').filter(Boolean);
