import type { Value } from './value.js';

/** A condition on the fields of a record, with the values that the script's variables in it had when it was made. */
export class Filter {
  constructor(
    readonly text: string,
    readonly variables: ReadonlyMap<string, Value> = new Map(),
  ) {}

  toString(): string {
    return this.text;
  }
}
