// Fresh memory costs many times what arithmetic on it does, so the memory of a dead result goes to the next one.

const LEAST_LENGTH = 4096;
const MOST_SPARES = 2;

/** Only these are known to have had one owner, and no other reader. */
const lent = new WeakSet<Float64Array>();
const spares: Float64Array[] = [];

/** Room for a result. It may hold anything, so all of it must be written. */
export function acquireColumn(length: number): Float64Array {
  if (length < LEAST_LENGTH) return new Float64Array(length);
  const at = spares.findLastIndex((spare) => spare.length === length);
  const column = spares.splice(at, Number(at >= 0))[0] ?? new Float64Array(length);
  lent.add(column);
  return column;
}

/** Takes back what `columnFor` gave. It stays as it is until it is given out again. */
export function releaseColumn(column: Float64Array): void {
  if (lent.delete(column) && spares.push(column) > MOST_SPARES) spares.shift();
}
