import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { workspace, type ExtensionContext } from 'vscode';
import { showError } from './commands.js';
import type { Disposable } from './disposable.js';
import { chosenStore, type Program } from './program.js';

/** A script for each kind of shell, which starts the command with the editor's own Node. */
function launchersFor(program: Program): Record<string, string> {
  const { command, args } = program.invocation([]);
  const words = (quote: (word: string) => string): string => [command, ...args].map(quote).join(' ');
  return {
    odsl: `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec ${words((word) => `'${word.replaceAll("'", "'\\''")}'`)} "$@"\n`,
    // cmd reads a batch file in the console's code page, so the paths, which may have any letters, are in variables.
    'odsl.cmd':
      '@echo off\r\nsetlocal\r\nset ELECTRON_RUN_AS_NODE=1\r\n"%ODSL_EDITOR_NODE%" "%ODSL_EDITOR_SCRIPT%" %*\r\n',
  };
}

async function install(folder: string, program: Program): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (const [name, text] of Object.entries(launchersFor(program))) {
    const path = join(folder, name);
    if ((await readFile(path, 'utf8').catch(() => '')) !== text) await writeFile(path, text, { mode: 0o755 });
  }
}

/** Puts `odsl` at the end of the path of the editor's terminals, on the store that the settings name. */
export function registerTerminalCommand(context: ExtensionContext, program: Program): Disposable[] {
  const [variables, folder] = [context.environmentVariableCollection, join(context.globalStorageUri.fsPath, 'bin')];
  const update = (): void => {
    const [store, { command, args }] = [workspace.isTrusted ? chosenStore() : undefined, program.invocation([])];
    // A login shell may set its path anew, so the folder is added again once the shell has started.
    variables.append('PATH', delimiter + folder, { applyAtProcessCreation: true, applyAtShellIntegration: true });
    if (process.platform === 'win32') {
      variables.replace('ODSL_EDITOR_NODE', command);
      variables.replace('ODSL_EDITOR_SCRIPT', args[0] ?? '');
    }
    if (store) variables.replace('ODSL_STORE', store);
    else variables.delete('ODSL_STORE');
  };
  variables.description = 'Adds the odsl command.';
  install(folder, program).then(update, showError);
  return [
    workspace.onDidGrantWorkspaceTrust(update),
    workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('odsl.store')) update();
    }),
  ];
}
