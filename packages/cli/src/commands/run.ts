import { didYouMean, listed, quote } from '@odsl/model';
import { Failure, Interpreter, mayNestDeeply } from '@odsl/runtime';
import { findRegions, spanOf, type ast } from '@odsl/syntax';
import { EXIT, UsageError, type ExitStatus, type Outcome } from '../exit.js';
import { fixedTimeOf, terminalHost, withStore } from '../host.js';
import { printErrors, syntaxDiagnostics, type Diagnostic } from '../report.js';
import { parseScript, readScript, type Script, type ScriptFile } from '../scripts.js';
import { onDeepStack } from '../thread.js';

export interface RunOptions {
  readonly region?: string;
  readonly now?: string;
  readonly store?: string;
}

export interface RunJob {
  readonly command: 'run';
  readonly file: ScriptFile;
  readonly region: string | undefined;
  readonly fixedTime: number | undefined;
  readonly store: string | undefined;
}

export function run(path: string, { region, now, store }: RunOptions, home: string): Outcome {
  const fixedTime = fixedTimeOf(now);
  const job: RunJob = { command: 'run', file: readScript(path), region, fixedTime, store };
  const script = parseScript(job.file);
  const isDeep = script.isOutOfStack ?? (script.problems.length === 0 && mayNestDeeply(script.tree));
  return isDeep ? onDeepStack(home, job) : execute(job, script);
}

export function execute(job: RunJob, script = parseScript(job.file)): ExitStatus {
  if (script.problems.length > 0) return fail(syntaxDiagnostics(script.source, script.problems));
  const statements = job.region === undefined ? undefined : statementsOf(script, job.region);
  try {
    withStore(job.store, (store) => {
      new Interpreter(terminalHost(job.fixedTime, store, job.file.name)).run(script.source, script.tree, statements);
    });
    return EXIT.success;
  } catch (error) {
    if (error instanceof Failure) return fail([error]);
    throw error;
  }
}

function fail(diagnostics: readonly Diagnostic[]): ExitStatus {
  printErrors(diagnostics);
  return EXIT.fault;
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
  const imports = tree.statements.filter((statement) => statement.$type === 'Import' && spanOf(statement).end <= start);
  const touched = tree.statements.filter((statement) => spanOf(statement).end > start && spanOf(statement).start < end);
  if (touched.every((statement) => spanOf(statement).start >= start && spanOf(statement).end <= end))
    return [...imports, ...touched];
  throw new UsageError(
    `The region ${quote(name)} starts or ends inside a block`,
    'Move its markers outside the block.',
  );
}
