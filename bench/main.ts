import { cpus } from 'node:os';
import { INTERPRETER } from './interpreter.js';
import { measure, type Comparison } from './measure.js';
import { STORE } from './store.js';
import { LENSES } from './lenses.js';
import { EDITOR } from './editor.js';
import { FILES } from './files.js';
import { printLoad } from './load.js';

const [wanted = ''] = process.argv.slice(2);
const prepared = new Set<Comparison['prepare']>();

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}\n`);
console.log('| Job | Cost | Peer | Ratio | Target |\n|---|--:|--:|--:|---|');
for (const comparison of [...INTERPRETER, ...STORE, ...LENSES, ...FILES, ...EDITOR].filter(({ name }) =>
  name.includes(wanted),
)) {
  if (!prepared.has(comparison.prepare)) comparison.prepare?.();
  prepared.add(comparison.prepare);
  const { subject, peer } = measure(comparison);
  const ratio = subject / peer;
  const costs = [subject, peer].map(
    (cost) => `${cost.toFixed(0)} ${(comparison.subject.grows ?? comparison.subject.isWeighed) ? 'kB' : 'ms'}`,
  );
  const verdict = `at most ${comparison.target}: ${ratio <= comparison.target ? 'met' : 'missed'}`;
  console.log(`| ${[comparison.name, ...costs, ratio.toFixed(2), verdict].join(' | ')} |`);
}
if ('odsl serve'.includes(wanted)) await printLoad();
