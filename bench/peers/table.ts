import { median, runWeighed } from '../measure.js';
import { PEER_JOBS, type PeerJob } from './jobs.js';
import { commandFor, type Program, type Tool } from './tools.js';

const TOOLS: readonly Tool[] = ['odsl', 'pandas', 'Polars', 'CPython', 'loop'];
const ROUNDS = 3;
const WARMING_LAPS = 2;
const TOLERANCE = 1e-9;

interface Outcome {
  readonly result: readonly number[];
  /** The first lap pays for fresh memory, and in JavaScript for compiling. */
  readonly first: number;
  readonly milliseconds: number;
  readonly megabytes: number;
}

function run(tool: Tool, program: Program, times: number): Outcome {
  const { output, kilobytes } = runWeighed(commandFor(tool, program, WARMING_LAPS + times));
  const [result = [], clock = []] = output.split('\n').map((line) => line.split(' ').map(Number));
  const between = (from: number, to: number): number => (clock.at(to) ?? NaN) - (clock[from] ?? NaN);
  return { result, first: between(0, 1), milliseconds: between(WARMING_LAPS, -1) / times, megabytes: kilobytes / 1000 };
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
          first: median(own.map((each) => each.first)),
          milliseconds: median(own.map((each) => each.milliseconds)),
          megabytes: median(own.map((each) => each.megabytes)),
        },
      ];
    }),
  );
}

/** How many times the time and the memory odsl takes at ten times the size. */
function growthOf({ programs, size, times }: PeerJob, small: Outcome): string {
  const large = Array.from({ length: ROUNDS }, () => run('odsl', programs(size * 10).odsl as Program, times));
  return (['milliseconds', 'megabytes'] as const)
    .map((cost) => (median(large.map((each) => each[cost])) / small[cost]).toFixed(1))
    .join(', ');
}

const spelt = (outcome: Outcome | undefined): string =>
  outcome
    ? `${outcome.milliseconds.toFixed(outcome.milliseconds < 10 ? 1 : 0)} ms, ${outcome.megabytes.toFixed(0)} MB`
    : '';

export function printPeers(wanted: string, scales: boolean): void {
  const jobs = PEER_JOBS.filter(({ name }) => name.includes(wanted));
  if (jobs.length > 0)
    console.log(
      `\n| Job | ${TOOLS.join(' | ')} | Ratio | Target | First lap | Ten times the size |\n|---|${'--:|'.repeat(6)}---|--:|--:|`,
    );
  for (const job of jobs) {
    const outcomes = race(job);
    const [own, [target, ...peers]] = [outcomes.get('odsl') as Outcome, job.target];
    const ratioOf = (time: 'first' | 'milliseconds'): number =>
      own[time] / Math.min(...peers.map((peer) => outcomes.get(peer)?.[time] ?? NaN));
    const ratio = ratioOf('milliseconds');
    const growth = scales ? growthOf(job, own) : '';
    const verdict = `${target}: ${ratio <= target ? 'met' : 'missed'}`;
    console.log(
      `| ${[job.name, ...TOOLS.map((tool) => spelt(outcomes.get(tool))), ratio.toFixed(2), verdict, ratioOf('first').toFixed(2), growth].join(' | ')} |`,
    );
  }
}
