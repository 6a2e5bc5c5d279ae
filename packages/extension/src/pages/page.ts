import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  messageOf,
  type PageName,
  type PageNotice,
  type ParametersOf,
  type Request,
  type Response,
  type ResultOf,
} from '@odsl/explorer/protocol';
import type { Webview } from 'vscode';

export type Handlers<Requests> = {
  readonly [Name in keyof Requests]: (
    given: ParametersOf<Requests[Name]>,
  ) => ResultOf<Requests[Name]> | Promise<ResultOf<Requests[Name]>>;
};

export const WEBVIEW_OPTIONS = { enableScripts: true, enableForms: false, localResourceRoots: [] };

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
