import { instantText, nanosText, spanText } from '@odsl/explorer';
import type { ListedItem, SavedRevision, StoredItem } from '@odsl/explorer/protocol';
import { ItemId, measureLabel, parseDate, Zone } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import {
  curveId,
  curveSetOf,
  detailsOf,
  keyOf,
  lensOf,
  locate,
  mapStore,
  readById,
  readData,
  readDocument,
  readObject,
  readStore,
  storedValue,
} from '@odsl/runtime/data';
import type { Named } from '@odsl/runtime/tables';
import { CurveValue, Definition, ScheduleValue } from '@odsl/runtime/values';
import { decodeHeader, type Key, type Revision, type Service, type Store, type Transaction } from '@odsl/store';
import { curveName } from '../commands/plot.js';
import { stringLiteral } from './literals.js';

// What the store view lists, and the values that it opens.

/** The zone of this machine, in which the times of changes are shown. */
export const localZone = (): Zone => Zone.named(Intl.DateTimeFormat().resolvedOptions().timeZone);

export const keyOfItem = ({ service, id }: StoredItem): Key => keyOf(service as Service, id);

/** On PostgreSQL a change may be committed after one with a higher number, so the last few are counted too. */
const RECENT_CHANGES = 50;

export const storeStamp = (store: Store): string =>
  store.read('', (all) =>
    JSON.stringify(
      all.environments().map((environment) =>
        store.read(environment, ({ history }) => {
          const recent = history.recordsAfter(history.lastSequence() - RECENT_CHANGES);
          return [environment, recent.length, recent.at(-1)?.sequence, recent.at(-1)?.recorded];
        }),
      ),
    ),
  );

export const listItems = (context: Context): ListedItem[] =>
  mapStore(context.host.store(), (view, item) => {
    const stored = { environment: view.environment, service: item.service, id: item.id, kind: item.kind };
    return { ...stored, reference: referenceTo(stored), ...describeItem(view, item, context) };
  });

function referenceTo({ service, id, kind }: StoredItem): string {
  const { owner, withinOwner = '' } = ItemId.parse(id);
  if (service === 'document') return `\${object:${stringLiteral(owner)}/${stringLiteral(withinOwner)}}`;
  return `\${${service === 'tau' ? kind.toLowerCase() : service}:${stringLiteral(id)}}`;
}

function describeItem(view: Transaction, item: Revision, context: Context): Partial<ListedItem> {
  const { calendar, count, first, last } = detailsOf(view, item);
  const span = (text: (time: string) => string): string | undefined =>
    first === undefined || last === undefined ? undefined : `${text(first)} to ${text(last)}`;
  switch (item.kind) {
    case 'TimeSeries': {
      const { calendar: own, attributes, extent } = decodeHeader(item.document, context.compileCheck);
      const zone = attributes.zone === Zone.UTC ? (own.zone ?? Zone.UTC) : attributes.zone;
      const units = measureLabel(attributes.currency, attributes.units);
      return {
        calendar,
        count,
        units,
        span: extent && spanText(extent.first, extent.last, own.holdsDates ? undefined : zone),
      };
    }
    case 'Schedule':
      return { count, span: span((time) => nanosText(BigInt(time))) };
    case 'Events':
      return { count, span: span((time) => instantText(parseDate(time).time, Zone.UTC)) };
    case 'Lens':
      return { expression: lensOf(item).expression };
    case 'SmartTimeSeries':
    case 'SmartCurve':
      return { expression: (storedValue(view, item, undefined, context) as Definition).text('expression') };
    default:
      return { calendar, count, span: span(String) };
  }
}

export function listCurves(set: StoredItem, context: Context): ListedItem[] {
  const days = readStore(context, (view) => curveSetOf(locate(view, keyOfItem(set)), context)?.days() ?? []);
  return days.toReversed().map((day) => {
    const kind = set.kind === 'Curves' ? 'Curve' : 'DerivedCurve';
    const curve = { environment: set.environment, service: set.service, id: curveId(set.id, day), kind };
    return { ...curve, reference: referenceTo(curve) };
  });
}

export function readItem({ service, id }: StoredItem, context: Context): Named[] {
  const { owner, withinOwner = '' } = ItemId.parse(id);
  if (service === 'object') return [{ name: id, value: readObject(id, context) }];
  if (service === 'document') return [{ name: id, value: readDocument(owner, withinOwner, context) }];
  return readById(id, undefined, context).map((value) => ({
    name: value instanceof CurveValue ? curveName(id, value) : value instanceof ScheduleValue ? value.name : id,
    value,
  }));
}

/** The latest comes first. */
export function revisionsOf(item: StoredItem, context: Context): SavedRevision[] {
  const summaries = readStore(context, (view) => view.catalogue.history(keyOfItem(item)));
  const zone = localZone();
  return summaries.map(({ revision, version, recorded }, at) => ({
    revision,
    label: `version ${version}${version === summaries[at - 1]?.version ? `, save ${revision}` : ''}`,
    detail: instantText(recorded, zone, true),
  }));
}

/** An object is read without its data, and a derived series as its definition, since those have versions of their own. */
export function readRevision(item: StoredItem, revision: number, context: Context): Named {
  const name = revisionsOf(item, context).find((each) => each.revision === revision)?.label ?? '';
  const selector = { revision };
  if (item.service === 'object') return { name, value: readObject(item.id, context, selector, () => false) };
  if (item.kind === 'Curve') return { name, value: readData(item.id, { selector }, context) };
  return {
    name,
    value: readStore(context, (view) => storedValue(view, locate(view, keyOfItem(item), selector), undefined, context)),
  };
}
