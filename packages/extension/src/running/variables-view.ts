import type { DataSource, Variable } from '@odsl/explorer/protocol';
import { ThemeIcon, TreeItem, TreeItemCollapsibleState, window } from 'vscode';
import { registerTrusted } from '../commands.js';
import type { Disposable } from '../disposable.js';
import { iconOf } from '../icons.js';
import type { Charts } from '../pages/charts.js';
import type { Viewers } from '../pages/viewers.js';
import type { LiveScript } from './live-script.js';
import type { LiveScripts } from './live-scripts.js';

/** A variable, or a property below one. */
class VariableRow extends TreeItem {
  constructor(
    readonly path: readonly string[],
    readonly variable: Variable,
  ) {
    const { name, type, text, calendar, span, units, hasMembers, isPlottable } = variable;
    super(name, hasMembers || calendar ? TreeItemCollapsibleState.Collapsed : TreeItemCollapsibleState.None);
    this.id = JSON.stringify(path);
    this.iconPath = new ThemeIcon(iconOf(type));
    this.description = [type, calendar, units, span ?? text].filter(Boolean).join(' · ');
    this.tooltip = [name, type, text, calendar, span, units].filter(Boolean).join('\n');
    this.contextValue = isPlottable ? 'variable plottable' : 'variable';
    this.command = { title: 'Open as a Table', command: 'odsl.openVariable', arguments: [{ path }] };
  }

  /** What a narrow side bar cuts off from its line. */
  get details(): TreeItem[] {
    const { calendar, span, units, text } = this.variable;
    return Object.entries({ size: text, calendar, units, span }).flatMap(([label, description]) =>
      description ? Object.assign(new TreeItem(label), { description, tooltip: description }) : [],
    );
  }
}

type Chosen = Pick<VariableRow, 'path'>;

/** Registers the view of the active script's variables. */
export function registerVariablesView(scripts: LiveScripts, viewers: Viewers, charts: Charts): Disposable[] {
  const rowsOf = (path: readonly string[], variables: readonly Variable[] = []): VariableRow[] =>
    variables.map((variable) => new VariableRow([...path, variable.name], variable));
  const view = window.createTreeView<TreeItem>('odsl.variables', {
    canSelectMany: true,
    treeDataProvider: {
      onDidChangeTreeData: scripts.onDidChange,
      getTreeItem: (row) => row,
      async getChildren(row) {
        const { active } = scripts;
        view.description = active?.name ?? '';
        if (!(row instanceof VariableRow)) return rowsOf([], active?.variables);
        if (!row.variable.hasMembers) return row.details;
        return rowsOf(row.path, await active?.process.call('members', { path: row.path }).catch(() => []));
      },
    },
  });
  const pathsOf = (
    row: Chosen | undefined,
    selected: readonly unknown[] = row ? [row] : view.selection,
  ): Chosen['path'][] => (selected as Partial<Chosen>[]).flatMap(({ path }) => (path ? [path] : []));
  const withChosen =
    (open: (script: LiveScript, source: DataSource, title: string) => unknown) =>
    (row?: Chosen, selected?: readonly unknown[]): unknown => {
      const paths = pathsOf(row, selected);
      const title = paths.map((path) => path.join('.')).join(', ');
      return scripts.active && paths.length > 0 && open(scripts.active, { kind: 'variables', paths }, title);
    };
  return [
    view,
    ...registerTrusted({
      openVariable: withChosen(viewers.open.bind(viewers)),
      chartVariable: withChosen((script, source) => charts.draw(script, source)),
    }),
  ];
}
