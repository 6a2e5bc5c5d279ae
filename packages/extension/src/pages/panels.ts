import { join } from 'node:path';
import { Disposable, Uri, ViewColumn, window, type WebviewPanel, type WebviewPanelOptions } from 'vscode';
import type { LiveProcess } from '../live-process.js';
import { WEBVIEW_OPTIONS } from './page.js';

/** The tables and charts that are open, oldest first. */
const panels = new Set<WebviewPanel>();

/** Opens a tab with the other tables and charts, or else beside the script. */
export function openPanel(
  type: string,
  title: string,
  preserveFocus: boolean,
  options: WebviewPanelOptions = {},
): WebviewPanel {
  const hasScript = window.visibleTextEditors.some(({ viewColumn }) => viewColumn !== undefined);
  const taken = window.activeTextEditor?.viewColumn;
  const shared = [...panels].findLast(({ viewColumn }) => viewColumn !== taken)?.viewColumn;
  const viewColumn = shared ?? (hasScript ? ViewColumn.Beside : ViewColumn.Active);
  const panel = window.createWebviewPanel(
    type,
    title,
    { viewColumn, preserveFocus },
    { ...WEBVIEW_OPTIONS, ...options },
  );
  panel.iconPath = Uri.file(join(__dirname, '../media/icon.svg'));
  panels.add(panel);
  panel.onDidDispose(() => panels.delete(panel));
  return panel;
}

/** Something that tables and charts are read from: a script's interpreter, or a store. */
export interface DataOwner {
  readonly process: LiveProcess;
  /** While it has listeners, a store is watched for changes. */
  onDidChange(listener: () => void): Disposable;
}

/** Calls `refresh` when a panel's data may have changed. A hidden panel is refreshed when it is shown again. */
export function keepFresh(panel: WebviewPanel, owner: DataOwner, refresh: () => void): Disposable {
  let isStale = false;
  const catchUp = (): void => {
    if (!isStale || !panel.visible) return;
    isStale = false;
    refresh();
  };
  const listeners = Disposable.from(
    owner.onDidChange(() => {
      isStale = true;
      catchUp();
    }),
    panel.onDidChangeViewState(catchUp),
  );
  panel.onDidDispose(() => void listeners.dispose());
  return listeners;
}
