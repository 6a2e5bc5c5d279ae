import { join } from '../types/join.js';
import type { Type } from '../types/type.js';

export type Changes = ReadonlyMap<string, Type>;

/**
 * The types of the variables at a point in a script. A branch is a layer over the state before it, so it stores only
 * what it changes.
 */
export class State {
  private readonly own = new Map<string, Type>();

  constructor(private readonly below?: Pick<State, 'get' | 'keys' | 'since'>) {}

  /**
   * A lazy state of the script's globals: `make` runs only when a global is first read. Keys that contain a space are
   * not globals.
   */
  static lazy(make: () => State): State {
    let made: State | undefined;
    return new State({
      get: (key) => (key.includes(' ') ? undefined : (made ??= make()).get(key)),
      keys: () => (made ??= make()).keys(),
      since: () => new Map(),
    });
  }

  get(key: string): Type | undefined {
    return this.own.get(key) ?? this.below?.get(key);
  }

  set(key: string, type: Type): void {
    this.own.set(key, type);
  }

  keys(): Set<string> {
    return new Set([...(this.below?.keys() ?? []), ...this.own.keys()]);
  }

  /** Everything that the layers above `base` have changed. */
  since(base: State): Map<string, Type> {
    if (this === base || !this.below) return new Map();
    const changes = this.below.since(base);
    for (const [key, type] of this.own) changes.set(key, type);
    return changes;
  }

  /** Merges the changes of alternative paths into this state. Returns the keys whose types changed. */
  merge(paths: readonly Changes[]): string[] {
    const changed: string[] = [];
    const keys = new Set<string>();
    for (const path of paths) for (const key of path.keys()) keys.add(key);
    for (const key of keys) {
      const before = this.get(key);
      let joined: Type | undefined;
      let mayBeUnset = false;
      for (const path of paths) {
        const type = path.get(key) ?? before;
        if (type) joined = joined ? join(joined, type) : type;
        else mayBeUnset = true;
      }
      const after = mayBeUnset && !joined?.mayBeUnset ? { ...joined, mayBeUnset } : (joined as Type);
      if (after !== before) changed.push(key);
      this.own.set(key, after);
    }
    return changed;
  }
}
