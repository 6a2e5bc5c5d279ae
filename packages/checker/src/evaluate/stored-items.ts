import { ItemId, nameBelow, Series } from '@odsl/model';
import { keyOf } from '@odsl/runtime/data';
import { findNamed, namesCurveDate, wrongKind } from '@odsl/runtime/semantics';
import type { Kind } from '@odsl/runtime/values';
import { decodeHeader, type Revision, type Service, type Transaction } from '@odsl/store';
import { spanOf, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { recordAmong } from '../types/data.js';
import { declared, ofKind, seriesType, UNKNOWN, widen, withProperties, type Type } from '../types/type.js';
// The types of saved items: from what the script has saved above, or else from the store's catalogue.

/** The key in the state for an item that the script itself has saved. */
export const savedKey = ({ storeGeneration }: Flow, service: Service, id: string): string =>
  ` saved ${storeGeneration} ${service} ${id}`;

export function savedType(flow: Flow, service: Service, id: string): Type | undefined {
  const type = flow.state.get(savedKey(flow, service, id));
  if (!type || type.mayBeUnset) return undefined;
  // A save that the checker could not follow may have changed its properties or labels.
  return flow.saved.areAllKnown(service) ? type : widen(type);
}

export function objectType(flow: Flow, id: string): Type | undefined {
  return (
    savedType(flow, 'object', id) ??
    (flow.storeChange === 'any' ? undefined : flow.sandbox.inCatalogue((view) => storedObject(flow, view, id)))
  );
}

export function dataType(flow: Flow, id: string): Type | undefined {
  const parsed = ItemId.parse(id);
  const whole = parsed.withoutPart().toString();
  const type =
    savedType(flow, 'data', whole) ??
    (flow.storeChange === 'any'
      ? undefined
      : flow.sandbox.inCatalogue((view) => storedData(flow, view.catalogue.find(keyOf('data', whole)))));
  if (type?.kind !== 'Curve') return parsed.part === undefined ? type : undefined;
  return parsed.part === undefined
    ? declared('List<Date>')
    : ofKind(namesCurveDate(parsed.part) ? 'Curve' : 'TimeSeries');
}

function storedObject(flow: Flow, { catalogue }: Transaction, id: string): Type | undefined {
  const item = catalogue.find(keyOf('object', id));
  if (!item) return undefined;
  const typeOfMember = (member: Revision): Type =>
    member.kind === 'Curves' || member.kind === 'TimeSeries' || member.kind === 'Events'
      ? (storedData(flow, member) as Type)
      : ofKind(member.kind as Kind);
  const plain = (item.document as readonly (readonly [string, unknown])[]).map(([name]) => [name, UNKNOWN] as const);
  const properties = new Map([
    ...plain,
    ...catalogue.list('data', id).map((member) => [nameBelow(id, member.id), typeOfMember(member)] as const),
  ]);
  // A declared type may have formulas, and a save that the checker could not follow may have added anything.
  const isComplete = !properties.has('_type') && flow.saved.areAllKnown('object') && !flow.saved.has('object', id);
  return withProperties({ kind: 'Object', isComplete }, properties, false);
}

/** A set of curves has the type of one curve. */
function storedData(flow: Flow, item: Revision | undefined): Type | undefined {
  if (!item) return undefined;
  if (item.kind === 'Events') return declared('List<Event>');
  if (item.kind !== 'TimeSeries') return ofKind(item.kind.includes('Curve') ? 'Curve' : 'TimeSeries');
  const { calendar, attributes } = decodeHeader(item.document, (text) => ({ text, passes: (): boolean => true }));
  // A save may change a series' attributes, such as its units, but not its calendar.
  const isUntouched = flow.saved.areAllKnown('data') && !flow.saved.has('data', item.id);
  return seriesType(
    Series.empty(calendar, isUntouched ? { ...attributes, checks: [] } : { dataType: attributes.dataType }),
    true,
  );
}

/** The store's objects are looked through only if there are no more than this. */
const MOST_SEARCHED = 100;

/** The type of an object that a search of the store finds. */
export function anyObjectType(flow: Flow): Type {
  const { saved, sandbox } = flow;
  if (saved.count('object') > MOST_SEARCHED) return ofKind('Object');
  const stored = sandbox.inCatalogue(({ catalogue }) => catalogue.ids('object', undefined, MOST_SEARCHED + 1));
  const objects = [...new Set([...saved.in('object'), ...(stored ?? [])])].map((id) => objectType(flow, id) ?? UNKNOWN);
  return recordAmong(objects, stored !== undefined && stored.length <= MOST_SEARCHED && saved.areAllKnown('object'));
}

/** Warns if a schedule, a frame or a lens is of another kind than a read or a command needs. */
export function checkNamedKind(flow: Flow, node: ast.Expression, name: string, wanted: Kind): void {
  const stored = (): string | undefined =>
    flow.storeChange === 'none' && flow.storeGeneration === 0
      ? flow.sandbox.inCatalogue((view) => findNamed(view, name))?.kind
      : undefined;
  const kind = savedType(flow, 'tau', name)?.kind ?? stored();
  if (kind !== undefined && kind !== wanted) flow.report(spanOf(node), wrongKind(name, kind, wanted), 'warning');
}
