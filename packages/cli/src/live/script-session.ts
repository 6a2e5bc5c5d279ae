import { figureOf } from '@odsl/chart';
import { describeValue, membersOf, shortened, shortTables, summaryOf, titleOf } from '@odsl/explorer';
import type { RunEvent, RunResult, Variable } from '@odsl/explorer/protocol';
import { Moment, quote } from '@odsl/model';
import { Failure, Interpreter, logLine, type Context, type Host } from '@odsl/runtime';
import type { Named } from '@odsl/runtime/tables';
import { hold, ObjectValue, Observation, release, type Value } from '@odsl/runtime/values';
import { storeAt, type EngineStore } from '@odsl/store';
import { isProperStatement, type ast } from '@odsl/syntax';
import { UsageError } from '../exit.js';
import { locationOf, postgres, waitingNotice } from '../host/stores.js';
import { terminalHost } from '../host/terminal-host.js';
import { chartPage } from '../output/charts.js';
import { formatDiagnostic, runProblemOf, syntaxDiagnostics, unpainted, type Diagnostic } from '../output/report.js';
import { maskUrls } from '../output/secrets.js';
import { Interrupted } from '../repl/worker.js';
import type { Part } from './parts.js';

/** The links of this many printed tables keep working. Each keeps its values in memory. */
const MOST_PRINTED = 50;
const MOST_MEMBERS = 1000;

/** How a running script reaches the editor. */
export interface Watcher extends Required<Pick<Host, 'checkpoint' | 'sleep'>> {
  tell(event: RunEvent): void;
}

/** The live interpreter of one script. Its variables last from one run to the next. */
export class ScriptSession {
  private interpreter: Interpreter | undefined;
  private store: EngineStore | undefined;
  private readonly printed = new Map<number, readonly Named[]>();
  private printedCount = 0;
  /** The statement that is running, and what to show at the end of its line. */
  private current: { readonly statement: ast.Statement | undefined; result?: string } = { statement: undefined };

  constructor(private readonly watcher: Watcher) {}

  get context(): Context {
    if (!this.interpreter) throw new UsageError('The interpreter has been restarted', 'Run the script again.');
    return this.interpreter.context;
  }

  run(part: Part, isWholeFile: boolean): RunResult {
    const { source, tree, problems, preamble, statements } = part;
    if (problems.length > 0) return this.fail(syntaxDiagnostics(source, problems), 0);
    if (isWholeFile) this.store?.close();
    if (isWholeFile || !this.interpreter) this.interpreter = new Interpreter(this.hostFor(source.name));
    this.interpreter.startAgain(!isWholeFile);
    let index = -preamble.length;
    this.current = { statement: statements[index] };
    try {
      this.interpreter.run(source, tree, isWholeFile ? undefined : [...preamble, ...statements], (statement) => {
        if (index >= 0 && !isWholeFile)
          this.watcher.tell({ kind: 'result', statement: index, text: this.textAfter(statement) });
        this.current = { statement: statements[++index] };
        if (index < statements.length) this.watcher.checkpoint();
      });
      return this.resultOf('finished');
    } catch (error) {
      if (error instanceof Interrupted) return this.resultOf('stopped');
      if (!(error instanceof Failure)) throw error;
      return this.fail([error], Math.max(0, index));
    }
  }

  resultOf(outcome: RunResult['outcome']): RunResult {
    return { outcome, variables: this.describe(this.interpreter?.variables() ?? []) };
  }

  members(path: readonly string[]): Variable[] {
    const { value } = this.variable(path);
    return value instanceof ObjectValue ? this.describe(membersOf(value, MOST_MEMBERS)) : [];
  }

  variable(path: readonly string[]): Named {
    const [first, ...rest] = path;
    const value = rest.reduce<Value | undefined>(
      (owner, name) => (owner instanceof ObjectValue ? owner.property(name) : undefined),
      this.interpreter?.variables().find(({ name }) => name === first)?.value,
    );
    if (value !== undefined) return { name: path.join('.'), value };
    throw new UsageError(`${quote(path.join('.'))} has no value now`, 'Run the line that sets it.');
  }

