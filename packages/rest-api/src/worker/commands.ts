import { Failure, Interpreter } from '@odsl/runtime';
import type { Store } from '@odsl/store';
import { COMMAND_FORMS, parse, Source, spanOf, traitsOf } from '@odsl/syntax';
import type { ApiResponse } from '../messages.js';
import { REST_PROBLEMS, restProblem, statusOf } from '../problems.js';
import { Output, type Exchange, type LocatedProblem } from './exchange.js';

/** Runs the commands in the body as one transaction: if any of them fails, nothing is changed. */
export function runCommands(exchange: Exchange): ApiResponse {
  const { host, environment } = exchange;
  const problemResponse = (located: LocatedProblem): ApiResponse => ({
    status: statusOf(located.code),
    type: 'text/plain',
    body: host.describe(located),
  });
  const source = new Source('body', exchange.text);
  const { tree, problems } = parse(source.text);
  const [[problem], other] = [problems, tree.statements.find((node) => !traitsOf(node)?.usage)];
  const hint = `The commands are ${[...COMMAND_FORMS.keys()].join(', ')}.`;
  if (problem) return problemResponse({ hint: undefined, ...problem, location: { source, span: problem.span } });
  if (other)
    return problemResponse({
      ...REST_PROBLEMS.badRequest,
      message: 'This is not a command for schedules and lenses',
      hint,
      location: { source, span: spanOf(other) },
    });
  if (tree.statements.length === 0) throw restProblem('badRequest', 'The body has no command', hint);

  let output = new Output();
  const run = (store: Store): void => {
    // The store may run its work a second time.
    output = new Output();
    new Interpreter(exchange.hostOn(store, output.write), {
      isInteractive: true,
      sealsArguments: true,
      environment,
    }).run(source, tree);
  };
  try {
    if (tree.statements.some((node) => traitsOf(node)?.store !== 'reads')) exchange.atomically(run);
    else
      host.store.read(environment, () => {
        run(host.store);
      });
  } catch (error) {
    if (error instanceof Failure) return problemResponse(error);
    throw error;
  }
  return { status: 200, type: 'text/plain', body: output.text };
}
