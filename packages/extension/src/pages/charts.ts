import { messageOf, type ChartPage, type DataSource } from '@odsl/explorer/protocol';
import { ProgressLocation, window, workspace, type WebviewPanel } from 'vscode';
import { askWhereToSave, showError } from '../commands.js';
import type { Disposable } from '../disposable.js';
import { withoutLinks } from '../text.js';
import { keepFresh, openPanel, type DataOwner } from './panels.js';

/** Limits the tabs that a script can open by plotting in a loop. */
const MOST_PANELS = 20;

interface OpenChart {
  readonly panel: WebviewPanel;
  /** Keeps a chart of saved data up to date. */
  follower?: Disposable;
}

/** The open charts, one for each title. The `odsl` command produces each complete page, with its security policy. */
export class Charts implements Disposable {
  private readonly charts = new Map<string, OpenChart>();

  show(title: string, html: string): OpenChart {
    const chart = this.charts.get(title) ?? this.open(title);
    chart.follower?.dispose();
    chart.panel.webview.html = html;
    chart.panel.reveal(undefined, true);
    return chart;
  }

  /** Saved data is drawn again when it changes. A variable is drawn as it is now, as `plot` would. */
  async draw(owner: DataOwner, source: DataSource): Promise<void> {
    const read = (): Thenable<ChartPage> =>
      window.withProgress({ location: ProgressLocation.Window, title: 'Reading the data' }, () =>
        owner.process.call('chart', { source }),
      );
    const { title, html } = await read();
    const environment = source.kind === 'stored' ? source.items[0]?.environment : undefined;
    const name = (environment ?? 'production') === 'production' ? title : `${title} in ${environment}`;
    const chart = this.show(name, html);
    if (source.kind !== 'stored') return;
    const replace = (page: string): void => {
      if (this.charts.get(name)?.follower === follower) chart.panel.webview.html = page;
    };
    const follower = keepFresh(chart.panel, owner, () => {
      read().then(
        (fresh) => {
          replace(fresh.html);
        },
        (error: unknown) => {
          replace(noticePage(messageOf(error)));
        },
      );
    });
    chart.follower = follower;
  }

  dispose(): void {
    for (const { panel } of this.charts.values()) panel.dispose();
  }

  private open(title: string): OpenChart {
    if (this.charts.size >= MOST_PANELS) {
      [...this.charts.values()][0]?.panel.dispose();
      window.setStatusBarMessage(`ODSL keeps the last ${MOST_PANELS} charts open.`, 10_000);
    }
    const chart = { panel: openPanel('odsl.chart', title, true) };
    this.charts.set(title, chart);
    chart.panel.onDidDispose(() => this.charts.delete(title));
    chart.panel.webview.onDidReceiveMessage(({ image }: { image: string }) => saveImage(title, image).catch(showError));
    return chart;
  }
}

/** `image` is the data URL of a PNG. */
async function saveImage(title: string, image: string): Promise<void> {
  const file = await askWhereToSave(title, { Image: ['png'] });
  if (!file) return;
  await workspace.fs.writeFile(file, Buffer.from(image.slice(image.indexOf(',') + 1), 'base64'));
  void window.showInformationMessage(withoutLinks(`Saved the chart as ${file.fsPath}`));
}

/** Stands in for a chart whose data has gone. */
function noticePage(text: string): string {
  const escaped = text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'none'"><p role="alert">${escaped}</p>`;
}
