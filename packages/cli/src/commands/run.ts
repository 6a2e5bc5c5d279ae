import { didYouMean, listed, OdslError, parseDate, quote } from '@odsl/model';
import { Failure, Interpreter } from '@odsl/runtime';
import { findRegions, spanOf, type ast } from '@odsl/syntax';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { terminalHost } from '../host.js';
import { formatDiagnostic, painterFor, syntaxDiagnostics, type Diagnostic } from '../report.js';
import { loadScript, type Script } from '../scripts.js';
import { STDERR, write } from '../streams.js';

export interface RunOptions {
  readonly region?: string;
  readonly now?: string;
}

export function run(path: string, { region, now }: RunOptions): ExitStatus {
  const host = terminalHost(now === undefined ? undefined : timeOf(now));
  const script = loadScript(path);
  if (script.problems.length > 0) return fail(syntaxDiagnostics(script.source, script.problems));
  try {
    new Interpreter(host).run(
      script.source,
      script.tree,
      region === undefined ? undefined : statementsOf(script, region),
    );
    return EXIT.success;
  } catch (error) {
    if (error instanceof Failure) return fail([error]);
    throw error;
  }
}

function fail(diagnostics: readonly Diagnostic[]): ExitStatus {
  const paint = painterFor(STDERR);
  write(STDERR, diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, paint)).join('\n'));
  return EXIT.fault;
}

function timeOf(text: string): number {
  try {
    return parseDate(text).time;
  } catch (error) {
    if (!(error instanceof OdslError)) throw error;
    throw new UsageError(`--now: ${error.message}`, 'Give an ISO date or time, such as 2024-07-08T16:23:07Z.');
  }
}

/** The statements of the region of a name. A region with no name is found by its number. */
function statementsOf({ source, tree, comments }: Script, name: string): ast.Statement[] {
  const regions = findRegions(source.text, comments);
  const named = regions.filter((each) => each.name === name.trim());
  if (named.length > 1) {
    const numbers = named.map((each) => String(regions.indexOf(each) + 1));
    throw new UsageError(
      `${named.length} regions are named ${quote(name)}`,
      `Choose one by its number: ${listed(numbers)}.`,
    );
  }
  const region = named[0] ?? (/^\d+$/.test(name) ? regions[Number(name) - 1] : undefined);
  if (!region) {
    const names = regions.map((each, at) => each.name || String(at + 1));
    const choices =
      names.length > 0 ? `Its regions are ${listed(names, 'and')}.` : 'Mark one with //#region NAME and //#endregion.';
    throw new UsageError(`${source.name} has no region ${quote(name)}`, didYouMean(name, names) ?? choices);
  }
  const { start, end } = region.span;
  const touched = tree.statements.filter((statement) => spanOf(statement).end > start && spanOf(statement).start < end);
  if (touched.every((statement) => spanOf(statement).start >= start && spanOf(statement).end <= end)) return touched;
  throw new UsageError(
    `The region ${quote(name)} starts or ends inside a block`,
    'Move its markers outside the block.',
  );
}
