import { setTimeout as sleep } from 'node:timers/promises';
import type { ScriptPart } from '@odsl/explorer/protocol';
import { commands, Position, Selection, Uri, window, type CodeLens, type TextDocument, type TextEditor } from 'vscode';
import { registerTrusted, showError } from '../commands.js';
import type { Disposable } from '../disposable.js';
import { folderFor, type Program } from '../program.js';
import { withoutLinks } from '../text.js';
import type { LiveScript } from './live-script.js';
import type { LiveScripts } from './live-scripts.js';
import { ReplTerminal } from './repl-terminal.js';
import type { SingleRuns } from './single-runs.js';
import { programOf, scriptAt, scriptEditor } from './scripts.js';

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

/** Puts the cursor at a line, which counts from 1, or else on an empty line at the end. */
async function moveOn(editor: TextEditor, line: number | undefined): Promise<void> {
  const { document } = editor;
  const last = document.lineAt(document.lineCount - 1);
  if (line === undefined && !last.isEmptyOrWhitespace)
    await editor.edit((edit) => {
      edit.insert(last.range.end, '\n');
    });
  const { lineNumber, firstNonWhitespaceCharacterIndex } = document.lineAt((line ?? document.lineCount) - 1);
  const cursor = new Position(lineNumber, firstNonWhitespaceCharacterIndex);
  // Setting `editor.selection` cannot be waited for. The next key could then find the old cursor, and run a line twice.
  await window.showTextDocument(document, { viewColumn: editor.viewColumn, selection: new Selection(cursor, cursor) });
}

/** Resolves once the cursor has moved on, which is before the run ends. */
async function runSelection(scripts: LiveScripts): Promise<void> {
  const [document, editor] = [await scriptAt(), scriptEditor()];
  if (!document || !editor) return;
  void commands.executeCommand('hideSuggestWidget');
  const [script, { selection }, { version }] = [scripts.of(document), editor, document];
  const part: ScriptPart = {
    kind: 'selection',
    start: document.offsetAt(selection.start),
    end: document.offsetAt(selection.end),
  };
  const { text } = script;
  const located = await script.process.call('locate', { script: text, part });
  const isUntouched = document.version === version && editor.selection.isEqual(selection);
  script.runPart(text, part, located).catch(showError);
  // A part of a line stays selected, since it was only being looked at.
  const isWithinLine =
    !selection.isEmpty &&
    selection.isSingleLine &&
    document.getText(selection).trim() !== document.lineAt(selection.start).text.trim();
  if (isUntouched && !isWithinLine && !located.hasErrors) await moveOn(editor, located.nextLine);
}

async function interrupt(script: LiveScript | undefined): Promise<void> {
  if (!script) return;
  script.process.interrupt();
  const hasEnded = await Promise.race([script.whenIdle().then(() => true), sleep(PATIENCE, false)]);
  if (hasEnded) return;
  const message = `${script.name} is in the middle of a long step, and stops after it. A restart stops it now, and clears its variables.`;
  if ((await window.showWarningMessage(withoutLinks(message), 'Restart')) && script.isRunning) script.process.dispose();
}

function openRepl(program: Program): void {
  const pty = new ReplTerminal(program, folderFor(window.activeTextEditor?.document.uri));
  window.createTerminal({ name: 'ODSL', pty, isTransient: true }).show();
}

export function registerRunCommands(program: Program, scripts: LiveScripts, runs: SingleRuns): Disposable[] {
  /** Each Shift+Enter waits until the one before has moved the cursor. */
  let lastMove: Promise<unknown> = Promise.resolve();
  const runFile = async (document: TextDocument | undefined): Promise<void> => {
    if (document && (await runs.makeWayFor(programOf(document)))) await scripts.of(document).runFile();
  };
  return registerTrusted({
    runFile: async (uri?: Uri) => runFile(await scriptAt(uri)),
    runSelection: () => (lastMove = lastMove.catch(() => undefined).then(() => runSelection(scripts))),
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
      scripts.active?.process.dispose();
      window.setStatusBarMessage('The interpreter was restarted, and has no variables.', 5000);
    },
    openRepl() {
      openRepl(program);
    },
  });
}
