/** Stands for whatever is saved under an id at the time that it is followed. */
export class Reference {
  constructor(
    readonly service: string,
    readonly id: string,
  ) {}

  toString(): string {
    return `\${${this.service}:${JSON.stringify(this.id)}}`;
  }
}

/** Where and in which state a value was read from the store. */
export interface Origin {
  readonly reference: Reference;
  readonly revision: number;
  readonly version: number;
  readonly recorded: number;
  readonly tags: readonly string[];
  /** Set if a version or a range was requested. A reference cannot express either. */
  readonly isPart?: true;
}
