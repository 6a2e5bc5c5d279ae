import { messageOf } from '@odsl/explorer/protocol';
import { ItemId } from '@odsl/model/ids';
import { EventEmitter, window, workspace } from 'vscode';
import { showError } from '../commands.js';
import type { Disposable } from '../disposable.js';
import { folderFor } from '../program.js';
import { withoutLinks } from '../text.js';
import { branchOf, treeOf, type Branch } from './store-tree.js';
import type { StoreConnection, Stores } from './stores.js';

/** The tree of what is saved, in the store of the script that was last edited. */
export class StoreView implements Disposable {
  store: StoreConnection;
  private watcher: Disposable | undefined;
  private readonly changed = new EventEmitter<undefined>();
  private readonly view = window.createTreeView<Branch>('odsl.store', {
    canSelectMany: true,
    treeDataProvider: {
      onDidChangeTreeData: this.changed.event,
      getTreeItem: (branch) => branch,
      getChildren: (branch) => (branch ? this.childrenOf(branch) : this.roots()),
    },
  });
  private readonly listeners: Disposable[];

  constructor(stores: Stores) {
    this.store = stores.of(folderFor(window.activeTextEditor?.document.uri));
    this.listeners = [
      this.view.onDidChangeVisibility(this.watch.bind(this)),
      window.onDidChangeActiveTextEditor((editor) => {
        const store = editor?.document.languageId === 'odsl' ? stores.of(folderFor(editor.document.uri)) : this.store;
        if (store === this.store) return;
        this.store = store;
        this.watch();
      }),
    ];
    this.watch();
  }

  get selection(): readonly Branch[] {
    return this.view.selection;
  }

  dispose(): void {
    for (const each of [this.watcher, this.view, this.changed, ...this.listeners]) each?.dispose();
  }

  /** The store is watched only while the view can be seen. */
  private watch(): void {
    const refresh = (): void => {
      this.changed.fire(undefined);
    };
    this.watcher?.dispose();
    this.watcher = this.view.visible ? this.store.onDidChange(refresh) : undefined;
    refresh();
  }

  private async roots(): Promise<Branch[]> {
    try {
      const items = workspace.isTrusted ? await this.store.process.call('list', null) : [];
      this.view.message = '';
      return treeOf(items);
    } catch (error) {
      this.view.message = withoutLinks(messageOf(error));
      return [];
    }
  }

  private async childrenOf({ item, isCurveSet, children }: Branch): Promise<Branch[]> {
    if (!item || !isCurveSet) return children;
    const curves = await this.store.process.call('curves', item).catch((error: unknown) => (showError(error), []));
    return curves.map((curve) => branchOf(curve, ItemId.parse(curve.id).part ?? curve.id));
  }
}
