import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { OdslError } from '@odsl/model';
import { Failure, logLine, type Activation, type Host, type Location, type Observer } from '@odsl/runtime';
import { isTrue, type Chart } from '@odsl/runtime/values';
import { Source, type ast } from '@odsl/syntax';
import { identityOf } from './breakpoints.js';
import {
  SIGNALS,
  type Breakpoint,
  type ControlMessage,
  type Launch,
  type PrintedTable,
  type Question,
  type Report,
  type Resumption,
  type RunWarning,
} from './messages.js';
import { formatProblem, Pause, placeOf } from './pause.js';

/** The script blocks while more than this many characters of its output have yet to be sent to the editor. */
const MOST_BACKLOG = 1 << 15;

/** The script's side of the debugger: it stops between statements, and answers the adapter while paused. */
export class Debuggee implements Observer {
  private readonly breakpoints = new Map<string, readonly Breakpoint[]>();
  /** A cache of each statement's breakpoints, which is cleared when the breakpoints change. */
  private breakpointsAt = new WeakMap<ast.Statement, readonly Breakpoint[]>();
  private readonly identities = new WeakMap<Source, string>();
  private stopsOnError = false;
  /** A step or a pause stops at the next statement whose call depth is at most `depth`. */
  private nextStop: { readonly reason: string; readonly depth: number } | undefined;
  private messagesReceived = 0;
  /** Set while the user's own expressions are evaluated. Breakpoints, steps and errors do not pause those. */
  private isEvaluating = false;

  constructor(
    private readonly port: MessagePort,
    private readonly signals: Int32Array,
    private readonly launch: Launch,
    private readonly pageOf: (chart: Chart) => string,
  ) {
    this.serve(undefined);
    if (launch.stopOnEntry) this.nextStop = { reason: 'entry', depth: Infinity };
  }

  /** A host whose output and charts go to the editor. */
  hosting(host: Host): Host {
    return {
      ...host,
      write: (text): void => {
        this.output('stdout', text);
      },
      log: (level, message): void => {
        const { text, isError } = logLine(level, message);
        this.output(isError ? 'stderr' : 'stdout', text);
      },
      plot: (chart): void => {
        this.report({ kind: 'plot', title: chart.title, html: this.pageOf(chart) });
      },
    };
  }

  output(category: 'stdout' | 'stderr', output: string, location?: Location): void {
    const { signals } = this;
    for (let backlog; (backlog = Atomics.load(signals, SIGNALS.backlog)) > MOST_BACKLOG;)
      Atomics.wait(signals, SIGNALS.backlog, backlog);
    Atomics.add(signals, SIGNALS.backlog, output.length);
    this.report({ kind: 'output', body: { category, output, ...(location && placeOf(location)) } });
  }

  /** Tells the editor of a warning, so that it can underline the place. */
  warn(body: RunWarning): void {
    this.report({ kind: 'warning', body });
  }

  /** Prints a short table, and hands the editor its values, which outlive the script there. */
  table(text: string, body: PrintedTable): void {
    this.output('stdout', text);
    this.report({ kind: 'table', body });
  }

  before(activation: Activation): void {
    if (this.isEvaluating) return;
    while (Atomics.load(this.signals, SIGNALS.sent) > this.messagesReceived)
      this.applyOrder(this.nextMessage() as ControlMessage);
    if (this.breakpointsOf(activation).some((breakpoint) => this.isHit(breakpoint, activation)))
      this.stop('breakpoint', activation);
    else if (this.nextStop && activation.depth <= this.nextStop.depth) this.stop(this.nextStop.reason, activation);
  }

  failed(activation: Activation, failure: Failure): void {
    if (this.stopsOnError && !this.isEvaluating) this.stop('exception', activation, failure);
  }

  private breakpointsOf(activation: Activation): readonly Breakpoint[] {
    const { statement, source } = activation;
    let found = this.breakpointsAt.get(statement);
    if (!found) {
      if (!this.identities.has(source)) this.identities.set(source, identityOf(source.name));
      const { line } = source.positionAt(activation.location.span.start);
      found = (this.breakpoints.get(this.identities.get(source) ?? '') ?? []).filter((each) => each.line === line);
      this.breakpointsAt.set(statement, found);
    }
    return found;
  }

  /** A condition that raises an error also stops the script, so that the user notices the error. */
  private isHit({ condition, line }: Breakpoint, activation: Activation): boolean {
    try {
      return (
        condition === undefined ||
        this.withoutStopping(() => isTrue(activation.evaluate(new Source('condition', condition))))
      );
    } catch (error) {
      if (!(error instanceof Failure || error instanceof OdslError)) throw error;
      this.output(
        'stderr',
        `The condition of the breakpoint on line ${line} failed: ${formatProblem(error)}\n`,
        activation.location,
      );
      return true;
    }
  }

  private stop(reason: string, activation: Activation, failure?: Failure): void {
    this.report({ kind: 'stopped', reason, text: failure?.message });
    const pause = new Pause(activation, failure);
    const how = this.withoutStopping(() => this.serve(pause));
    const depths = { stepIn: Infinity, next: activation.depth, stepOut: activation.depth - 1 };
    this.nextStop = how === 'continue' ? undefined : { reason: 'step', depth: depths[how] };
  }

  private withoutStopping<Result>(action: () => Result): Result {
    this.isEvaluating = true;
    try {
      return action();
    } finally {
      this.isEvaluating = false;
    }
  }

  /** Handles messages until one resumes the script. */
  private serve(pause: Pause | undefined): Resumption {
    for (;;) {
      const message = this.nextMessage();
      if (message.kind === 'resume') return message.how;
      if (message.kind !== 'question') this.applyOrder(message);
      else if (pause) this.report({ kind: 'answer', id: message.id, ...pause.answer(message) });
    }
  }

  private nextMessage(): ControlMessage | Question {
    Atomics.wait(this.signals, SIGNALS.sent, this.messagesReceived++);
    return receiveMessageOnPort(this.port)?.message as ControlMessage | Question;
  }

  private applyOrder(order: ControlMessage): void {
    if (order.kind === 'pause') this.nextStop = { reason: 'pause', depth: Infinity };
    if (order.kind === 'stopOnError') this.stopsOnError = order.isOn;
    if (order.kind !== 'breakpoints') return;
    this.breakpoints.set(identityOf(order.path), order.breakpoints);
    this.breakpointsAt = new WeakMap();
  }

  private report(report: Report): void {
    this.port.postMessage(report);
  }
}
