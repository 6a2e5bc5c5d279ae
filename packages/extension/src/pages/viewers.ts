import { basename } from 'node:path';
import type { DataSource, TableInfo, ViewerRequests } from '@odsl/explorer/protocol';
import { env, workspace, type WebviewPanel } from 'vscode';
import { askWhereToSave, TABLE_FORMATS } from '../commands.js';
import type { Disposable } from '../disposable.js';
import { counted } from '../text.js';
import type { Charts } from './charts.js';
import { servePage, type Handlers } from './page.js';
import { keepFresh, openPanel, type DataOwner } from './panels.js';

interface OpenViewer {
  readonly owner: DataOwner;
  readonly key: string;
}

/** The pages of tables. Their rows stay in the process that has the data, and come a page at a time. */
export class Viewers implements Disposable {
  private readonly panels = new Map<WebviewPanel, OpenViewer>();
  private count = 0;

  constructor(private readonly charts: Charts) {}

  open(owner: DataOwner, source: DataSource, title: string): void {
    const key = JSON.stringify(source);
    const [known] = [...this.panels].find(([, each]) => each.owner === owner && each.key === key) ?? [];
    if (known) {
      known.reveal();
      return;
    }
    const panel = openPanel('odsl.table', `Table: ${title}`, false, { retainContextWhenHidden: true });
    this.panels.set(panel, { owner, key });
    panel.onDidDispose(() => this.panels.delete(panel));
    this.serve(panel, owner, source);
  }

  serve(panel: WebviewPanel, owner: DataOwner, source: DataSource): void {
    const tell = servePage<ViewerRequests>(panel.webview, 'viewer', this.handlers(panel, owner, source));
    keepFresh(panel, owner, () => {
      tell({ kind: 'stale' });
    });
  }

  /** The answers to a page that shows a source. Its tables are freed when the panel is closed. */
  handlers(panel: WebviewPanel, owner: DataOwner, source: DataSource): Handlers<ViewerRequests> {
    const [viewer, { process }] = [++this.count, owner];
    let titles: readonly string[] = [];
    panel.onDidDispose(() => {
      if (process.isStarted) process.call('closeViewer', { viewer }).catch(() => undefined);
    });
    return {
      open: async (): Promise<TableInfo[] | null> => {
        const tables = await process.call('openViewer', { viewer, source });
        titles = tables?.map(({ title }) => title) ?? titles;
        return tables;
      },
      arrange: (given) => process.call('arrange', { ...given, viewer }),
      page: (given) => process.call('page', { ...given, viewer }),
      copy: async (given): Promise<string> => {
        const decimalMark = workspace.getConfiguration('odsl').get('decimalMark') === ',' ? ',' : '.';
        await env.clipboard.writeText(await process.call('copy', { ...given, viewer, decimalMark }));
        return `Copied ${counted(given.count, 'row')}, with a decimal ${decimalMark === ',' ? 'comma' : 'point'}.`;
      },
      exportTable: async ({ table }): Promise<string> => {
        const file = await askWhereToSave(titles[table] ?? '', TABLE_FORMATS);
        if (file) await process.call('exportTable', { viewer, table, path: file.fsPath });
        return file ? `Exported to ${basename(file.fsPath)}.` : '';
      },
      chart: () => this.charts.draw(owner, source).then(() => null),
    };
  }

  dispose(): void {
    for (const panel of this.panels.keys()) panel.dispose();
  }
}
