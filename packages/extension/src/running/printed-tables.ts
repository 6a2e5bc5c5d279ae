import { debug, Uri, window } from 'vscode';
import type { Disposable } from '../disposable.js';
import type { DataOwner } from '../pages/panels.js';
import type { Viewers } from '../pages/viewers.js';

/** The body of the debug adapter's event `odsl/table`. */
interface PrintedTable {
  readonly uri: string;
  readonly names: readonly string[];
  readonly json: string;
}

/** The most characters of JSON that are kept. The oldest tables go first. */
const MOST_KEPT = 100_000_000;

/**
 * Opens the tables that a script printed in the debugger, even after it has ended. The Debug Console can link only to
 * documents, so each table has an address, which a custom editor opens.
 */
export function registerPrintedTables(viewers: Viewers, owner: () => DataOwner): Disposable[] {
  const tables = new Map<string, PrintedTable>();
  let kept = 0;
  return [
    debug.onDidReceiveDebugSessionCustomEvent(({ event, body }) => {
      if (event !== 'odsl/table') return;
      const table = body as PrintedTable;
      tables.set(Uri.parse(table.uri).path, table);
      kept += table.json.length;
      for (const [path, { json }] of tables) if (kept > MOST_KEPT && tables.delete(path)) kept -= json.length;
    }),
    window.registerCustomEditorProvider(
      'odsl.printed',
      {
        openCustomDocument: (uri) => ({ uri, dispose: (): void => undefined }),
        resolveCustomEditor({ uri }, panel) {
          const table = tables.get(uri.path);
          if (table) viewers.serve(panel, owner(), { kind: 'json', names: table.names, json: table.json });
          else panel.webview.html = '<p>This table is no longer in memory. Print it again.</p>';
        },
      },
      { webviewOptions: { retainContextWhenHidden: true } },
    ),
  ];
}
