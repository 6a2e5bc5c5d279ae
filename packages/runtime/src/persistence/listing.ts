import { formatWall, nameBelow } from '@odsl/model';
import { decodeCalendar, type Json, type Revision, type Store, type Transaction } from '@odsl/store';

/** One line of `odsl ls`. A field is absent if it does not apply, or if it is known only by evaluating the item. */
export interface Listed {
  readonly environment: string;
  readonly id: string;
  readonly kind: string;
  readonly calendar?: string | undefined;
  readonly first?: string | undefined;
  readonly last?: string | undefined;
  readonly count?: number | undefined;
}

type Details = Omit<Listed, 'environment' | 'id' | 'kind'>;

/** Lists everything in a store, by environment and id, without reading any observations. */
export const listStore = (store: Store): Listed[] =>
  mapStore(store, (view, item) => ({
    environment: view.environment,
    id: item.id,
    kind: item.kind,
    ...detailsOf(view, item),
  }));

/** Calls `describe` for each item of a store, in the order of `listStore`. */
export function mapStore<Row>(store: Store, describe: (view: Transaction, item: Revision) => Row): Row[] {
  return store.read('', (all) =>
    all.environments().flatMap((environment) =>
      store.read(environment, (view) =>
        (['object', 'data', 'calendar', 'expiry', 'tau', 'script', 'type', 'transformer', 'document'] as const)
          .flatMap((service) => view.catalogue.list(service))
          .sort((a, b) => (a.id.replace(':', '\0') < b.id.replace(':', '\0') ? -1 : 1))
          .map((item) => describe(view, item)),
      ),
    ),
  );
}

export function detailsOf(view: Transaction, item: Revision): Details {
  const { id, kind, document } = item;
  if (kind === 'TimeSeries') {
    const header = document as { calendar: Json; extent?: { first: number; last: number; count: number } };
    const { code, holdsDates } = decodeCalendar(header.calendar);
    return { calendar: code, ...extentOf(header.extent, !holdsDates) };
  }
  if (kind === 'Schedule') {
    const schedule = view.schedule(item);
    const extent = schedule.extent();
    return { first: extent?.first.toString(), last: extent?.last.toString(), count: schedule.size };
  }
  if (kind === 'Frame') return { count: (document as { members: string[] }).members.length };
  if (kind === 'Events') return extentOf(view.events(item).extent(), true);
  if (kind !== 'Curves') return {};
  const ids = view.catalogue.ids('curve', id);
  const latest = view.catalogue.find({ service: 'curve', id: ids.at(-1) ?? '' })?.document as
    { ondate: { calendar: { code: string } } } | undefined;
  const [first, last] = [ids[0], ids.at(-1)].map((each) => each && nameBelow(id, each));
  return { calendar: latest?.ondate.calendar.code, first, last, count: ids.length };
}

function extentOf(
  extent: { first: number | null; last: number | null; count: number } | undefined,
  withTime: boolean,
): Details {
  if (!extent?.count) return { count: 0 };
  return {
    first: formatWall(extent.first ?? 0, withTime),
    last: formatWall(extent.last ?? 0, withTime),
    count: extent.count,
  };
}
