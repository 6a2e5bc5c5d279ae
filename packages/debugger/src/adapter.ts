import { resolve } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import type { Worker } from 'node:worker_threads';
import {
  DebugSession,
  Event,
  ExitedEvent,
  InitializedEvent,
  Response,
  StoppedEvent,
  TerminatedEvent,
  Thread,
} from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { breakableLines } from './breakpoints.js';
import { SIGNALS, type ControlMessage, type Launch, type Question, type Report } from './messages.js';

/** The adapter's access to threads and files. */
export interface AdapterHost {
  /** Starts the worker that runs a `Debuggee`. */
  start(launch: Launch, signals: Int32Array): Worker;
  readScript(path: string): string | undefined;
}

/** Speaks the Debug Adapter Protocol on two streams, and ends the process when the editor disconnects. */
export function serve(input: Readable, output: Writable, host: AdapterHost): void {
  new Adapter(host).start(input, output);
}

const THREAD = 1;
const QUESTIONS = ['stackTrace', 'scopes', 'variables', 'evaluate', 'exceptionInfo', 'source', 'odsl/plot'];
const RESUMPTIONS = ['continue', 'next', 'stepIn', 'stepOut'] as const;
/** Output is gathered for this many milliseconds, so that a flood of lines is a few events. */
const OUTPUT_DELAY = 20;

class Adapter extends DebugSession {
  private readonly signals = new Int32Array(new SharedArrayBuffer(8));
  /** The orders that are queued until the script starts. */
  private readonly queuedOrders: ControlMessage[] = [];
  private readonly pendingResponses = new Map<number, DebugProtocol.Response>();
  private launch: Launch | undefined;
  private worker: Worker | undefined;
  private isConfigured = false;
  private isPaused = false;
  private pendingOutput: DebugProtocol.OutputEvent['body'] | undefined;

  constructor(private readonly host: AdapterHost) {
    super();
    this.setDebuggerLinesStartAt1(true);
    this.setDebuggerColumnsStartAt1(true);
  }

