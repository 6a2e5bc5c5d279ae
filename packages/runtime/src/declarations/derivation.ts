import { OdslError } from '@odsl/model';
import { problem } from '../problems.js';
import { hold } from '../values/container.js';
import type { Value } from '../values/value.js';

const MOST_LINKS = 100;

/** The derived items that one read is working out. An input that several of them share is worked out once. */
export class Derivation {
  /** Set while a definition is read as it was known at a time. Its inputs are then read as they were known too. */
  asOf: number | undefined;
  private readonly trail: string[] = [];
  private readonly results = new Map<string, Value | undefined>();

  /** `variant` tells apart the reads of one id, such as those of different ranges. */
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

  /** The version of an input that names none of its own. */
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
    if (trail.length === MOST_LINKS) {
      throw problem(
        'cycle',
        `${trail[0]} is built on a chain of more than ${MOST_LINKS} definitions`,
        'Combine some of them.',
      );
    }
    trail.push(id);
    try {
      return work();
    } catch (error) {
      throw error instanceof OdslError && !(error instanceof InDefinition) ? new InDefinition(id, error) : error;
    } finally {
      trail.pop();
      if (trail.length === 0) this.results.clear();
    }
  }
}

/** A fault that names the innermost definition in which it arose. */
class InDefinition extends OdslError {
  constructor(id: string, fault: OdslError) {
    super(fault, `In ${id}: ${fault.message}`, fault.hint);
  }
}
