import { folderWith } from './command.js';
import { odslInProcess } from './in-process.js';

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
