import { basename, resolve } from 'node:path';
import type { ChartPage, RunProblem } from '@odsl/explorer/protocol';
import {
  commands,
  debug,
  DebugAdapterExecutable,
  Uri,
  workspace,
  type DebugAdapterTracker,
  type DebugConfiguration,
  type TextDocument,
} from 'vscode';
import { registerTrusted } from '../commands.js';
import type { Disposable } from '../disposable.js';
import { folderFor, mayRun, type Program } from '../program.js';
import type { RunDisplays } from './live-script.js';
import { numberedTitles, outcomeText } from './reports.js';
import { documentOf, programOf, scriptAt } from './scripts.js';
import type { SingleRuns } from './single-runs.js';

/** What VS Code hands to a command in the menu of a variable. */
interface VariableContext {
  readonly variable: { readonly variablesReference: number };
}

const launchOf = (document: TextDocument): DebugConfiguration => ({
  type: 'odsl',
  request: 'launch',
  name: basename(document.fileName),
  cwd: folderFor(document.uri),
  program: programOf(document),
  internalConsoleOptions: 'openOnSessionStart',
});

/** Follows the messages of one session. */
function trackerFor({ charts, warnings }: RunDisplays): DebugAdapterTracker {
  const [titleOf, started] = [numberedTitles(), performance.now()];
  let hasEnded = false;
  const end = (outcome: Parameters<typeof outcomeText>[0]): void => {
    if (!hasEnded) debug.activeDebugConsole.appendLine(outcomeText(outcome, performance.now() - started));
    hasEnded = true;
  };
  return {
    onWillStartSession(): void {
      warnings.clear();
    },
    // The script's text is added to the launch request as it is sent. If it were in the configuration, VS Code would
    // substitute any `${…}` in it, and a restart would reuse the old text.
    onWillReceiveMessage({
      command,
      arguments: launch,
    }: {
      command: string;
      arguments: { program: string; text?: string };
    }): void {
      if (command === 'disconnect') end('stopped');
      const document = command === 'launch' && documentOf(launch.program);
      if (document) launch.text = document.getText();
    },
    onDidSendMessage({ event, body }: { event?: string; body?: unknown }): void {
      if (event === 'exited') end((body as { exitCode: number }).exitCode === 0 ? 'finished' : 'failed');
      if (event === 'odsl/warning') warnings.show(body as RunProblem);
      if (event !== 'odsl/plot') return;
      const { title, html } = body as ChartPage;
      charts.show(titleOf(title), html);
    },
  };
}

export function registerDebugger(program: Program, displays: RunDisplays, runs: SingleRuns): Disposable[] {
  return [
    debug.registerDebugConfigurationProvider('odsl', {
      async resolveDebugConfiguration(_, given) {
        if (!mayRun()) return undefined;
        if (given.program !== undefined) return given;
        const document = await scriptAt();
        return document && { ...launchOf(document), ...given };
      },
      async resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
        if (!(await runs.makeWayFor(String(given.program)))) return undefined;
        const cwd = folderFor(Uri.file(resolve(folder?.uri.fsPath ?? '', String(given.program))));
        return { cwd, showsTables: true, ...given };
      },
    }),
    debug.registerDebugAdapterDescriptorFactory('odsl', {
      createDebugAdapterDescriptor() {
        const { command, args, env } = program.invocation(['dap']);
        return new DebugAdapterExecutable(command, args, { env });
      },
    }),
    debug.registerDebugAdapterTrackerFactory('odsl', { createDebugAdapterTracker: () => trackerFor(displays) }),
    commands.registerCommand('odsl.plotVariable', ({ variable: { variablesReference } }: VariableContext) =>
      debug.activeDebugSession?.customRequest('odsl/plot', { variablesReference }),
    ),
    ...registerTrusted({
      async debugFile(uri?: Uri) {
        const document = await scriptAt(uri);
        const folder = document && workspace.getWorkspaceFolder(document.uri);
        if (document) await debug.startDebugging(folder, launchOf(document), { suppressSaveBeforeStart: true });
      },
    }),
  ];
}
