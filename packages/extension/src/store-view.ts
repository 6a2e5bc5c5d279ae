import { ItemId } from '@odsl/model/ids';
import {
  commands,
  debug,
  EventEmitter,
  ProgressLocation,
  ThemeIcon,
  TreeItem,
  TreeItemCollapsibleState,
  window,
  workspace,
} from 'vscode';
import type { Charts } from './charts.js';
import type { Disposable } from './disposable.js';
import { folderFor, mayRun, type Program } from './program.js';

/** A record of `odsl ls --format json`. */
interface Listed {
  readonly environment: string;
  readonly id: string;
  readonly kind: string;
  readonly calendar?: string;
  readonly first?: string;
  readonly last?: string;
  readonly count?: number;
}

/** The kinds that are plotted on a click, with their icons. */
const CHARTED: Partial<Record<string, string>> = {
  TimeSeries: 'graph-line',
  SmartTimeSeries: 'graph-line',
  EventTimeSeries: 'graph-line',
  Curves: 'graph',
  SmartCurve: 'graph',
  EventCurve: 'graph',
  Schedule: 'pulse',
  Lens: 'symbol-function',
  Frame: 'layers',
};
const OTHER_ICONS: Partial<Record<string, string>> = {
  Object: 'symbol-object',
  VersionedObject: 'symbol-object',
  Document: 'symbol-object',
  Type: 'symbol-class',
  Transformer: 'file-code',
  Events: 'symbol-event',
  Script: 'file-code',
};

class Branch extends TreeItem {
  readonly children: Branch[] = [];

  add(child: Branch, state: TreeItemCollapsibleState): void {
    this.children.push(child);
    this.collapsibleState = state;
  }
}

function branchOf(item: Listed, label: string): Branch {
  const { environment, id, kind, calendar, first, last, count } = item;
  return Object.assign(new Branch(label), {
    id: JSON.stringify([environment, id, kind]),
    iconPath: new ThemeIcon(CHARTED[kind] ?? OTHER_ICONS[kind] ?? 'calendar'),
    description: kind.endsWith('Object')
      ? ''
      : [calendar ?? kind, count?.toLocaleString('en')].filter(Boolean).join(' · '),
    tooltip: [id, kind, calendar, first && `${first} to ${last}`].filter(Boolean).join('\n'),
    command: CHARTED[kind] && { title: 'Plot', command: 'odsl.plotSaved', arguments: [item] },
  });
}

/** Environments, with their items, and below each object its data. */
function treeOf(items: readonly Listed[]): Branch[] {
  const environments = new Map<string, Branch>();
  const objects = new Map<string, Branch>();
  for (const item of items) {
    const { environment, id, kind } = item;
    const root =
      environments.get(environment) ??
      Object.assign(new Branch(environment), { id: environment, iconPath: new ThemeIcon('database') });
    environments.set(environment, root);
    const { owner, name } = ItemId.parse(id);
    const object = name === undefined || kind === 'Document' ? undefined : objects.get(`${environment}:${owner}`);
    const branch = branchOf(item, (object && name) ?? id);
    if (kind.endsWith('Object')) objects.set(`${environment}:${id}`, branch);
    if (object) object.add(branch, TreeItemCollapsibleState.Collapsed);
    else root.add(branch, TreeItemCollapsibleState.Expanded);
  }
  return [...environments.values()];
}

/** Registers the tree view, which shows the store of the script that was last edited. */
export function registerStoreView(program: Program, charts: Charts): Disposable[] {
  const changed = new EventEmitter<undefined>();
  const refresh = (): void => {
    changed.fire(undefined);
  };
  let folder = folderFor(window.activeTextEditor?.document.uri);

  const roots = async (): Promise<Branch[]> => {
    view.message = '';
    try {
      return workspace.isTrusted
        ? treeOf(JSON.parse(await program.output(['ls', '--format', 'json'], folder)) as Listed[])
        : [];
    } catch (error) {
      view.message = (error as Error).message;
      return [];
    }
  };
  const view = window.createTreeView<Branch>('odsl.store', {
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getTreeItem: (branch) => branch,
      getChildren: (branch) => branch?.children ?? roots(),
    },
  });

  const plot = ({ environment, id }: Listed): Thenable<void> =>
    window.withProgress({ location: ProgressLocation.Window, title: 'Reading the data' }, async () => {
      const page = await program.output(['plot', '--plot=-', `--env=${environment}`, '--', id], folder);
      charts.show(environment === 'production' ? id : `${id} in ${environment}`, page);
    });

  return [
    changed,
    view,
    commands.registerCommand('odsl.refreshStore', refresh),
    commands.registerCommand('odsl.plotSaved', (item: Listed) => mayRun() && plot(item)),
    debug.onDidTerminateDebugSession(refresh),
    window.onDidCloseTerminal(refresh),
    workspace.onDidGrantWorkspaceTrust(refresh),
    workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('odsl.store')) refresh();
    }),
    window.onDidChangeActiveTextEditor((editor) => {
      if (editor?.document.languageId !== 'odsl' || folderFor(editor.document.uri) === folder) return;
      folder = folderFor(editor.document.uri);
      refresh();
    }),
  ];
}
