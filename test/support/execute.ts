import { Failure, Interpreter, type Chart } from '@odsl/runtime';
import { storeAt } from '@odsl/store';
import { parse, Source } from '@odsl/syntax';

export const NOW = Date.UTC(2024, 6, 8, 16, 23, 7);

/** Runs a script in this process: by default with an empty store, on Monday 2024-07-08 at 16:23:07 UTC. */
export function execute(text: string, { store = storeAt(':memory:'), now = NOW, charts = [] as Chart[] } = {}) {
  const source = new Source('test.odsl', text);
  const { tree, problems } = parse(text);
  let output = '';
  let failure = problems[0] && new Failure(problems[0], { source, span: problems[0].span });
  try {
    if (!failure) {
      new Interpreter({
        write: (piece) => void (output += piece),
        log: (level, message) => void (output += `${level}: ${message}\n`),
        sleep: (milliseconds) => void (output += `slept ${milliseconds}\n`),
        plot: (chart) => void charts.push(chart),
        now: () => now,
        random: Math.random,
        store: () => store,
        user: 'tester',
      }).run(source, tree);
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
  return { output: output.replace(/\n$/, ''), error };
}
