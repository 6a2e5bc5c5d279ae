import { Failure, Interpreter, type Host } from '@odsl/runtime';
import type { Chart } from '@odsl/runtime/values';
import { storeAt } from '@odsl/store';
import { parse, Source } from '@odsl/syntax';

export const NOW = Date.UTC(2024, 6, 8, 16, 23, 7);

/** By default it has an empty store, and its clock stands on Monday 2024-07-08 at 16:23:07 UTC. */
export const testHost = ({
  store = storeAt(':memory:'),
  now = NOW,
  charts = [] as Chart[],
  printed = [] as string[],
} = {}): Host => ({
  write: (piece) => void printed.push(piece),
  log: (level, message) => void printed.push(`${level}: ${message}\n`),
  sleep: (milliseconds) => void printed.push(`slept ${milliseconds}\n`),
  plot: (chart) => void charts.push(chart),
  now: () => now,
  random: Math.random,
  store: () => store,
  user: 'tester',
});

/** Runs a script in this process. */
export function execute(text: string, options: Parameters<typeof testHost>[0] = {}) {
  const source = new Source('test.odsl', text);
  const { tree, problems } = parse(text);
  const printed: string[] = [];
  const host = testHost({ ...options, printed });
  let failure = problems[0] && new Failure(problems[0], { source, span: problems[0].span });
  try {
    if (!failure) {
      new Interpreter(host).run(source, tree);
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    failure = error;
  }
  const error = failure && {
    code: failure.code,
    line: source.positionAt(failure.location.span.start).line,
    underlined: text.slice(failure.location.span.start, failure.location.span.end),
    text: `${failure.message}. ${failure.hint ?? ''}`,
  };
  return { output: printed.join('').replace(/\n$/, ''), error };
}
