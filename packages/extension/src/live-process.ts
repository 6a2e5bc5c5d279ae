import { spawn, type ChildProcess } from 'node:child_process';
import { Caller, type FromLive, type LiveRequests, type RunEvent, type ToLive } from '@odsl/explorer/protocol';
import { workspace } from 'vscode';
import type { Disposable } from './disposable.js';
import type { Program } from './program.js';

/** The most of a process's standard error that is kept, to say why it ended. */
const MOST_COMPLAINT = 2000;

/** The error of the requests that were open when the extension itself ended a process. */
export class ProcessStopped extends Error {}

/** `odsl live`, which holds variables and tables. It starts at the first request, and again after it has ended. */
export class LiveProcess implements Disposable {
  private child: ChildProcess | undefined;
  private refusal: string | undefined;
  private readonly caller = new Caller<LiveRequests>((request) => {
    this.send(request);
  });
  readonly call = this.caller.call.bind(this.caller);

  constructor(
    private readonly program: Program,
    readonly folder: string,
    private readonly listeners: { onEvent?(event: RunEvent): void; onEnd?(): void } = {},
  ) {}

  get isStarted(): boolean {
    return this.child !== undefined;
  }

  interrupt(): void {
    if (this.child) this.send('interrupt');
  }

  /** Ends the process for good. Later requests fail with `reason`. */
  dispose(reason = 'It has been closed.'): void {
    this.refusal = reason;
    this.restart();
  }

  /** Ends the process at once, and the next request starts another. A save is either whole or not made. */
  restart(): void {
    this.end(new ProcessStopped('It was stopped.'));
  }

  private end(reason: Error): void {
    const { child } = this;
    this.child = undefined;
    child?.kill('SIGKILL');
    this.caller.failAll(reason);
    if (child) this.listeners.onEnd?.();
  }

  private send(message: ToLive): void {
    const refusal = workspace.isTrusted ? this.refusal : 'ODSL runs nothing in Restricted Mode.';
    if (refusal !== undefined) this.caller.failAll(new Error(refusal));
    // A message that cannot be sent is failed by the end of the process.
    else (this.child ??= this.start()).send(message, () => undefined);
  }

  private start(): ChildProcess {
    const { command, args, env } = this.program.invocation(['live']);
    const child = spawn(command, args, {
      cwd: this.folder,
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      windowsHide: true,
    });
    let complaint = '';
    const onEnd = (reason: string): void => {
      if (this.child === child)
        this.end(new Error(`The interpreter has ended, and its variables are gone. ${reason}`.trim()));
    };
    child.stderr
      ?.setEncoding('utf8')
      .on('data', (text: string) => (complaint = (complaint + text).slice(0, MOST_COMPLAINT)));
    child.on('error', ({ message }) => {
      onEnd(message);
    });
    child.on('close', () => {
      onEnd(complaint);
    });
    child.on('message', (batch: FromLive) => {
      this.receive(child, batch);
    });
    return child;
  }

  private receive(from: ChildProcess, batch: FromLive): void {
    for (const message of from === this.child ? batch : [])
      if ('kind' in message) this.listeners.onEvent?.(message);
      else this.caller.receive(message);
  }
}
