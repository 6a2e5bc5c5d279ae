import type { Lock } from '../engine.js';

/** Hashes a name to an advisory lock's number. A collision only makes two writers wait for each other. */
const numberOf = (name: string): number =>
  Array.from(Buffer.from(name)).reduce((hash, byte) => Math.imul(hash ^ byte, 16_777_619), 0x4f44534c);

/**
 * The statement that takes a write's locks. It shares the locks on all that lies around what it writes: the store, and
 * then the environment. Every writer starts with its locks in the same order, so only a later lock can deadlock.
 */
export function lockStatement(schema: string, { environment, objects }: Lock): string {
  const take = (number: number, isShared: boolean): string =>
    `pg_advisory_xact_lock${isShared ? '_shared' : ''}(${numberOf(schema)}, ${number})`;
  // The store is 0, environments are odd, and objects leave 2 when divided by 4, so no two kinds collide.
  const ofObjects = Array.from(objects ?? [], (id) => (numberOf(`${environment}\n${id}`) & ~3) | 2).sort(
    (a, b) => a - b,
  );
  const locks =
    environment === undefined
      ? [take(0, false)]
      : [
          take(0, true),
          take(numberOf(environment) | 1, objects !== undefined),
          ...ofObjects.map((each) => take(each, false)),
        ];
  return `SELECT ${locks.join(', ')}`;
}
