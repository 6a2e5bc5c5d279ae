import { cpus } from 'node:os';
import { INTERPRETER } from './interpreter.js';
import { measure } from './measure.js';

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}\n`);
console.log('| Job | Time | Peer | Ratio | Target |\n|---|--:|--:|--:|---|');
for (const comparison of INTERPRETER) {
  const { subject, peer } = measure(comparison);
  const ratio = subject / peer;
  const verdict = `at most ${comparison.target}: ${ratio <= comparison.target ? 'met' : 'missed'}`;
  console.log(
    `| ${comparison.name} | ${subject.toFixed(0)} ms | ${peer.toFixed(0)} ms | ${ratio.toFixed(2)} | ${verdict} |`,
  );
}
