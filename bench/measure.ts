import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** A program, its arguments, and what it reads on standard input. */
export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly input?: string;
}

/** One side of a comparison. */
export interface Job {
  readonly command: Command;
  /** What it must print, so that a run which skipped its work does not count. */
  readonly prints: string;
  /** A command whose time is taken off, so that starting up does not count. */
  readonly less?: Command;
  /** Set if it times itself, and prints the milliseconds as its last line. */
  readonly timesItself?: true;
  /** Set if its peak memory is measured, in place of the time. */
  readonly isWeighed?: true;
  /** A file whose growth is measured, in place of the time. */
  readonly grows?: string;
}

export interface Comparison {
  readonly name: string;
  readonly subject: Job;
  readonly peer: Job;
  /** The highest ratio of the subject's time to the peer's that meets the target. */
  readonly target: number;
  readonly rounds: number;
  /** Makes the data that the two sides need. It runs once, however many comparisons share it. */
  readonly prepare?: () => void;
}

const SCRATCH = mkdtempSync(join(tmpdir(), 'odsl-bench-'));
process.on('exit', () => {
  rmSync(SCRATCH, { recursive: true });
});

/** The path of a file that goes when the benchmark ends. */
export const scratch = (name: string): string => join(SCRATCH, name);

export const command = (...args: string[]): Command => ({
  program: process.execPath,
  args: [resolve('dist/odsl.cjs'), ...args],
});

export const odsl = (input: string, ...flags: string[]): Command => ({ ...command('run', '-', ...flags), input });

let withPandas: string | undefined;

/** Debian's own Python comes first. It has Debian's pandas, and is faster than the builds that may be first on the path. */
export function python(input: string): Command {
  const program = (withPandas ??= ['/usr/bin/python3', 'python3'].find(
    (each) => spawnSync(each, ['-c', 'import pandas']).status === 0,
  ));
  if (program === undefined) throw new Error('The benchmark needs pandas. On Debian: apt-get install python3-pandas');
  return { program, args: ['-'], input };
}

// Node reads this variable's certificates at every start, which would pad both sides and flatter the ratio.
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function runCommand({ program, args, input = '' }: Command): { milliseconds: number; output: string } {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, { input, env: ENVIRONMENT, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  return { milliseconds: performance.now() - start, output: stdout.trim() };
}

/** Node cannot ask what a child used, so Python does. */
const WEIGH = `import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)`;

/** What it prints, and its peak memory. */
export function runWeighed({ program, args, input = '' }: Command): { output: string; kilobytes: number } {
  const lines = runCommand({ program: 'python3', args: ['-c', WEIGH, program, ...args], input }).output.split('\n');
  return { kilobytes: Number(lines.pop()) * 1.024, output: lines.join('\n') };
}

/** In milliseconds, or in kilobytes. */
function cost({ command, prints, less, grows, timesItself, isWeighed }: Job): number {
  const size = (): number => (grows === undefined ? 0 : statSync(grows).size / 1000);
  const before = size();
  const { milliseconds, kilobytes, output } = {
    milliseconds: 0,
    kilobytes: 0,
    ...(isWeighed ? runWeighed : runCommand)(command),
  };
  const lines = output.split('\n');
  const ownTime = timesItself && Number(lines.pop());
  if (lines.join('\n') !== prints) throw new Error(`${command.program} printed ${output}, not ${prints}`);
  if (isWeighed) return kilobytes - (less ? runWeighed(less).kilobytes : 0);
  if (grows !== undefined) return size() - before;
  return ownTime ?? milliseconds - (less ? runCommand(less).milliseconds : 0);
}

export const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1] ?? NaN;

/** The two sides take turns, so that a busy moment of the machine falls on both. Gives their medians. */
export function measure({ subject, peer, rounds }: Comparison): { subject: number; peer: number } {
  const times = Array.from({ length: rounds }, () => [cost(subject), cost(peer)] as const);
  return { subject: median(times.map(([each]) => each)), peer: median(times.map(([, each]) => each)) };
}
