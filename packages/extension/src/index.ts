import type { ExtensionContext } from 'vscode';
import { Charts } from './charts.js';
import { registerDebugger } from './debugging.js';
import type { Disposable } from './disposable.js';
import { Language } from './language.js';
import { Program } from './program.js';
import { registerRunWarnings } from './run-warnings.js';
import { registerRunCommands } from './running.js';
import { registerStoreView } from './store-view.js';

let language: Language | undefined;

export function activate(context: ExtensionContext): void {
  const program = new Program(context.asAbsolutePath('dist/odsl.cjs'));
  const charts = new Charts();
  language = new Language(program);
  const disposables: Disposable[] = [
    charts,
    language,
    ...registerDebugger(program, charts),
    ...registerRunCommands(program),
    ...registerRunWarnings(),
    ...registerStoreView(program, charts),
  ];
  context.subscriptions.push(...disposables);
}

export const deactivate = async (): Promise<void> => language?.stop();
