import { periodOf, SPARSE, type Range } from '@odsl/model';
import { isBasicSeries, stateOf, storeProblem, type Revision, type Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { hold, type Container } from '../values/container.js';
import { Definition, type DefinitionKind } from '../values/definition.js';
import { ListValue } from '../values/list.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { Decoder } from './decoder.js';
import { provenanceOf, withOrigin } from './items.js';

// A series, a list of events or a definition, as the store has it.

/** Less than this is quicker to read at once than in a transaction of its own. */
const WORTH_DEFERRING = { observations: 1024, events: 32 };

export function storedValue(view: Transaction, item: Revision, range: Range | undefined, context: Context): Value {
  const value = withOrigin(contentOf(view, item, range, context), view, item, context);
  if (value instanceof SeriesValue && value.baseline && isBasicSeries(item)) {
    const snapshot = { series: value.series.copy(), header: item.document, isWhole: range === undefined };
    value.baseline.progress = { ...value.baseline.progress, snapshot };
  }
  return value;
}

function contentOf(view: Transaction, item: Revision, range: Range | undefined, context: Context): Value & Container {
  const decoder = new Decoder(context.compileCheck);
  if (item.kind === 'TimeSeries') {
    const stored = view.series(item, context.compileCheck);
    return decoder.properties(new SeriesValue(stored.read(range)), stored.header.properties);
  }
  if (item.kind !== 'Events') return decoder.properties(new Definition(item.kind as DefinitionKind), item.document);
  const events = view.events(item);
  const stored =
    range && 'last' in range ? events.last(range.last) : events.read('start', range && periodOf(range, SPARSE));
  return ListValue.of(stored.map((json) => decoder.event(json, item.id)));
}

/** Whether an item is large, and the store will still have this revision of it after any later change. */
export function isWorthDeferring(view: Transaction, item: Revision): boolean {
  if (!view.keepsWhatIsRead || isBasicSeries(item)) return false;
  const { extent, saved = 0 } = item.document as { extent?: { count: number }; saved?: number };
  return (extent?.count ?? 0) > WORTH_DEFERRING.observations || saved > WORTH_DEFERRING.events;
}

/** Returns a function that loads this revision of an item at its first call, whatever has been saved by then. */
export function deferredValue(view: Transaction, item: Revision, context: Context): () => Value {
  const [mark, { environment }] = [provenanceOf(view, item, context), view];
  const [key, state] = [{ service: item.service, id: item.id }, stateOf(item.item)];
  const load = (later: Transaction): Value => {
    const revision = later.history.revisionIn(key, state);
    // The copies of an object share the value, so it is held until the last of them is gone.
    if (revision) return hold(mark(contentOf(later, revision, undefined, context)));
    const message = `${key.id} has been changed and purged since its object was read`;
    throw storeProblem('unknownVersion', message, 'Read the object again.');
  };
  let value: Value | undefined;
  return () => (value ??= context.host.store().read(environment, load));
}
