import type { ListedItem, StoredItem } from '@odsl/explorer/protocol';
import { env, ProgressLocation, window } from 'vscode';
import { askWhereToSave, registerTrusted, TABLE_FORMATS } from '../commands.js';
import type { Disposable } from '../disposable.js';
import type { Charts } from '../pages/charts.js';
import type { Viewers } from '../pages/viewers.js';
import type { Program } from '../program.js';
import { withoutLinks } from '../text.js';
import { compareVersions, remove, restore, undelete } from './history.js';
import type { Branch } from './store-tree.js';
import type { StoreView } from './store-view.js';
import type { Stores } from './stores.js';

type Chosen = Pick<Branch, 'item'>;
type Items = readonly [ListedItem, ...ListedItem[]];

const idsOf = (items: Items): string => items.map(({ id }) => id).join(', ');

async function copy(lines: readonly (string | undefined)[]): Promise<void> {
  await env.clipboard.writeText(lines.join('\n'));
  window.setStatusBarMessage('Copied', 3000);
}

/** It is `odsl export`, so the file can be imported again with nothing lost. */
async function exportItems(items: Items, program: Program, folder: string): Promise<void> {
  const [{ environment, kind }] = items;
  if (items.some((each) => each.environment !== environment)) throw new Error('Export from one environment at a time.');
  const file = await askWhereToSave(idsOf(items), {
    ...(!['Events', 'Frame'].includes(kind) && TABLE_FORMATS),
    JSON: ['json'],
  });
  if (!file) return;
  const args = ['export', `--output=${file.fsPath}`, `--env=${environment}`, '--', ...items.map(({ id }) => id)];
  const remarks = await window.withProgress({ location: ProgressLocation.Window, title: 'Exporting' }, () =>
    program.run(args, folder),
  );
  void window.showInformationMessage(withoutLinks(`Exported to ${file.fsPath}. ${remarks}`));
}

/** The menus of the store view. A command acts on all the selected items if it can. */
export function registerStoreCommands(
  view: StoreView,
  stores: Stores,
  { program, charts, viewers }: { program: Program; charts: Charts; viewers: Viewers },
): Disposable[] {
  const onItems =
    (action: (items: Items) => unknown) =>
    (row?: Chosen, selected: readonly Chosen[] = row ? [row] : view.selection): unknown => {
      const [first, ...rest] = selected.flatMap(({ item }) => item ?? []);
      return first && action([first, ...rest]);
    };
  const onItem =
    (action: (item: ListedItem) => unknown) =>
    ({ item }: Chosen): unknown =>
      item && action(item);
  /** Without what changes at each save, so that an item that is open is found again. */
  const stored = ({ environment, service, id, kind }: ListedItem): StoredItem => ({ environment, service, id, kind });
  return registerTrusted({
    refreshStore: stores.restart.bind(stores),
    plotSaved: onItems((items) => charts.draw(view.store, { kind: 'stored', items })),
    openSaved: onItems((items) => {
      viewers.open(view.store, { kind: 'stored', items: items.map(stored) }, idsOf(items));
    }),
    copyId: onItems((items) => copy(items.map(({ id }) => id))),
    copyExpression: onItems((items) => copy(items.map(({ reference }) => reference))),
    copyDefinition: onItem(({ expression }) => copy([expression])),
    exportSaved: onItems((items) => exportItems(items, program, view.store.process.folder)),
    showHistory: onItem((item) => {
      viewers.open(view.store, { kind: 'history', item: stored(item) }, `history of ${item.id}`);
    }),
    compareVersions: onItem((item) => compareVersions(stored(item), view.store, viewers)),
    restoreSaved: onItem((item) => restore(item, view.store)),
    deleteSaved: onItems((items) => remove(items, view.store)),
    undelete: () => undelete(view.store),
  });
}