  /** Handles requests here, because the base class answers an unimplemented request with an empty success. */
  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const response = new Response(request);
    const how = RESUMPTIONS.find((each) => each === request.command);
    try {
      if (QUESTIONS.includes(request.command)) this.ask(request, response);
      else if (how && !this.isPaused) this.refuse(response, 'The script is not paused.');
      else if (how) {
        this.isPaused = false;
        this.answer(response, {});
        this.send({ kind: 'resume', how });
      } else if (request.command === 'initialize') super.dispatchRequest(withPathFormat(request));
      else this.answer(response, this.handleRequest(request));
    } catch (error) {
      this.refuse(response, error instanceof Error ? error.message : String(error));
    }
  }

  protected override initializeRequest(response: DebugProtocol.InitializeResponse): void {
    this.answer(response, {
      supportsConfigurationDoneRequest: true,
      supportsConditionalBreakpoints: true,
      supportsEvaluateForHovers: true,
      supportsExceptionInfoRequest: true,
      supportsDelayedStackTraceLoading: true,
      exceptionBreakpointFilters: [
        { filter: 'error', label: 'Errors', description: 'Stop at an error that ends the script', default: true },
      ],
    } satisfies DebugProtocol.Capabilities);
    this.sendEvent(new InitializedEvent());
  }

  /** Handles a request that does not need a paused script, and returns the body of the response. */
  private handleRequest({ command, arguments: args }: DebugProtocol.Request): unknown {
    switch (command) {
      case 'launch':
        this.launch = prepareLaunch(args as Partial<Launch> | undefined);
        break;
      case 'configurationDone':
        this.isConfigured = true;
        break;
      case 'setBreakpoints':
        return this.setBreakpoints(args as DebugProtocol.SetBreakpointsArguments);
      case 'setExceptionBreakpoints':
        this.send({
          kind: 'stopOnError',
          isOn: (args as DebugProtocol.SetExceptionBreakpointsArguments).filters.includes('error'),
        });
        return undefined;
      case 'threads':
        return { threads: [new Thread(THREAD, 'script')] };
      case 'pause':
        this.send({ kind: 'pause' });
        return undefined;
      case 'disconnect':
        // The store survives the process being killed at any moment, so there is nothing to wait for.
        setImmediate(() => process.stdout.write('', () => process.kill(process.pid, 'SIGKILL')));
        return undefined;
      default:
        throw new Error(`odsl does not support the request ${command}.`);
    }
    this.startWhenReady();
    return undefined;
  }

  private setBreakpoints({
    source: { path = '' },
    breakpoints = [],
  }: DebugProtocol.SetBreakpointsArguments): DebugProtocol.SetBreakpointsResponse['body'] {
    const text = (path === this.launch?.program ? this.launch.text : undefined) ?? this.host.readScript(path);
    const breakable = text === undefined ? undefined : breakableLines(text);
    const placed = breakpoints.map(({ line: given, condition }) => {
      const line = this.convertClientLineToDebugger(given);
      return { line: breakable ? breakable.find((each) => each >= line) : line, condition: condition || undefined };
    });
    this.send({
      kind: 'breakpoints',
      path,
      breakpoints: placed.flatMap(({ line, condition }) => (line ? { line, condition } : [])),
    });
    return {
      breakpoints: placed.map(({ line }) =>
        line
          ? { verified: true, line: this.convertDebuggerLineToClient(line) }
          : { verified: false, message: 'No statement follows this line.' },
      ),
    };
  }

  private startWhenReady(): void {
    if (!this.launch || !this.isConfigured || this.worker) return;
    this.worker = this.host
      .start(this.launch, this.signals)
      .on('message', (report: Report) => {
        this.relay(report);
      })
      .on('error', ({ message }) => {
        this.relay({ kind: 'output', body: { category: 'stderr', output: `odsl: error: ${message}\n` } });
      })
      .on('exit', (status) => {
        this.flush();
        this.isPaused = false;
        for (const response of this.pendingResponses.values()) this.refuse(response, 'The script has ended.');
        this.sendEvent(new ExitedEvent(status));
        this.sendEvent(new TerminatedEvent());
      });
    for (const order of this.queuedOrders) this.send(order);
    // The script waits for this, so that it has every breakpoint before its first statement.
    this.send({ kind: 'resume', how: 'continue' });
  }

  private send(message: ControlMessage | Question): void {
    if (!this.worker) {
      this.queuedOrders.push(message as ControlMessage);
      return;
    }
    this.worker.postMessage(message);
    Atomics.add(this.signals, SIGNALS.sent, 1);
    Atomics.notify(this.signals, SIGNALS.sent);
  }

  private ask({ seq: id, command, arguments: args }: DebugProtocol.Request, response: DebugProtocol.Response): void {
    if (!this.isPaused) throw new Error('The script is not paused.');
    this.pendingResponses.set(id, response);
    this.send({ kind: 'question', id, command, args: args as unknown });
  }

  private relay(report: Report): void {
    if (
      report.kind === 'output' &&
      this.pendingOutput &&
      report.body.category === this.pendingOutput.category &&
      !report.body.source
    ) {
      this.pendingOutput.output += report.body.output;
      return;
    }
    this.flush();
    if (report.kind === 'output') {
      this.pendingOutput = this.forClient(report.body);
      setTimeout(() => {
        this.flush();
      }, OUTPUT_DELAY);
    } else if (report.kind === 'warning') {
      this.sendEvent(new Event('odsl/warning', report.body));
    } else if (report.kind === 'table') {
      this.sendEvent(new Event('odsl/table', report.body));
      const source = { name: 'Open as a table', path: report.body.uri };
      this.sendEvent(new Event('output', { category: 'console', output: 'All its rows:\n', source, line: 1 }));
    } else if (report.kind === 'plot') {
      this.sendEvent(new Event('odsl/plot', { title: report.title, html: report.html }));
    } else if (report.kind === 'stopped') {
      this.isPaused = true;
      this.sendEvent(new StoppedEvent(report.reason, THREAD, report.text));
    } else {
      const response = this.pendingResponses.get(report.id) as DebugProtocol.Response;
      this.pendingResponses.delete(report.id);
      const { stackFrames } = (report.body ?? {}) as Partial<DebugProtocol.StackTraceResponse['body']>;
      if (report.error !== undefined) this.refuse(response, report.error);
      else
        this.answer(
          response,
          stackFrames
            ? { ...(report.body as object), stackFrames: stackFrames.map((frame) => this.forClient(frame)) }
            : report.body,
        );
    }
  }

  private flush(): void {
    if (!this.pendingOutput) return;
    this.sendEvent(new Event('output', this.pendingOutput));
    Atomics.sub(this.signals, SIGNALS.backlog, this.pendingOutput.output.length);
    Atomics.notify(this.signals, SIGNALS.backlog);
    this.pendingOutput = undefined;
  }

  private forClient<Placed extends { line?: number; column?: number }>(placed: Placed): Placed {
    const { line, column = 1 } = placed;
    return line === undefined
      ? placed
      : { ...placed, line: this.convertDebuggerLineToClient(line), column: this.convertDebuggerColumnToClient(column) };
  }

  private answer(response: DebugProtocol.Response, body: unknown): void {
    this.sendResponse(Object.assign(response, { body }));
  }

  /** Sends an error response. `sendErrorResponse` is not used, as it treats braces in the message as placeholders. */
  private refuse(response: DebugProtocol.Response, message: string): void {
    this.sendResponse(Object.assign(response, { success: false, message }));
  }
}

/** `pathFormat` defaults to `path` in the protocol, but the base class requires it to be given. */
const withPathFormat = (request: DebugProtocol.Request): DebugProtocol.Request => ({
  ...request,
  arguments: { pathFormat: 'path', ...(request.arguments as object | undefined) },
});

function prepareLaunch(launch: Partial<Launch> = {}): Launch {
  const { program, cwd = '.', text } = launch;
  if (typeof program !== 'string' || program === '')
    throw new Error('The launch has no "program". Give it the path of a script.');
  try {
    process.chdir(cwd);
  } catch {
    throw new Error(`The "cwd" of the launch, ${cwd}, is not a folder.`);
  }
  // A script that has never been saved is named by the editor's URI for it.
  return { ...launch, program: text !== undefined && /^\w{2,}:/.test(program) ? program : resolve(program) };
}
