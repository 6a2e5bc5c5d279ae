import { median, runWeighed } from '../measure.js';
import { PEER_JOBS, type PeerJob } from './jobs.js';
import { commandFor, type Program, type Tool } from './tools.js';

const TOOLS: readonly Tool[] = ['odsl', 'pandas', 'Polars', 'CPython', 'loop'];
const ROUNDS = 3;
const TOLERANCE = 1e-9;

interface Outcome {
  readonly result: readonly number[];
  readonly milliseconds: number;
  readonly megabytes: number;
}

function run(tool: Tool, program: Program, times: number): Outcome {
  const { output, kilobytes } = runWeighed(commandFor(tool, program, times));
  const numbers = output.split(' ').map(Number);
  return { result: numbers.slice(0, -1), milliseconds: (numbers.at(-1) ?? NaN) / times, megabytes: kilobytes / 1000 };
}

/** The tools take turns. Gives the medians of each. */
function race({ name, size, times, programs }: PeerJob): Map<Tool, Outcome> {
  const entrants = Object.entries(programs(size)) as [Tool, Program][];
  const rounds = Array.from({ length: ROUNDS }, () => entrants.map(([tool, program]) => run(tool, program, times)));
  const [expected = []] = rounds.flat().map(({ result }) => result);
  return new Map(
    entrants.map(([tool], at) => {
      const own = rounds.map((round) => round[at] as Outcome);
      const other = own.find(
        ({ result }) =>
          !expected.every((value, place) => Math.abs((result[place] ?? NaN) - value) <= Math.abs(value) * TOLERANCE),
      );
      if (other) throw new Error(`${name}: ${tool} gives ${other.result.join(' ')}, not ${expected.join(' ')}`);
      return [
        tool,
        {
          result: expected,
          milliseconds: median(own.map((each) => each.milliseconds)),
          megabytes: median(own.map((each) => each.megabytes)),
        },
      ];
    }),
  );
}

const spelt = (outcome: Outcome | undefined): string =>
  outcome
    ? `${outcome.milliseconds.toFixed(outcome.milliseconds < 10 ? 1 : 0)} ms, ${outcome.megabytes.toFixed(0)} MB`
    : '';

export function printPeers(wanted: string, scales: boolean): void {
  const jobs = PEER_JOBS.filter(({ name }) => name.includes(wanted));
  if (jobs.length > 0)
    console.log(
      `\n| Job | ${TOOLS.join(' | ')} | Ratio | Target | At ten times the size |\n|---|${'--:|'.repeat(6)}---|--:|`,
    );
  for (const job of jobs) {
    const outcomes = race(job);
    const [own, [target, ...peers]] = [outcomes.get('odsl') as Outcome, job.target];
    const ratio = own.milliseconds / Math.min(...peers.map((peer) => outcomes.get(peer)?.milliseconds ?? NaN));
    const large = scales ? run('odsl', job.programs(job.size * 10).odsl as Program, job.times) : undefined;
    const growth = large
      ? `${(large.milliseconds / own.milliseconds).toFixed(1)}, ${(large.megabytes / own.megabytes).toFixed(1)}`
      : '';
    const verdict = `${target}: ${ratio <= target ? 'met' : 'missed'}`;
    console.log(
      `| ${[job.name, ...TOOLS.map((tool) => spelt(outcomes.get(tool))), ratio.toFixed(2), verdict, growth].join(' | ')} |`,
    );
  }
}
