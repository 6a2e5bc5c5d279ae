import { setTimeout as sleep } from 'node:timers/promises';
import { commands, Uri, window, type CodeLens, type TextDocument } from 'vscode';
import { registerTrusted } from '../commands.js';
import type { Disposable } from '../disposable.js';
import { folderFor, type Program } from '../program.js';
import { withoutLinks } from '../text.js';
import type { LiveScript } from './live-script.js';
import type { LiveScripts } from './live-scripts.js';
import { ReplTerminal } from './repl-terminal.js';
import type { SingleRuns } from './single-runs.js';
import { programOf, scriptAt, scriptEditor } from './scripts.js';
import { Stepper } from './stepper.js';

/** After this many milliseconds, a run that an interrupt has not stopped can be ended by a restart. */
const PATIENCE = 2000;

/** A region, as the language server passes it to a code lens's command. */
interface Region {
  readonly uri: string;
  readonly number: number;
  readonly range: Record<'start' | 'end', { line: number }>;
}

async function regionAtCursor(): Promise<Region | undefined> {
  const editor = window.activeTextEditor;
  const lenses = editor
    ? await commands.executeCommand<CodeLens[]>('vscode.executeCodeLensProvider', editor.document.uri)
    : [];
  const line = editor?.selection.active.line ?? 0;
  const region = lenses
    .flatMap(({ command }) => (command?.command === 'odsl.runRegion' ? (command.arguments as Region[]) : []))
    .findLast(({ range }) => range.start.line <= line && line <= range.end.line);
  if (!region)
    void window.showErrorMessage('The cursor is in no region. Mark one with //#region NAME and //#endregion.');
  return region;
}

async function interrupt(script: LiveScript | undefined): Promise<void> {
  if (!script) return;
  script.process.interrupt();
  const hasEnded = await Promise.race([script.whenIdle().then(() => true), sleep(PATIENCE, false)]);
  if (hasEnded) return;
  const message = `${script.name} is in the middle of a long step, and stops after it. A restart stops it now, and clears its variables.`;
  if ((await window.showWarningMessage(withoutLinks(message), 'Restart')) && script.isRunning) script.process.restart();
}

function openRepl(program: Program): void {
  const pty = new ReplTerminal(program, folderFor(window.activeTextEditor?.document.uri));
  window.createTerminal({ name: 'ODSL', pty, isTransient: true }).show();
}

export function registerRunCommands(program: Program, scripts: LiveScripts, runs: SingleRuns): Disposable[] {
  const stepper = new Stepper();
  void commands.executeCommand('setContext', 'odsl.isReady', true);
  const runFile = async (document: TextDocument | undefined): Promise<void> => {
    if (document && (await runs.makeWayFor(programOf(document)))) await scripts.of(document).runFile();
  };
  return registerTrusted({
    runFile: async (uri?: Uri) => runFile(await scriptAt(uri)),
    runSelection(when: unknown) {
      const editor = scriptEditor();
      // A key that is pressed before the extension has started arrives late, when the cursor may be on another line.
      if (when === 'early') return window.showInformationMessage('ODSL was still starting. Press Shift+Enter again.');
      return editor ? stepper.press(editor, scripts.of(editor.document)) : scriptAt();
    },
    async runRegion(given?: Region | Uri) {
      const region = given && 'number' in given ? given : await regionAtCursor();
      const document = region && (await scriptAt(Uri.parse(region.uri)));
      if (!document) return;
      const [script, part] = [scripts.of(document), { kind: 'region', number: region.number } as const];
      const { text } = script;
      await script.runPart(text, part, await script.process.call('locate', { script: text, part }));
    },
    interrupt: () => interrupt(scripts.running),
    restartInterpreter() {
      scripts.active?.process.restart();
      window.setStatusBarMessage('The interpreter was restarted, and has no variables.', 5000);
    },
    openRepl() {
      openRepl(program);
    },
  });
}
