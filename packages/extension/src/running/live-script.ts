import { basename } from 'node:path';
import {
  messageOf,
  type Located,
  type RunEvent,
  type RunResult,
  type ScriptPart,
  type ScriptText,
  type Variable,
} from '@odsl/explorer/protocol';
import { EventEmitter, window, type TextDocument, type Uri, type ViewColumn } from 'vscode';
import type { Disposable } from '../disposable.js';
import { LiveProcess, ProcessStopped } from '../live-process.js';
import type { Charts } from '../pages/charts.js';
import type { OutputView } from '../pages/output-view.js';
import type { DataOwner } from '../pages/panels.js';
import type { Viewers } from '../pages/viewers.js';
import { folderFor, type Program } from '../program.js';
import type { InlineResults, SetResult } from './inline-results.js';
import { numberedTitles, outcomeText } from './reports.js';
import type { RunWarnings } from './run-warnings.js';
import { placeOf, programOf } from './scripts.js';

/** Where the runs of all scripts show what they give. */
export interface RunDisplays {
  readonly output: OutputView;
  readonly results: InlineResults;
  readonly warnings: RunWarnings;
  readonly charts: Charts;
  readonly viewers: Viewers;
}

interface Run {
  readonly heading: string;
  /** For each statement that has not ended yet. */
  readonly pending: Map<number, SetResult>;
  readonly titleOf: (title: string) => string;
  started?: number;
  hasOutput?: boolean;
}

/** A run that takes longer than this many milliseconds says in the output that it has finished, even of one line. */
const LONG_RUN = 1000;

/** A script with its live interpreter. */
export class LiveScript implements DataOwner, Disposable {
  readonly process: LiveProcess;
  readonly name: string;
  variables: readonly Variable[] = [];
  /** How the last run ended. */
  lastOutcome = '';
  /** The runs that have been asked for and have not ended, oldest first. */
  private readonly runs = new Set<Run>();
  private current: Run | undefined;
  /** Counts the processes, since the ids of printed tables start again in each. */
  private generation = 0;
  private readonly changed = new EventEmitter<undefined>();
  readonly onDidChange = this.changed.event;

  /** `onState` is called when a run is asked for or ends, and when the variables change. */
  constructor(
    readonly document: TextDocument,
    program: Program,
    private readonly displays: RunDisplays,
    private readonly onState: () => void,
  ) {
    this.name = basename(document.fileName);
    this.process = new LiveProcess(program, folderFor(document.uri), {
      onEvent: this.onEvent.bind(this),
      onEnd: (): void => {
        this.generation++;
        displays.results.clear(document);
        this.update([]);
      },
    });
  }

  get isRunning(): boolean {
    return this.runs.size > 0;
  }

  get text(): ScriptText {
    return { name: programOf(this.document), text: this.document.getText() };
  }

  async whenIdle(): Promise<void> {
    while (this.isRunning)
      await new Promise((resolve) => {
        const listener = this.onDidChange(() => {
          resolve(listener.dispose());
        });
      });
  }

  async runFile(): Promise<void> {
    const { output, results, warnings } = this.displays;
    output.clear();
    results.clear(this.document);
    warnings.clear();
    await this.run(this.text, { kind: 'file' }, this.name, []);
  }

  /** `script` is the text that was located. If it has been edited since, its lines may be elsewhere, and get no results. */
  async runPart(
    script: ScriptText,
    part: ScriptPart,
    { firstLine, lastLines }: Located,
    isCurrent = true,
  ): Promise<void> {
    const lastLine = lastLines.at(-1) ?? firstLine;
    this.displays.warnings.clearLines(this.document.uri, firstLine, lastLine);
    const lines = lastLine > firstLine ? `lines ${firstLine} to ${lastLine}` : `line ${firstLine}`;
    await this.run(
      script,
      part,
      `${this.name}, ${lines}`,
      this.displays.results.place(this.document, isCurrent ? lastLines : []),
    );
  }

  dispose(): void {
    this.process.dispose(`${this.name} has been closed, and its variables are gone.`);
    this.changed.dispose();
  }

  private async run(script: ScriptText, part: ScriptPart, heading: string, marks: readonly SetResult[]): Promise<void> {
    const run: Run = { heading, pending: new Map(marks.entries()), titleOf: numberedTitles() };
    marks[0]?.(this.isRunning ? 'waiting…' : 'running…');
    this.runs.add(run);
    this.onState();
    const { outcome, variables } = await this.process
      .call('run', { script, part })
      .catch((error: unknown): RunResult => {
        if (error instanceof ProcessStopped) return { outcome: 'stopped', variables: [] };
        this.write(run, 'error', `${messageOf(error)}\n`);
        return { outcome: 'failed', variables: this.variables };
      });
    this.runs.delete(run);
    for (const [at, mark] of [...run.pending.values()].entries())
      mark(at === 0 && outcome === 'stopped' ? 'stopped' : '');
    const milliseconds = performance.now() - (run.started ?? performance.now());
    this.lastOutcome = outcomeText(outcome, milliseconds);
    if (part.kind !== 'selection' || outcome === 'stopped' || milliseconds > LONG_RUN)
      this.write(run, 'status', `${this.lastOutcome}\n`);
    this.update(variables);
  }

  private update(variables: readonly Variable[]): void {
    this.variables = variables;
    this.changed.fire(undefined);
    this.onState();
  }

  /** A run gets its heading, and brings the output into view, only once it has something to say. */
  private write(run: Run, ...entry: Parameters<OutputView['add']>): void {
    const { output } = this.displays;
    if (!run.hasOutput) {
      output.add('heading', `▸ ${run.heading}\n`);
      output.reveal();
    }
    run.hasOutput = true;
    output.add(...entry);
  }

  private onEvent(event: RunEvent): void {
    if (event.kind === 'started') this.current = [...this.runs].find(({ started }) => started === undefined);
    const [run, { charts, warnings, viewers }] = [this.current, this.displays];
    if (!run) return;
    switch (event.kind) {
      case 'started':
        run.started = performance.now();
        run.pending.get(0)?.('running…');
        break;
      case 'text':
        this.write(run, event.isError ? 'error' : 'text', event.text);
        break;
      case 'table': {
        const { generation } = this;
        const follow = (): void => {
          if (generation !== this.generation)
            throw new Error('The interpreter has been restarted since. Print it again.');
          viewers.open(this, { kind: 'printed', id: event.printed }, event.title);
        };
        this.write(run, 'text', event.text, { label: 'Open as a table', follow });
        break;
      }
      case 'error':
      case 'warning': {
        const place = placeOf(event.problem);
        const label = `Go to line ${event.problem.start.line}`;
        const follow = (): unknown =>
          place &&
          window.showTextDocument(place.uri, {
            selection: place.range.with({ end: place.range.start }),
            viewColumn: columnOf(place.uri),
          });
        this.write(
          run,
          event.kind,
          event.text.replaceAll(programOf(this.document), () => this.name),
          place && { label, follow },
        );
        if (event.kind === 'warning') warnings.show(event.problem);
        break;
      }
      case 'chart':
        charts.show(run.titleOf(event.title), event.html);
        break;
      case 'result':
        run.pending.get(event.statement)?.(event.text, event.isError);
        run.pending.delete(event.statement);
        if (!event.isError) run.pending.get(event.statement + 1)?.('running…');
    }
  }
}

const columnOf = (uri: Uri): ViewColumn | undefined =>
  window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString())?.viewColumn;
