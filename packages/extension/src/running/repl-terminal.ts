import { spawn, type ChildProcess } from 'node:child_process';
import { EventEmitter, type Pseudoterminal, type TerminalDimensions } from 'vscode';
import type { Program } from '../program.js';

const DEFAULT_COLUMNS = 80;

/**
 * Connects a terminal to `odsl repl` over pipes. The editor's own executable runs the REPL. It cannot be the terminal's
 * shell, since on Windows it is not a console program and receives no keys.
 */
export class ReplTerminal implements Pseudoterminal {
  private readonly written = new EventEmitter<string>();
  private readonly closed = new EventEmitter<number>();
  readonly onDidWrite = this.written.event;
  readonly onDidClose = this.closed.event;
  private child: ChildProcess | undefined;

  constructor(
    private readonly program: Program,
    private readonly cwd: string,
  ) {}

  open(dimensions: TerminalDimensions | undefined): void {
    const { command, args, env } = this.program.invocation(['repl']);
    const columns = String(dimensions?.columns ?? DEFAULT_COLUMNS);
    const child = (this.child = spawn(command, args, {
      cwd: this.cwd,
      env: { ...process.env, ...env, TERM: 'xterm-256color', ODSL_TERMINAL_COLUMNS: columns },
      stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
      windowsHide: true,
    }));
    const show = (text: string): void => {
      this.written.fire(text.replace(/\r?\n/g, '\r\n'));
    };
    for (const stream of [child.stdout, child.stderr]) stream?.setEncoding('utf8').on('data', show);
    // A key can arrive just after the REPL has ended.
    child.stdin?.on('error', () => undefined);
    child.on('error', ({ message }) => {
      show(`The REPL could not start: ${message}\n`);
    });
    // After a non-zero exit the terminal stays open, so that the reason can be read.
    child.on('close', (status) => {
      if (!status) this.closed.fire(0);
    });
  }

  handleInput(keys: string): void {
    this.child?.stdin?.write(keys);
  }

  setDimensions({ columns }: TerminalDimensions): void {
    if (this.child?.connected) this.child.send(columns, () => undefined);
  }

  close(): void {
    this.child?.kill('SIGKILL');
  }
}
