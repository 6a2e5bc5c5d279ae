import { ViewColumn, window, type WebviewPanel } from 'vscode';
import type { Disposable } from './disposable.js';

/** Limits the tabs that a script can open by plotting in a loop. */
const MOST_PANELS = 20;

/** The open charts, one for each title. The `odsl` command produces each complete page, with its security policy. */
export class Charts implements Disposable {
  private readonly panels = new Map<string, WebviewPanel>();

  show(title: string, html: string): void {
    const panel = this.panels.get(title) ?? this.open(title);
    panel.webview.html = html;
    panel.reveal(undefined, true);
  }

  dispose(): void {
    for (const panel of this.panels.values()) panel.dispose();
  }

  private open(title: string): WebviewPanel {
    const open = [...this.panels.values()];
    if (open.length >= MOST_PANELS) {
      open[0]?.dispose();
      window.setStatusBarMessage(`ODSL keeps the last ${MOST_PANELS} charts open.`, 10_000);
    }
    const place = { viewColumn: open.at(-1)?.viewColumn ?? ViewColumn.Beside, preserveFocus: true };
    const panel = window.createWebviewPanel('odsl.chart', title, place, {
      enableScripts: true,
      enableForms: false,
      localResourceRoots: [],
    });
    this.panels.set(title, panel);
    panel.onDidDispose(() => this.panels.delete(title));
    return panel;
  }
}
