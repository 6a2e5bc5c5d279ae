import { basename } from 'node:path';
import {
  commands,
  debug,
  Uri,
  window,
  workspace,
  type CodeLens,
  type DebugConfiguration,
  type Range,
  type TextDocument,
} from 'vscode';
import type { Disposable } from './disposable.js';
import { folderFor, mayRun, type Program } from './program.js';
import { ReplTerminal } from './repl-terminal.js';

/** A region, as the language server passes it to a code lens's command. */
interface Region {
  readonly uri: string;
  readonly number: number;
  readonly range: Record<'start' | 'end', { line: number }>;
}

export const programOf = ({ uri }: TextDocument): string => (uri.scheme === 'file' ? uri.fsPath : uri.toString());

export function launchOf(document: TextDocument): DebugConfiguration {
  return {
    type: 'odsl',
    request: 'launch',
    name: basename(document.fileName),
    cwd: folderFor(document.uri),
    program: programOf(document),
  };
}

/**
 * The script that a menu was opened on, or else the one being edited. Any visible editor counts, as a chart beside it
 * may have taken the focus.
 */
export async function scriptAt(uri?: Uri): Promise<TextDocument | undefined> {
  if (uri instanceof Uri) return workspace.openTextDocument(uri);
  const editor = [window.activeTextEditor, ...window.visibleTextEditors].find(
    (each) => each?.document.languageId === 'odsl',
  );
  if (!editor) void window.showErrorMessage('Open an .odsl script first.');
  return editor?.document;
}

async function start(
  document: TextDocument | undefined,
  part: Partial<DebugConfiguration>,
  noDebug = true,
): Promise<void> {
  if (!document || !mayRun()) return;
  const configuration = { ...launchOf(document), internalConsoleOptions: 'openOnSessionStart', ...part };
  const options = {
    noDebug,
    suppressSaveBeforeStart: true,
    suppressDebugView: noDebug,
    suppressDebugStatusbar: noDebug,
  };
  await debug.startDebugging(workspace.getWorkspaceFolder(document.uri), configuration, options);
}

async function runRegion(given?: Region | Uri): Promise<void> {
  const region = given && 'number' in given ? given : await regionAtCursor();
  if (region) await start(await scriptAt(Uri.parse(region.uri)), { region: region.number });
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

/** With nothing selected, it runs the cursor's line. */
async function runSelection(): Promise<void> {
  const document = await scriptAt();
  const selection = window.visibleTextEditors.find((editor) => editor.document === document)?.selection;
  if (!document || !selection) return;
  const range: Range = selection.isEmpty ? document.lineAt(selection.active).range : selection;
  await start(document, { selection: { start: document.offsetAt(range.start), end: document.offsetAt(range.end) } });
}

function openRepl(program: Program): void {
  if (!mayRun()) return;
  const pty = new ReplTerminal(program, folderFor(window.activeTextEditor?.document.uri));
  window.createTerminal({ name: 'ODSL', pty, isTransient: true }).show();
}

export function registerRunCommands(program: Program): Disposable[] {
  return [
    commands.registerCommand('odsl.runFile', async (uri?: Uri) => start(await scriptAt(uri), {})),
    commands.registerCommand('odsl.debugFile', async (uri?: Uri) => start(await scriptAt(uri), {}, false)),
    commands.registerCommand('odsl.runRegion', runRegion),
    commands.registerCommand('odsl.runSelection', runSelection),
    commands.registerCommand('odsl.openRepl', () => {
      openRepl(program);
    }),
  ];
}
