import { fork } from 'node:child_process';
import {
  Caller,
  type DataSource,
  type FromLive,
  type LiveRequests,
  type RunEvent,
  type ScriptPart,
} from '@odsl/explorer/protocol';
import { expect, onTestFinished } from 'vitest';
import { folderWith, ODSL } from './command.js';

/** Starts `odsl live`, as the extension does. */
export function startLive(cwd = folderWith(), env = {}) {
  const child = fork(ODSL, ['live'], { cwd, env: { ...process.env, ...env }, execArgv: [] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const caller = new Caller<LiveRequests>((request) => child.send(request));
  const events: RunEvent[] = [];
  child.on('message', (batch: FromLive) =>
    batch.forEach((each) => ('kind' in each ? events.push(each) : caller.receive(each))),
  );
  const call = caller.call.bind(caller);
  let viewers = 0;

  /** Runs all of a text as a selection, or else a part of it. */
  async function run(text: string, part: ScriptPart = { kind: 'selection', start: 0, end: text.length }) {
    const from = events.length;
    const result = await call('run', { script: { name: 'a.odsl', text }, part });
    const own = events.slice(from);
    const output = own.flatMap((each) => (each.kind !== 'result' && 'text' in each ? each.text : [])).join('');
    return {
      ...result,
      events: own,
      output,
      results: own.flatMap((each) => (each.kind === 'result' ? each.text : [])),
    };
  }

  /** The first table of a source, as its headings and then its rows. */
  async function table(source: DataSource) {
    const viewer = ++viewers;
    const [{ columns }] = (await call('openViewer', { viewer, source }))!;
    const rows = await call('page', { viewer, table: 0, first: 0, count: 100 });
    return [columns.map(({ heading }) => heading), ...rows.map((row) => row.map((cell) => [cell].flat()[0]))];
  }
  const printed = (text: string) =>
    expect
      .poll(() => events.some((each) => each.kind === 'text' && each.text.includes(text)), { timeout: 60_000 })
      .toBe(true);
  return { printed, child, cwd, call, events, run, table, interrupt: () => child.send('interrupt') };
}
