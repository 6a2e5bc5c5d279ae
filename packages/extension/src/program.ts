import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { window, workspace, type Uri } from 'vscode';

/** The folder that a document's commands run in: where its nearest store is, or else its workspace folder. */
export function folderFor(document: Uri | undefined): string {
  const own = document?.scheme === 'file' ? dirname(document.fsPath) : undefined;
  const root = (document && workspace.getWorkspaceFolder(document))?.uri.fsPath;
  if (own === undefined || root === undefined) return own ?? workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  for (let at = own; at.length > root.length; at = dirname(at)) if (existsSync(join(at, '.odsl'))) return at;
  return root;
}

/** The store that the settings name, if they do. A relative path starts at the first workspace folder. */
export function chosenStore(): string | undefined {
  const store = workspace.getConfiguration('odsl').get('store', '').trim();
  if (store === '' || store === ':memory:' || store.includes('://')) return store || undefined;
  return resolve(
    folderFor(undefined),
    store.replace(/^~(?=[/\\]|$)/, () => homedir()),
  );
}

/** Whether scripts may run, which needs a trusted workspace. If not, tells the user why. */
export function mayRun(): boolean {
  if (!workspace.isTrusted)
    void window.showErrorMessage('ODSL runs nothing in Restricted Mode. Trust this workspace first.');
  return workspace.isTrusted;
}

/** The `odsl` command, as the editor's own Node runs it. Nothing of a script ever runs in the editor's process. */
export class Program {
  constructor(private readonly script: string) {}

  /** The store's address goes in an environment variable, where other users of the machine cannot read it. */
  invocation(
    args: readonly string[],
    store = chosenStore(),
  ): { command: string; args: string[]; env: Record<string, string> } {
    return {
      command: process.execPath,
      args: [this.script, ...args],
      env: { ELECTRON_RUN_AS_NODE: '1', ...(store && { ODSL_STORE: store }) },
    };
  }

  /** Runs a command, and returns what it wrote to standard error. If it fails, that is the error's message. */
  run(given: readonly string[], cwd: string): Promise<string> {
    const { command, args, env } = this.invocation(given);
    return new Promise((done, fail) => {
      execFile(command, args, { cwd, env: { ...process.env, ...env } }, (error, _, stderr) => {
        if (error)
          fail(
            new Error(
              stderr
                .replace(/^odsl: error: /, '')
                .trim()
                .replace(/\n\s*/, '. ') || error.message,
            ),
          );
        else done(stderr.trim());
      });
    });
  }
}