  printedValues(id: number): readonly Named[] {
    const values = this.printed.get(id);
    if (values) return values;
    throw new UsageError(`Only the last ${MOST_PRINTED} printed tables can be opened`, 'Print it again.');
  }

  private fail(errors: readonly Diagnostic[], statement: number): RunResult {
    for (const each of errors) this.report(each);
    this.watcher.tell({
      kind: 'result',
      statement,
      text: shortened(maskUrls(errors[0]?.message ?? '')),
      isError: true,
    });
    return this.resultOf('failed');
  }

  private describe(values: readonly Named[]): Variable[] {
    return values.map(({ name, value }) => ({ name, ...describeValue(value, this.context.settings.rounding) }));
  }

  private textAfter(statement: ast.Statement): string {
    const path = statement.$type === 'Assignment' ? pathOf(statement.target) : undefined;
    try {
      if (path) return summaryOf(this.variable(path).value, this.context.settings.rounding);
    } catch (error) {
      // A built-in property, such as the units of a series, is not found by its path.
      if (!(error instanceof UsageError)) throw error;
    }
    return this.current.result ?? '✓';
  }

  private hostFor(script: string): Host {
    const { watcher } = this;
    const onWait = (place: string): void => {
      watcher.tell({ kind: 'text', text: waitingNotice(place), isError: true });
    };
    const store = (this.store = storeAt(locationOf(undefined), { postgres, onWait }));
    return {
      ...terminalHost(undefined, () => store, script),
      checkpoint: watcher.checkpoint,
      sleep: watcher.sleep,
      write: (text): void => {
        this.write(text);
      },
      log: (level, message): void => {
        const { text, isError } = logLine(level, message);
        this.write(text, isError);
      },
      warn: (warning): void => {
        this.report({ ...warning, severity: 'warning' });
      },
      plot: (chart): void => {
        watcher.tell({ kind: 'chart', title: chart.title, html: chartPage([figureOf(chart)]) });
      },
      display: (values) => this.display(values),
    };
  }

  private write(text: string, isError = false): void {
    this.current.result ??= shortened(text);
    this.watcher.tell({ kind: 'text', text, isError });
    this.watcher.checkpoint();
  }

  private display(values: readonly Named[]): boolean {
    const { rounding } = this.context.settings;
    const { value = null } = values[0] ?? {};
    const summary = (): string => summaryOf(value, rounding);
    const text = shortTables(values, rounding);
    const isEcho = this.current.statement !== undefined && !isProperStatement(this.current.statement);
    if (text === undefined) {
      // `print` gives what it does in a terminal. A time that is only looked at also says its zone.
      const isTime = isEcho && values.length === 1 && (value instanceof Moment || value instanceof Observation);
      if (isTime) this.write(`${summary()}\n`);
      else if (isEcho || typeof value === 'object') this.current.result ??= summary();
      return isTime;
    }
    this.current.result ??= summary();
    this.printed.set(++this.printedCount, values);
    for (const each of values) hold(each.value);
    for (const each of this.printed.get(this.printedCount - MOST_PRINTED) ?? []) release(each.value);
    this.printed.delete(this.printedCount - MOST_PRINTED);
    const title = shortened(titleOf(values), 60);
    this.watcher.tell({ kind: 'table', text, title, printed: this.printedCount });
    return true;
  }

  private report(diagnostic: Diagnostic): void {
    const kind = diagnostic.severity === 'warning' ? 'warning' : 'error';
    this.watcher.tell({ kind, text: formatDiagnostic(diagnostic, unpainted), problem: runProblemOf(diagnostic) });
  }
}

/** The names in `a.b.c`. */
function pathOf(target: ast.Expression): string[] | undefined {
  if (target.$type === 'Name') return [target.name];
  const owner = target.$type === 'Member' ? pathOf(target.receiver) : undefined;
  return owner && [...owner, (target as ast.Member).name];
}
