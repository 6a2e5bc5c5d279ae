import { idBelow, Series } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { seriesType, UNKNOWN } from '../types/type.js';
import { serviceOf, word } from './active-variables.js';
import { typeOf } from './expressions.js';

// The statements that work on saved items.

export function checkSaving(node: ast.Use | ast.Save | ast.Delete | ast.Rename | ast.Tag, flow: Flow): void {
  if (node.$type === 'Use') {
    const { value } = word(flow, node.environment);
    flow.sandbox.environment =
      typeof value === 'string' && flow.conditionalDepth === 0 && !flow.frame.owner ? value : undefined;
    flow.storeGeneration++;
    return;
  }
  const { item } = node;
  if ('reason' in node) typeOf(flow, node.reason);
  if ('name' in node) word(flow, node.name);
  const isNamed = node.$type === 'Save' && item.$type === 'ActiveVariable';
  const { kind, properties, isClosed } = isNamed
    ? serviceOf(flow, item)
      ? typeOf(flow, item.path.at(-1))
      : UNKNOWN
    : typeOf(flow, item);
  if (node.$type === 'Tag') return;
  const onlyAdds = node.$type === 'Save' && !node.replace;
  flow.storeChange = onlyAdds && flow.storeChange !== 'any' ? 'added' : 'any';
  if (!onlyAdds || !kind || kind === 'Lens') flow.storeGeneration++;
  if (node.$type !== 'Save' || kind !== 'Object' || !isClosed || !properties) return;
  const given = properties.get('id') ?? properties.get('_id');
  const id = given ? given.value : item.$type === 'Name' ? item.name : undefined;
  for (const [name, type] of typeof id === 'string' ? properties : []) {
    // Whether the save merges or replaces, the stored series now has this calendar.
    if (type.specimen && type.hasCalendar)
      flow.state.set(
        savedKey(flow, idBelow(id as string, name)),
        seriesType(Series.empty(type.specimen.calendar), true),
      );
  }
}

/** The key in the state for data that the script itself has saved. */
export const savedKey = ({ storeGeneration }: Flow, id: string): string => ` saved ${storeGeneration} ${id}`;
