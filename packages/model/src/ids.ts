const SEPARATOR = ':';

/**
 * The id of something saved, in its parts. `HUB` is an object, a schedule or a collection. `HUB:SPOT` is the data
 * `SPOT` of that object. `HUB:FWD:2024-01-31` and `HUB:FWD:M01` are one date and one tenor of a set of curves.
 */
export class ItemId {
  constructor(
    readonly owner: string,
    readonly name?: string,
    /** All that follows the second colon. */
    readonly part?: string,
  ) {}

  /** Accepts any text. The parts are validated when something is saved under the id. */
  static parse(text: string): ItemId {
    const [owner = '', name, ...rest] = text.split(SEPARATOR);
    return new ItemId(owner, name, rest.length > 0 ? rest.join(SEPARATOR) : undefined);
  }

  /** What the id names: `HUB` a top-level item, `HUB:SPOT` data, and `HUB:FWD:M01` a part of data. */
  get level(): 'top' | 'data' | 'part' {
    return this.name === undefined ? 'top' : this.part === undefined ? 'data' : 'part';
  }

  /** All that follows the owner, such as the id of an object within its collection, which may itself hold colons. */
  get withinOwner(): string | undefined {
    return this.part === undefined ? this.name : `${this.name ?? ''}${SEPARATOR}${this.part}`;
  }

  /** `HUB:FWD` for `HUB:FWD:M01`. */
  withoutPart(): ItemId {
    return new ItemId(this.owner, this.name);
  }

  toString(): string {
    return this.name === undefined ? this.owner : `${this.owner}${SEPARATOR}${this.withinOwner ?? ''}`;
  }
}

/** The id of something that lies directly below another: data below its object, or a date below a set of curves. */
export const idBelow = (parent: string, name: string): string => `${parent}${SEPARATOR}${name}`;

/** The reverse of `idBelow`. */
export const nameBelow = (parent: string, id: string): string => id.slice(parent.length + SEPARATOR.length);

/** Whether a text has no colon, as is required of the name of an object, a schedule or a lens. */
export const isPlainName = (text: string): boolean => !text.includes(SEPARATOR);
