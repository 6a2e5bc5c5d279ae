import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PageName, PageNotice, ParametersOf, Request, Response, ResultOf } from '@odsl/explorer/protocol';
import { Disposable, Uri, ViewColumn, window, type Webview, type WebviewPanel, type WebviewPanelOptions } from 'vscode';
import type { LiveProcess } from '../live-process.js';
import { messageOf } from '../text.js';

export type Handlers<Requests> = {
  readonly [Name in keyof Requests]: (
    given: ParametersOf<Requests[Name]>,
  ) => ResultOf<Requests[Name]> | Promise<ResultOf<Requests[Name]>>;
};

const WEBVIEW_OPTIONS = { enableScripts: true, enableForms: false, localResourceRoots: [] };

/** Loads one of the explorer's pages, and answers its requests. The page gets its data only as messages. */
export function servePage<Requests>(
  webview: Webview,
  page: PageName,
  handlers: Handlers<Requests>,
): (notice: PageNotice) => void {
  const [script, style] = ['explorer.js', 'explorer.css'].map((name) => readFileSync(join(__dirname, name), 'utf8'));
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'`;
  const known = new Map(Object.entries(handlers as Record<string, (given: unknown) => unknown>));
  // The page may have been closed by the time that there is something to tell it.
  const post = (message: Response | PageNotice): void =>
    void Promise.resolve()
      .then(() => webview.postMessage(message))
      .catch(() => undefined);
  webview.onDidReceiveMessage(async ({ id, name, parameters }: Request) => {
    try {
      const handler = known.get(name);
      if (handler) post({ id, result: await handler(parameters) });
    } catch (error) {
      post({ id, error: messageOf(error) });
    }
  });
  webview.options = WEBVIEW_OPTIONS;
  webview.html = [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    `<title>ODSL</title><style nonce="${nonce}">${style}</style></head>`,
    `<body data-page="${page}"><script nonce="${nonce}">${script}</script></body></html>`,
  ].join('\n');
  return post;
}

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
