import { cpus } from 'node:os';
import { EDITOR } from './editor.js';
import { FILES } from './files.js';
import { IMPORTING } from './importing.js';
import { INTERPRETER } from './interpreter.js';
import { LENSES } from './lenses.js';
import { LIVE } from './live.js';
import { printLoad } from './load.js';
import { measure, type Comparison } from './measure.js';
import { printAnalysis } from './peers/analysis.js';
import { printPeers } from './peers/table.js';
import { STORE } from './store.js';
import { STORE_READS } from './store-reads.js';
import { TRAPS } from './traps.js';

function printComparisons(comparisons: readonly Comparison[]): void {
  const prepared = new Set<Comparison['prepare']>();
  if (comparisons.length > 0) console.log('\n| Job | Cost | Peer | Ratio | Target |\n|---|--:|--:|--:|---|');
  for (const comparison of comparisons) {
    if (!prepared.has(comparison.prepare)) comparison.prepare?.();
    prepared.add(comparison.prepare);
    const { subject, peer } = measure(comparison);
    const ratio = subject / peer;
    const unit = (comparison.subject.grows ?? comparison.subject.isWeighed) ? 'kB' : 'ms';
    const costs = [subject, peer].map((cost) => `${cost.toFixed(cost < 10 ? 1 : 0)} ${unit}`);
    const verdict = `${comparison.target}: ${ratio <= comparison.target ? 'met' : 'missed'}`;
    console.log(`| ${[comparison.name, ...costs, ratio.toFixed(2), verdict].join(' | ')} |`);
  }
}

const args = process.argv.slice(2);
const [wanted = ''] = args.filter((each) => each !== '--quick');

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}`);
printPeers(wanted, !args.includes('--quick'));
printAnalysis(wanted);
printComparisons(
  [...INTERPRETER, ...FILES, ...IMPORTING, ...STORE, ...STORE_READS, ...LENSES, ...EDITOR, ...LIVE, ...TRAPS].filter(
    ({ name }) => name.includes(wanted),
  ),
);
if ('odsl serve'.includes(wanted)) await printLoad();
