// Times requests to `odsl live`, from their sending to their answer, as the extension would. It prints the answer that
// shows that the work was done, and then the median in milliseconds.
import { fork } from 'node:child_process';
import { Caller, type FromLive, type LiveRequests, type ScriptPart } from '../packages/explorer/src/protocol/index.js';
import { median } from './measure.js';

const [job, setup = '', statement = ''] = process.argv.slice(2);
const child = fork('dist/odsl.cjs', ['live'], { execArgv: [] });
const live = new Caller<LiveRequests>((request) => child.send(request));
let printed = '';
child.on('message', (batch: FromLive) => {
  for (const each of batch)
    if (!('kind' in each)) live.receive(each);
    else if (each.kind === 'text') printed = each.text.trim();
});

async function timed(count: number, work: (round: number) => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < count; round++) {
    const start = performance.now();
    await work(round);
    times.push(performance.now() - start);
  }
  return median(times);
}

/** What Shift+Enter asks, just after an edit, so that the whole script is parsed again. */
async function runLastLine(round: number): Promise<void> {
  const script = { name: 'bench.odsl', text: `${setup}\n${statement} // ${round}` };
  const part: ScriptPart = { kind: 'selection', start: script.text.length, end: script.text.length };
  await live.call('locate', { script, part });
  await live.call('run', { script, part });
}

/** Pages of 250 rows from all over a table that is sorted by its values. */
async function timePages(): Promise<number> {
  const place = { viewer: 1, table: 0 };
  await live.call('openViewer', { viewer: 1, source: { kind: 'variables', paths: [['spot']] } });
  const { length } = await live.call('arrange', { ...place, filters: [], sort: { column: 1, isDescending: true } });
  return timed(200, async (round) => {
    const first = Math.floor(((round * 0.618) % 1) * (length - 250));
    printed = `${(await live.call('page', { ...place, first, count: 250 })).length} of ${length}`;
  });
}

await live.call('run', { script: { name: 'bench.odsl', text: setup }, part: { kind: 'file' } });
const milliseconds = await (job === 'pages' ? timePages() : timed(5, runLastLine));
console.log(`${printed}\n${milliseconds}`);
child.disconnect();
