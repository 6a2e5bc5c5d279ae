import { basename, dirname, isAbsolute, relative, sep } from 'node:path';
import type { ImportChoices, ImportRequests } from '@odsl/explorer/protocol';
import {
  Disposable,
  Position,
  Selection,
  Uri,
  ViewColumn,
  window,
  workspace,
  type Memento,
  type TextDocument,
} from 'vscode';
import { showError } from '../commands.js';
import { LiveProcess } from '../live-process.js';
import type { Charts } from '../pages/charts.js';
import { servePage } from '../pages/page.js';
import type { Viewers } from '../pages/viewers.js';
import { chosenStore, folderFor, type Program } from '../program.js';
import { scriptEditor } from '../running/scripts.js';
import type { Stores } from './stores.js';

export interface ImportServices {
  readonly program: Program;
  readonly stores: Stores;
  readonly charts: Charts;
  readonly viewers: Viewers;
  readonly memory: Memento;
}

/** The key under which the zone of the last import is remembered. */
const LAST_ZONE = 'lastImportZone';

/** `day-ahead.csv.gz` gives `DAY_AHEAD`. */
const nameFor = (path: string): string =>
  basename(path)
    .replace(/(?<=.)(\.[a-z]\w*)+$/i, '')
    .toUpperCase()
    .replace(/[^\p{L}\d]+/gu, '_')
    .replace(/^_|_$/g, '') || 'DATA';

async function askForFile(): Promise<Uri | undefined> {
  const options = { title: 'Import a data file', defaultUri: Uri.file(folderFor(undefined)) };
  return (await window.showOpenDialog(options))?.[0];
}

/** Opens the page of an import. It has a process of its own, so closing the page ends a long read. */
export async function importFile(given: unknown, likelyZone: unknown, services: ImportServices): Promise<void> {
  const [{ program, stores, charts, viewers, memory }, script] = [services, scriptEditor()];
  const file = given instanceof Uri ? given : await askForFile();
  if (!file) return;
  const path = file.fsPath;
  // A file from elsewhere, such as the folder of downloads, goes to the store that the scripts use.
  const folder = folderFor(script?.document.uri ?? (workspace.getWorkspaceFolder(file) && file));
  const process = new LiveProcess(program, folder);
  const panel = window.createWebviewPanel('odsl.import', `Import ${basename(path)}`, ViewColumn.Active, {
    retainContextWhenHidden: true,
  });
  const owner = { process, onDidChange: (): Disposable => Disposable.from() };
  servePage<ImportRequests>(panel.webview, 'import', {
    ...viewers.handlers(panel, owner, { kind: 'import' }),
    start: async () => ({
      fileName: basename(path),
      target: nameFor(path),
      zones: [likelyZone, memory.get(LAST_ZONE)].filter((zone) => typeof zone === 'string'),
      ...(await process.call('startImport', { path })),
    }),
    preview(choices) {
      const [, zone] = choices.options.find(([name]) => name === 'timezone') ?? [];
      if (zone !== undefined) void memory.update(LAST_ZONE, zone);
      return process.call('previewImport', { ...choices, path });
    },
    async store(choices) {
      if (chosenStore() === ':memory:')
        throw new Error('The setting odsl.store is :memory:, which keeps nothing. Write a line of script instead.');
      const items = await process.call('storeImport', { ...choices, path });
      stores.look();
      const [store, source] = [stores.of(folder), { kind: 'stored', items } as const];
      panel.dispose();
      if (items.length > 0) await charts.draw(store, source).catch(showError);
      window.setStatusBarMessage('The data has been stored.', 10_000);
      return null;
    },
    async writeLine(choices) {
      const isOpen = script && !script.document.isClosed;
      const document = isOpen ? script.document : await workspace.openTextDocument({ language: 'odsl' });
      const line = await lineFor(choices, path, document, process);
      panel.dispose();
      await insertLine(line, document, isOpen ? script.selection.active.line : 0, script?.viewColumn);
      return null;
    },
  });
  panel.onDidDispose(() => {
    process.dispose();
  });
}

/** The path is relative to the script if the file lies in or below its folder, so that the two can be moved together. */
function lineFor(choices: ImportChoices, path: string, { uri }: TextDocument, process: LiveProcess): Promise<string> {
  const near = relative(uri.scheme === 'file' ? dirname(uri.fsPath) : folderFor(uri), path);
  const isNear =
    !isAbsolute(near) &&
    (!near.startsWith('..') || (uri.scheme === 'file' && workspace.getWorkspaceFolder(Uri.file(path))));
  return process.call('importLine', { ...choices, path: (isNear ? near : path).replaceAll(sep, '/') });
}

/** Writes on a line if it is empty, and otherwise below it. The cursor is left on the new line, ready to run it. */
async function insertLine(
  text: string,
  document: TextDocument,
  line: number,
  viewColumn: ViewColumn | undefined,
): Promise<void> {
  const editor = await window.showTextDocument(document, viewColumn);
  const { range, isEmptyOrWhitespace } = document.lineAt(Math.min(line, document.lineCount - 1));
  await editor.edit((edit) => {
    edit.insert(range.end, isEmptyOrWhitespace ? text : `\n${text}`);
  });
  const cursor = new Position(range.end.line + Number(!isEmptyOrWhitespace), 0);
  editor.selection = new Selection(cursor, cursor);
}
