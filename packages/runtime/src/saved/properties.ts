import type { Json } from '@odsl/store';

/** Encoded properties, sorted by name. */
export type Entries = readonly (readonly [string, Json])[];

const tagged = (json: Json | undefined): { $?: string; digits?: string; properties?: Entries } =>
  typeof json === 'object' && json !== null ? (json as object) : {};

/** Nested objects merge too. Anything else is replaced, except that the missing value replaces nothing. */
export function mergeProperties(stored: Entries, given: Entries): Entries {
  const merged = new Map(stored);
  for (const [name, value] of given) {
    const [old, fresh] = [tagged(merged.get(name)), tagged(value)];
    if (fresh.digits === 'NaN' && merged.has(name)) continue;
    const areObjects = old.$ === 'Object' && fresh.$ === 'Object';
    merged.set(
      name,
      areObjects ? { $: 'Object', properties: mergeProperties(old.properties ?? [], fresh.properties ?? []) } : value,
    );
  }
  return [...merged].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** For the audit record: each property that is new (N), edited (E) or deleted (D). */
export function changesBetween(before: Entries, after: Entries): Json[] {
  const [old, fresh] = [new Map(before), new Map(after)];
  return [...new Set([...old.keys(), ...fresh.keys()])].sort().flatMap((name) => {
    const [lhs, rhs] = [old.get(name), fresh.get(name)];
    if (JSON.stringify(lhs) === JSON.stringify(rhs)) return [];
    return { kind: lhs === undefined ? 'N' : rhs === undefined ? 'D' : 'E', path: [name], lhs, rhs };
  });
}
