import { OdslError } from '@odsl/model';
import { problem } from '../problems.js';
import { hold } from '../values/container.js';
import type { Value } from '../values/value.js';

const MAX_CHAIN_LENGTH = 100;

/**
 * Tracks the definitions that one read is evaluating. An input that several of them share is cached and evaluated once.
 */
export class Derivation {
  /** Set while a definition is read as of a past time. Its inputs are then read as of the same time. */
  asOf: number | undefined;
  private readonly trail: string[] = [];
  private readonly results = new Map<string, Value | undefined>();

  /**
   * Runs `work`, or returns its cached result. `variant` distinguishes reads of one id, such as of different ranges.
   */
  derive<Result extends Value | undefined>(id: string, variant: string, work: () => Result): Result {
    const key = JSON.stringify([id, variant, this.asOf]);
    if (this.results.has(key)) return this.results.get(key) as Result;
    return this.withCycleCheck(id, () => {
      const result = work();
      if (this.trail.length > 1) this.results.set(key, result === undefined ? result : hold(result));
      return result;
    });
  }

  knownAt<Result>(asOf: number | undefined, work: () => Result): Result {
    const outer = this.asOf;
    this.asOf = asOf ?? outer;
    try {
      return work();
    } finally {
      this.asOf = outer;
    }
  }

  /** The version to read for an input that does not specify one. */
  get selector(): { asOf: number } | undefined {
    return this.asOf === undefined ? undefined : { asOf: this.asOf };
  }

  withCycleCheck<Result>(id: string, work: () => Result): Result {
    const { trail } = this;
    if (trail.includes(id)) {
      const path = [...trail.slice(trail.indexOf(id)), id].join(' -> ');
      throw problem(
        'cycle',
        `These definitions form a cycle: ${path}`,
        'Base one of them on something else, and save it again.',
      );
    }
    if (trail.length === MAX_CHAIN_LENGTH) {
      throw problem(
        'cycle',
        `${trail[0]} is built on a chain of more than ${MAX_CHAIN_LENGTH} definitions`,
        'Combine some of them.',
      );
    }
    trail.push(id);
    try {
      return work();
    } catch (error) {
      throw error instanceof OdslError && !(error instanceof DefinitionError) ? new DefinitionError(id, error) : error;
    } finally {
      trail.pop();
      if (trail.length === 0) this.results.clear();
    }
  }
}

/** A problem whose message names the innermost definition in which it arose. */
export class DefinitionError extends OdslError {
  constructor(id: string, original: OdslError) {
    super(original, `In ${id}: ${original.message}`, original.hint);
  }
}
