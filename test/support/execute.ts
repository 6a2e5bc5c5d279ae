import { Failure, Interpreter } from '@odsl/runtime';
import { parse, Source } from '@odsl/syntax';

export const NOW = Date.UTC(2024, 6, 8, 16, 23, 7);

/** Runs a script in this process, on Monday 2024-07-08 at 16:23:07 UTC. */
export function execute(text: string) {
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
        now: () => NOW,
        random: Math.random,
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
