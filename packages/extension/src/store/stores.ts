import { messageOf } from '@odsl/explorer/protocol';
import { Disposable, workspace } from 'vscode';
import { LiveProcess } from '../live-process.js';
import type { DataOwner } from '../pages/panels.js';
import type { Program } from '../program.js';

/** The milliseconds between two looks at a store. Asking the store finds the saves of any process, on any machine. */
const POLL_INTERVAL = 1500;

/** The store of a folder, with the process that reads it. */
export class StoreConnection implements DataOwner {
  readonly process: LiveProcess;
  private readonly listeners = new Set<() => void>();
  private timer: NodeJS.Timeout | undefined;
  private stamp: string | undefined;
  private isLooking = false;

  constructor(program: Program, folder: string) {
    this.process = new LiveProcess(program, folder);
  }

  onDidChange(listener: () => void): Disposable {
    this.listeners.add(listener);
    this.timer ??= setInterval(() => void this.look(), POLL_INTERVAL);
    void this.look();
    return new Disposable(() => {
      this.listeners.delete(listener);
      if (this.listeners.size > 0) return;
      clearInterval(this.timer);
      this.timer = undefined;
    });
  }

  /** Tells the listeners if the store has changed since the last look. */
  async look(): Promise<void> {
    if (this.isLooking || this.listeners.size === 0 || !workspace.isTrusted) return;
    this.isLooking = true;
    const stamp = await this.process.call('storeStamp', null).catch(messageOf);
    const hasChanged = this.stamp !== undefined && stamp !== this.stamp;
    [this.stamp, this.isLooking] = [stamp, false];
    if (hasChanged) this.tell();
  }

  /** Starts a new process, which also ends a read that does not, and reads everything again. */
  restart(): void {
    this.process.restart();
    this.tell();
  }

  dispose(): void {
    clearInterval(this.timer);
    this.process.dispose();
  }

  private tell(): void {
    for (const listener of this.listeners) listener();
  }
}

/** A connection for each folder that a store is looked for from. */
export class Stores {
  private readonly connections = new Map<string, StoreConnection>();
  private readonly listeners = Disposable.from(
    workspace.onDidGrantWorkspaceTrust(this.restart.bind(this)),
    workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('odsl.store')) this.restart();
    }),
  );

  constructor(private readonly program: Program) {}

  of(folder: string): StoreConnection {
    const connection = this.connections.get(folder) ?? new StoreConnection(this.program, folder);
    this.connections.set(folder, connection);
    return connection;
  }

  /** Looks for changes at once, as after a run. */
  look(): void {
    for (const each of this.connections.values()) void each.look();
  }

  restart(): void {
    for (const each of this.connections.values()) each.restart();
  }

  dispose(): void {
    this.listeners.dispose();
    for (const each of this.connections.values()) each.dispose();
  }
}
