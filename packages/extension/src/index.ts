import type { ExtensionContext } from 'vscode';
import { registerTrusted } from './commands.js';
import type { Disposable } from './disposable.js';
import { registerFirstRun } from './first-run.js';
import { Language } from './language.js';
import { Charts } from './pages/charts.js';
import { OutputView } from './pages/output-view.js';
import { Viewers } from './pages/viewers.js';
import { Program } from './program.js';
import { registerRunCommands } from './running/commands.js';
import { registerDebugger } from './running/debugging.js';
import { InlineResults } from './running/inline-results.js';
import { LiveScripts } from './running/live-scripts.js';
import { registerPrintedTables } from './running/printed-tables.js';
import { RunWarnings } from './running/run-warnings.js';
import { SingleRuns } from './running/single-runs.js';
import { registerVariablesView } from './running/variables-view.js';
import { registerStoreCommands } from './store/commands.js';
import { importFile } from './store/importing.js';
import { StoreView } from './store/store-view.js';
import { Stores } from './store/stores.js';
import { registerTerminalCommand } from './terminal-command.js';

let language: Language | undefined;

/** It starts no process. Each starts when a script is opened or run, or a view is shown. */
export function activate(context: ExtensionContext): void {
  const program = new Program(context.asAbsolutePath('dist/odsl.cjs'));
  const charts = new Charts();
  const viewers = new Viewers(charts);
  const displays = {
    charts,
    viewers,
    output: new OutputView(),
    results: new InlineResults(),
    warnings: new RunWarnings(),
  };
  const scripts = new LiveScripts(program, displays);
  const runs = new SingleRuns(scripts);
  const stores = new Stores(program);
  const storeView = new StoreView(stores);
  const services = { program, stores, charts, viewers, memory: context.globalState };
  language = new Language(program);
  const disposables: Disposable[] = [
    ...Object.values(displays),
    language,
    scripts,
    runs,
    stores,
    storeView,
    scripts.onDidChange(stores.look.bind(stores)),
    ...registerRunCommands(program, scripts, runs),
    ...registerVariablesView(scripts, viewers, charts),
    ...registerDebugger(program, displays, runs),
    ...registerPrintedTables(viewers, () => storeView.store),
    ...registerStoreCommands(storeView, stores, services),
    ...registerTrusted({ importFile: (file: unknown, zone: unknown) => importFile(file, zone, services) }),
    ...registerFirstRun(context),
    ...registerTerminalCommand(context, program),
  ];
  context.subscriptions.push(...disposables);
}

export const deactivate = async (): Promise<void> => language?.stop();
