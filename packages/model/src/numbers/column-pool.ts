// Allocating a column costs many times more than arithmetic on it, so the columns of discarded results are reused.

const MOST_SPARES = 2;

/** Shorter columns are cheaper to allocate than to pool. */
const LEAST_LENGTH = 4096;
let poison: number | undefined;

/** The columns that the pool handed out. Only these are known to have a single owner and no other reader. */
const acquired = new WeakSet<Float64Array>();
const spares: Float64Array[] = [];
/** The operands of the running operation, which its result may overwrite. */
let operands: Float64Array[] = [];

function takeFrom(columns: Float64Array[], length: number): Float64Array | undefined {
  const at = columns.findLastIndex((column) => column.length === length);
  return at < 0 ? undefined : columns.splice(at, 1)[0];
}

/** Returns a column for a result. It may hold stale numbers, so the caller must write every element. */
export function acquireColumn(length: number): Float64Array {
  if (length < LEAST_LENGTH && poison === undefined) return new Float64Array(length);
  const column = takeFrom(operands, length) ?? takeFrom(spares, length) ?? fillWithPoison(new Float64Array(length));
  acquired.add(column);
  return column;
}

/** Returns a column from `acquireColumn` to the pool, and ignores any other. No code may read the column afterwards. */
export function releaseColumn(column: Float64Array | undefined): void {
  if (column && acquired.delete(column) && spares.push(fillWithPoison(column)) > MOST_SPARES) spares.shift();
}

/**
 * Runs point-by-point arithmetic on operands that no other code still needs. The result may reuse the memory of one
 * operand, and the others are released afterwards.
 */
export function consumingColumns<Result>(
  columns: readonly (Float64Array | undefined)[],
  arithmetic: () => Result,
): Result {
  operands = columns.filter((column): column is Float64Array => column !== undefined && acquired.has(column));
  try {
    return arithmetic();
  } finally {
    for (const column of operands.splice(0)) releaseColumn(column);
  }
}

const fillWithPoison = (column: Float64Array): Float64Array => (poison === undefined ? column : column.fill(poison));

/**
 * For tests: from now on the pool takes columns of every length, and fills each new or released one with a number. Code
 * that reads a column after its release, or leaves a part of a new one unwritten, then gives a wrong result.
 * `undefined` ends that.
 */
export function poisonColumnPool(value: number | undefined): void {
  poison = value;
}
