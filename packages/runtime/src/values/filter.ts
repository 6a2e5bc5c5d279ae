import type { Value } from './value.js';

/**
 * A condition on the fields of a record. It captures the values of the script's variables that it uses when it is made.
 */
export class Filter {
  constructor(
    readonly text: string,
    readonly variables: ReadonlyMap<string, Value> = new Map(),
  ) {}

  toString(): string {
    return this.text;
  }
}
