import { resolve } from 'node:path';
import { commands, debug, DebugAdapterExecutable, Uri, workspace, type DebugSession } from 'vscode';
import type { Charts } from './charts.js';
import type { Disposable } from './disposable.js';
import { folderFor, mayRun, type Program } from './program.js';
import { launchOf, programOf, scriptAt } from './running.js';

/** What VS Code hands to a command in the menu of a variable. */
interface VariableContext {
  readonly variable: { readonly variablesReference: number };
}

export function registerDebugger(program: Program, charts: Charts): Disposable[] {
  /** The titles that each run has plotted, so that its second chart of a title does not replace its first. */
  const plotted = new WeakMap<DebugSession, string[]>();
  return [
    debug.registerDebugConfigurationProvider('odsl', {
      async resolveDebugConfiguration(_, given) {
        if (!mayRun()) return undefined;
        if (given.program !== undefined) return given;
        const document = await scriptAt();
        return document && { internalConsoleOptions: 'openOnSessionStart', ...launchOf(document), ...given };
      },
      resolveDebugConfigurationWithSubstitutedVariables: (folder, given) => ({
        cwd: folderFor(Uri.file(resolve(folder?.uri.fsPath ?? '', String(given.program)))),
        ...given,
      }),
    }),
    debug.registerDebugAdapterDescriptorFactory('odsl', {
      createDebugAdapterDescriptor() {
        const { command, args, env } = program.invocation(['dap']);
        return new DebugAdapterExecutable(command, args, { env });
      },
    }),
    // The script's text is added to the launch request as it is sent. If it were in the configuration, VS Code would
    // substitute any `${…}` in it, and a restart would reuse the old text.
    debug.registerDebugAdapterTrackerFactory('odsl', {
      createDebugAdapterTracker: () => ({
        onWillReceiveMessage({
          command,
          arguments: launch,
        }: {
          command: string;
          arguments: { program: string; text?: string };
        }): void {
          const document =
            command === 'launch' && workspace.textDocuments.find((each) => programOf(each) === launch.program);
          if (document) launch.text = document.getText();
        },
      }),
    }),
    debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
      if (event !== 'odsl/plot') return;
      const { title, html } = body as { title: string; html: string };
      const titles = [...(plotted.get(session) ?? []), title];
      plotted.set(session, titles);
      const count = titles.filter((each) => each === title).length;
      charts.show(count > 1 ? `${title} (${count})` : title, html);
    }),
    commands.registerCommand('odsl.plotVariable', ({ variable: { variablesReference } }: VariableContext) =>
      debug.activeDebugSession?.customRequest('odsl/plot', { variablesReference }),
    ),
  ];
}
