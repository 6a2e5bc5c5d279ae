// Fresh memory costs many times what arithmetic on it does, so the column of a dead result goes to the next result.

const MOST_SPARES = 2;

/** Shorter columns are cheaper to make than to keep. */
let leastLength = 4096;
let poison: number | undefined;

/** The columns that the pool gave out. Only these are known to have had one owner, and no other reader. */
const lent = new WeakSet<Float64Array>();
const spares: Float64Array[] = [];
/** Operands of the arithmetic under way, which it may overwrite with its result. */
let operands: Float64Array[] = [];

function takeFrom(columns: Float64Array[], length: number): Float64Array | undefined {
  const at = columns.findLastIndex((column) => column.length === length);
  return at < 0 ? undefined : columns.splice(at, 1)[0];
}

/** Room for a result. It may hold any numbers, so all of it must be written. */
export function acquireColumn(length: number): Float64Array {
  if (length < leastLength) return new Float64Array(length);
  const column = takeFrom(operands, length) ?? takeFrom(spares, length) ?? poisoned(new Float64Array(length));
  lent.add(column);
  return column;
}

/** Takes back a column that `acquireColumn` gave, and ignores any other. No code may read the column afterwards. */
export function releaseColumn(column: Float64Array | undefined): void {
  if (column && lent.delete(column) && spares.push(poisoned(column)) > MOST_SPARES) spares.shift();
}

/**
 * Runs point-by-point arithmetic whose operands nothing else needs. Its result may take the place of one of them, and
 * the others are released when it is done.
 */
export function consumingColumns<Result>(
  columns: readonly (Float64Array | undefined)[],
  arithmetic: () => Result,
): Result {
  operands = columns.filter((column): column is Float64Array => column !== undefined && lent.has(column));
  try {
    return arithmetic();
  } finally {
    for (const column of operands.splice(0)) releaseColumn(column);
  }
}

const poisoned = (column: Float64Array): Float64Array => (poison === undefined ? column : column.fill(poison));

/**
 * For tests: from now on the pool takes columns of every length, and fills each new or released one with a number. Code
 * that reads a column after its release, or leaves a part of a new one unwritten, then gives a wrong result.
 */
export function poisonColumnPool(value: number): void {
  [leastLength, poison] = [0, value];
}
