import type { StoredItem } from '@odsl/explorer/protocol';
import { window } from 'vscode';
import type { Viewers } from '../pages/viewers.js';
import { withoutIcons, withoutLinks } from '../text.js';
import type { StoreConnection } from './stores.js';

// The commands of the store view that look at an item's past, or change it. Each change can be undone.

async function pick<Choice extends { label: string; detail: string }>(
  choices: readonly Choice[],
  title: string,
): Promise<Choice | undefined> {
  const items = choices.map((choice) => ({
    label: withoutIcons(choice.label),
    description: withoutIcons(choice.detail),
    choice,
  }));
  return (await window.showQuickPick(items, { title, matchOnDescription: true }))?.choice;
}

const confirm = async (question: string, detail: string, action: string): Promise<boolean> =>
  (await window.showWarningMessage(question, { modal: true, detail }, action)) === action;

export async function compareVersions(item: StoredItem, store: StoreConnection, viewers: Viewers): Promise<void> {
  const revisions = await store.process.call('revisions', item);
  if (revisions.length < 2) {
    const message = `${item.id} has only one version. A BASIC series keeps no others.`;
    void window.showInformationMessage(withoutLinks(message));
    return;
  }
  const [latest, previous, earlier] = revisions;
  const first = earlier ? await pick(revisions, `Compare this version of ${item.id}…`) : latest;
  const second = earlier
    ? first &&
      (await pick(
        revisions.filter((each) => each !== first),
        '…with this one',
      ))
    : previous;
  if (!first || !second) return;
  const pair = [first.revision, second.revision];
  viewers.open(
    store,
    { kind: 'comparison', item, revisions: [Math.min(...pair), Math.max(...pair)] },
    `changes to ${item.id}`,
  );
}

async function restoreAndTell(
  store: StoreConnection,
  request: Pick<StoredItem, 'environment' | 'id'> & { service?: string; asOf?: number },
): Promise<void> {
  const lines = await store.process.call('restore', request);
  void store.look();
  const shown = lines.length > 8 ? [...lines.slice(0, 4), '…', ...lines.slice(-3)] : lines;
  void window.showInformationMessage(withoutLinks(shown.map((line) => line.replace(/\.$/, '')).join('. ')));
}

export async function restore(item: StoredItem, store: StoreConnection): Promise<void> {
  const change = await pick(await store.process.call('changes', item), `Restore ${item.id} to how it stood after…`);
  const detail =
    'Data that was added to it later is deleted. The history is kept, so this can be undone in the same way.';
  if (change && (await confirm(`Restore ${item.id} to how it stood at ${change.label}?`, detail, 'Restore')))
    await restoreAndTell(store, { ...item, asOf: change.time });
}

export async function remove(items: readonly StoredItem[], store: StoreConnection): Promise<void> {
  // Data goes along with its object, and a curve with its set.
  const own = items.filter(
    (item) => !items.some(({ id, environment }) => environment === item.environment && item.id.startsWith(`${id}:`)),
  );
  const what = own.length === 1 ? `${own[0]?.id} from ${own[0]?.environment}` : `these ${own.length} items`;
  const detail = `${own.length > 1 ? `${own.map(({ id }) => id).join(', ')}\n\n` : ''}All its versions and data go too. This can be undone until the store is purged.`;
  if (!(await confirm(`Delete ${what}?`, detail, 'Delete'))) return;
  for (const item of own) await store.process.call('remove', item);
  void store.look();
  if (await window.showInformationMessage(withoutLinks(`Deleted ${what}.`), 'Undo'))
    for (const item of own) await restoreAndTell(store, item);
}

export async function undelete(store: StoreConnection): Promise<void> {
  const id = await window.showInputBox({ title: 'Restore a deleted item', prompt: 'Its id, such as HUB or HUB:SPOT.' });
  if (!id) return;
  const known = [
    ...new Set(['production', ...(await store.process.call('list', null)).map(({ environment }) => environment)]),
  ];
  const choices = known.map((label) => ({ label, detail: '' }));
  const environment = choices.length > 1 ? await pick(choices, 'In which environment?') : choices[0];
  if (environment) await restoreAndTell(store, { id: id.trim(), environment: environment.label });
}
