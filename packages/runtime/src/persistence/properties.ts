import { mergeInline, type Json } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { readStore } from './items.js';

/** Encoded properties, sorted by name. */
export type Entries = readonly (readonly [string, Json])[];

const tagged = (json: Json | undefined): { $?: string; digits?: string; properties?: Entries; series?: Json } =>
  typeof json === 'object' && json !== null ? (json as object) : {};

/**
 * Merges nested objects and series recursively. Any other value replaces the stored one, except NaN, which never does.
 */
export function mergeProperties(stored: Entries, given: Entries, context: Context): Entries {
  const merged = new Map(stored);
  for (const [name, value] of given) {
    const [old, fresh] = [tagged(merged.get(name)), tagged(value)];
    if (fresh.digits === 'NaN' && merged.has(name)) continue;
    const inner = (before: Json = [], after: Json = []): Json =>
      mergeProperties(before as Entries, after as Entries, context);
    const kind = old.$ === fresh.$ ? old.$ : undefined;
    if (kind === 'Object') merged.set(name, { $: kind, properties: inner(old.properties, fresh.properties) });
    else if (kind !== 'TimeSeries') merged.set(name, value);
    else
      merged.set(name, {
        $: kind,
        series: mergeInline(name, old.series ?? null, fresh.series ?? null, inner, context.compileCheck, () =>
          readStore(context, (view) => view.calendarEditions()),
        ),
      });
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
