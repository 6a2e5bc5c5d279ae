/** Something saved. Its `kind` is as in `odsl ls`, or `Curve` for the curve of one date. */
export interface StoredItem {
  readonly environment: string;
  readonly service: string;
  readonly id: string;
  readonly kind: string;
}

export interface ListedItem extends StoredItem {
  readonly calendar?: string | undefined;
  readonly count?: number | undefined;
  /** Its first and last time, with their zone. */
  readonly span?: string | undefined;
  readonly units?: string | undefined;
  /** The definition of a lens, or of a smart series or curve. */
  readonly expression?: string | undefined;
  /** The text by which a script reads it. */
  readonly reference: string;
}

/** One save of an item that keeps its versions. */
export interface SavedRevision {
  readonly revision: number;
  readonly label: string;
  readonly detail: string;
}

/** A time at which an item, or something below it, was changed. */
export interface Change {
  /** In milliseconds since 1970. */
  readonly time: number;
  readonly label: string;
  readonly detail: string;
}
