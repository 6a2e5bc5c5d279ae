/** An option of an import, as `odsl import` has it, with its value as text. */
export type ChosenOption = readonly [name: string, value: string];

export interface ImportChoices {
  /** The object to store the data in, or `OBJECT:NAME`. */
  readonly target: string;
  readonly options: readonly ChosenOption[];
}

export interface ImportField {
  readonly name: string;
  readonly label: string;
  readonly summary: string;
  /** How its value is written, such as `column=text`. */
  readonly form?: string | undefined;
  readonly isSwitch: boolean;
  readonly repeats: boolean;
  /** The values that it can have, if they are few enough to list. */
  readonly words?: readonly string[] | undefined;
}

export interface ImportStart {
  readonly fileName: string;
  readonly target: string;
  readonly fields: readonly ImportField[];
  readonly excerpt: string;
  /** The zones to offer beside the machine's own, such as the one that was chosen last time. */
  readonly zones: readonly string[];
}

export interface ImportMessage {
  readonly severity: 'question' | 'error' | 'warning' | 'note';
  readonly text: string;
  /** The options that it names, each with the value that it suggests, if any. */
  readonly suggestions: readonly { readonly name: string; readonly value?: string | undefined }[];
}

export interface ImportPreview {
  readonly messages: readonly ImportMessage[];
  /** Set if the times are local, and no zone has been chosen for them. */
  readonly needsZone: boolean;
  /** A line for each series or set of curves that would be stored. It is empty if the file could not be read. */
  readonly items: readonly string[];
  /** The chart, as `encodeFigure` gives it. */
  readonly figure?: string | undefined;
}
