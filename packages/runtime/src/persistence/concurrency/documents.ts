import type { Json } from '@odsl/store';
import type { Entries } from '../properties.js';
import type { Conflict, Contents, Difference, Rebase } from './contents.js';

// The parts of a document are its properties, and theirs in nested objects. Each is named by its path, as JSON.

const nested = (properties: Entries): Json => ({ $: 'Object', properties });

function entriesOf(json: Json | undefined): Entries | undefined {
  const { $, properties } = (json ?? {}) as { $?: string; properties?: Entries };
  return $ === 'Object' ? properties : undefined;
}

const textOf = (json: Json | undefined): string | undefined => (json === undefined ? undefined : JSON.stringify(json));

export function* entryDifferences(from: Entries, to: Entries, path: readonly string[] = []): Generator<Difference> {
  const [before, after] = [new Map(from), new Map(to)];
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [old, fresh] = [entriesOf(before.get(name)), entriesOf(after.get(name))];
    if (old && fresh) yield* entryDifferences(old, fresh, [...path, name]);
    else if (textOf(before.get(name)) !== textOf(after.get(name)))
      yield [JSON.stringify([...path, name]), textOf(before.get(name))];
  }
}

/** No stored value is like this. */
const NO_OBJECT: Json = { $: '' };

/** The value at a path. If the path leads into something that is not an object, it is `NO_OBJECT`. */
function valueAt(entries: Entries, [name, ...rest]: readonly string[]): Json | undefined {
  const value = entries.find(([each]) => each === name)?.[1];
  const inner = entriesOf(value);
  if (rest.length === 0 || value === undefined) return value;
  return inner ? valueAt(inner, rest) : NO_OBJECT;
}

function withValueAt(entries: Entries, [name = '', ...rest]: readonly string[], value: Json | undefined): Entries {
  const all = new Map(entries);
  const inner = rest.length === 0 ? value : nested(withValueAt(entriesOf(all.get(name)) ?? [], rest, value));
  if (inner === undefined) all.delete(name);
  else all.set(name, inner);
  return [...all].sort(([a], [b]) => (a < b ? -1 : 1));
}

const NAN = JSON.stringify({ $: 'Number', digits: 'NaN' });

/** Rebases the properties among the stale parts. `head` is the latest revision as properties. */
export function rebaseEntries(
  entries: Entries,
  head: Entries,
  { stale, replaces, wasRead }: Rebase,
): { given: Entries; conflicts: Conflict[] } {
  let given = entries;
  const conflicts: Conflict[] = [];
  for (const [part, known] of stale) {
    if (typeof part !== 'string') continue;
    const path = JSON.parse(part) as string[];
    const [ours, theirs] = [textOf(valueAt(entries, path)), valueAt(head, path)];
    if (!replaces && (ours === undefined || ours === NAN)) continue;
    if (wasRead && ours === known) given = withValueAt(given, path, theirs === NO_OBJECT ? undefined : theirs);
    else conflicts.push({ part, name: path.join('.'), values: [known, textOf(theirs), ours] });
  }
  return { given, conflicts };
}

/** The contents of a kind of document, given how it is turned into properties and back. */
function documents(toEntries: (document: Json) => Entries, fromEntries: (entries: Entries) => Json): Contents<Json> {
  return {
    differences: (_, from, to) => entryDifferences(toEntries(from.document), toEntries(to.document)),
    isIn: (_, given, { document }, replaces) =>
      Array.from(entryDifferences(toEntries(given), toEntries(document))).every(
        ([, ours]) => !replaces && ours === undefined,
      ),
    rebase: (document, rebase): ReturnType<Contents<Json>['rebase']> => {
      const head = toEntries(rebase.head.document);
      const { given, conflicts } = rebaseEntries(toEntries(document), head, rebase);
      // The same parts in another order would be saved as a new version.
      const isSame = entryDifferences(given, head).next().done === true;
      return { given: isSame ? rebase.head.document : fromEntries(given), conflicts };
    },
  };
}

export const PROPERTIES = documents(
  (document) => document as Entries,
  (entries) => entries,
);

/** A document that is one part, such as a calendar. */
export const WHOLE = documents(
  (document) => [['', JSON.stringify(document)]],
  (entries) => JSON.parse(entries[0]?.[1] as string) as Json,
);

interface StoredCurve {
  readonly ondate: Json;
  readonly properties: Entries;
  readonly contracts: readonly { readonly tenor: readonly [type: string, absolute: string, ...Json[]] }[];
}

/** The parts of a curve are its date, each of its properties, and each contract by its absolute code. */
export const CURVE = documents(
  (document) => {
    const { ondate, properties, contracts } = document as unknown as StoredCurve;
    return [
      ['contracts', nested(contracts.map((contract) => [contract.tenor[1], contract]))],
      ['ondate', ondate],
      ['properties', nested(properties)],
    ];
  },
  (entries) => {
    const { contracts, ondate, properties } = Object.fromEntries(entries);
    return { ondate, properties: entriesOf(properties), contracts: entriesOf(contracts)?.map(([, each]) => each) };
  },
);
