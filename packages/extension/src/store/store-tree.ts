import type { ListedItem } from '@odsl/explorer/protocol';
import { ItemId } from '@odsl/model/ids';
import { ThemeIcon, TreeItem, TreeItemCollapsibleState } from 'vscode';
import { iconOf } from '../icons.js';

const SERIES = ['TimeSeries', 'SmartTimeSeries', 'EventTimeSeries'];
const CURVE_SETS = ['Curves', 'SmartCurve', 'EventCurve'];
const CHARTED = [...SERIES, ...CURVE_SETS, 'Curve', 'DerivedCurve', 'Schedule', 'Lens', 'Frame'];
const OBJECTS = ['Object', 'VersionedObject'];

/** What the menu of an item offers, as the words that the manifest looks for, and the kinds that have each. */
const ABILITIES = {
  chart: [...CHARTED, ...OBJECTS],
  table: [...CHARTED, ...OBJECTS, 'Document', 'Events'],
  export: [...CHARTED, ...OBJECTS, 'Events'],
  compare: [...SERIES, 'SmartCurve', 'EventCurve', 'Curve', 'VersionedObject'],
  definition: ['Lens', 'SmartTimeSeries', 'SmartCurve'],
};

export class Branch extends TreeItem {
  readonly children: Branch[] = [];
  /** An environment has none. */
  item: ListedItem | undefined;

  /** Whether its children are curves, which are listed only when it is opened. */
  get isCurveSet(): boolean {
    return CURVE_SETS.includes(this.item?.kind ?? '');
  }

  add(child: Branch, state: TreeItemCollapsibleState): void {
    this.children.push(child);
    this.collapsibleState = state;
  }
}

export function branchOf(item: ListedItem, label: string): Branch {
  const { environment, id, kind, calendar, span, units, count, expression } = item;
  const abilities = Object.entries(ABILITIES).flatMap(([word, kinds]) => (kinds.includes(kind) ? word : []));
  const isPlain = [...OBJECTS, 'Curve', 'DerivedCurve'].includes(kind);
  const facts = [calendar ?? kind, count?.toLocaleString('en'), units].filter(Boolean).join(' · ');
  const click = CHARTED.includes(kind)
    ? 'odsl.plotSaved'
    : ['Document', 'Events'].includes(kind)
      ? 'odsl.openSaved'
      : undefined;
  return Object.assign(new Branch(label), {
    item,
    id: JSON.stringify([environment, id, kind]),
    iconPath: new ThemeIcon(iconOf(kind)),
    description: isPlain ? '' : expression === undefined ? facts : `= ${expression}`,
    tooltip: [id, kind, expression, calendar, span, units].filter(Boolean).join('\n'),
    // A curve that is worked out is not saved by itself, so it has no history and cannot be deleted.
    contextValue: ['item', ...abilities, ...(kind === 'DerivedCurve' ? [] : ['saved'])].join(' '),
    command: click && { title: 'Open', command: click, arguments: [{ item }] },
    collapsibleState: CURVE_SETS.includes(kind) ? TreeItemCollapsibleState.Collapsed : TreeItemCollapsibleState.None,
  });
}

/** Environments, with their items, and below each object its data. */
export function treeOf(items: readonly ListedItem[]): Branch[] {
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
    if (OBJECTS.includes(kind)) objects.set(`${environment}:${id}`, branch);
    if (object) object.add(branch, TreeItemCollapsibleState.Collapsed);
    else root.add(branch, TreeItemCollapsibleState.Expanded);
  }
  return [...environments.values()];
}
