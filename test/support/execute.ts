import { Failure, Interpreter, type Host, type Warning, type WarningMode } from '@odsl/runtime';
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
  warn = undefined as Host['warn'],
} = {}): Host => ({
  write: (piece) => void printed.push(piece),
  log: (level, message) => void printed.push(`${level}: ${message}\n`),
  sleep: (milliseconds) => void printed.push(`slept ${milliseconds}\n`),
  plot: (chart) => void charts.push(chart),
  warn,
  now: () => now,
  random: Math.random,
  store: () => store,
  user: 'tester',
});

/** Runs a script in this process. */
export function execute(text: string, options: Parameters<typeof testHost>[0] & { warnings?: WarningMode } = {}) {
  const source = new Source('test.odsl', text);
  const { tree, problems } = parse(text);
  const printed: string[] = [];
  const host = testHost({ ...options, printed });
  let failure = problems[0] && new Failure(problems[0], { source, span: problems[0].span });
  try {
    if (!failure) {
      new Interpreter(host, { warnings: options.warnings }).run(source, tree);
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    failure = error;
  }
  return { output: printed.join('').replace(/\n$/, ''), error: failure && summaryOf(failure) };
}

function summaryOf({ code, message, hint, location: { source, span } }: Warning) {
  const { line } = source.positionAt(span.start);
  return { code, line, underlined: source.text.slice(span.start, span.end), text: `${message}. ${hint ?? ''}` };
}

/** As `execute`, and it also gives the warnings of the run. */
export function executeWithWarnings(text: string, options: Parameters<typeof execute>[1] = {}) {
  const warnings: ReturnType<typeof summaryOf>[] = [];
  return { ...execute(text, { ...options, warn: (warning) => void warnings.push(summaryOf(warning)) }), warnings };
}
