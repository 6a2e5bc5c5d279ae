import { basename } from 'node:path';
import { debug, window, type DebugSession } from 'vscode';
import type { Disposable } from '../disposable.js';
import type { LiveScripts } from './live-scripts.js';
import { documentOf } from './scripts.js';

const RUN_AGAIN = 'Stop It and Run Again';

/** Keeps a script from running twice at once, which could save everything twice. */
export class SingleRuns implements Disposable {
  private readonly debugged = new Set<DebugSession>();
  private readonly listeners = [
    debug.onDidStartDebugSession((session) => session.type === 'odsl' && this.debugged.add(session)),
    debug.onDidTerminateDebugSession((session) => this.debugged.delete(session)),
  ];

  constructor(private readonly scripts: LiveScripts) {}

  /** If the script is running, it asks whether to stop that run. It resolves to whether a new one may start. */
  async makeWayFor(program: string): Promise<boolean> {
    const document = documentOf(program);
    const live = document && this.scripts.find(document);
    const sessions = [...this.debugged].filter(({ configuration }) => configuration.program === program);
    if (!live?.isRunning && sessions.length === 0) return true;
    if (!(await window.showWarningMessage(`${basename(program)} is still running.`, { modal: true }, RUN_AGAIN)))
      return false;
    if (live?.isRunning) live.process.restart();
    await Promise.all([live?.whenIdle(), ...sessions.map(async (session) => debug.stopDebugging(session))]);
    return true;
  }

  dispose(): void {
    for (const each of this.listeners) each.dispose();
  }
}
