import type { Request, Response } from './calls.js';
import type { ImportChoices, ImportPreview, ImportStart } from './importing.js';
import type { Located, OutputEntry, RunEvent, RunResult, ScriptPart, ScriptText, Variable } from './running.js';
import type { Change, ListedItem, SavedRevision, StoredItem } from './store.js';
import type { Arranged, Arrangement, Cell, ChartPage, DataSource, RowRange, TableInfo } from './tables.js';

/** A viewer is a page of tables. The extension numbers them. */
interface InViewer {
  readonly viewer: number;
}

/** What the extension can ask of `odsl live`. */
export interface LiveRequests {
  locate: (given: { script: ScriptText; part: ScriptPart }) => Located;
  /** A whole file starts afresh. */
  run: (given: { script: ScriptText; part: ScriptPart }) => RunResult;
  members: (given: { path: readonly string[] }) => Variable[];

  /** Gives null if the viewer already shows those very values. */
  openViewer: (given: InViewer & { source: DataSource }) => TableInfo[] | null;
  closeViewer: (given: InViewer) => null;
  arrange: (given: InViewer & Arrangement & { table: number }) => Arranged;
  page: (given: InViewer & RowRange) => Cell[][];
  copy: (given: InViewer & RowRange & { decimalMark: '.' | ',' }) => string;
  exportTable: (given: InViewer & { table: number; path: string }) => null;
  chart: (given: { source: DataSource }) => ChartPage;

  /** A text that changes whenever the store does. */
  storeStamp: (given: null) => string;
  list: (given: null) => ListedItem[];
  /** The curves of a set, the latest first. */
  curves: (given: StoredItem) => ListedItem[];
  revisions: (given: StoredItem) => SavedRevision[];
  /** The latest comes first. */
  changes: (given: StoredItem) => Change[];
  /** Without `asOf` it undoes a delete. It gives a line for each thing that it did. */
  restore: (given: Pick<StoredItem, 'environment' | 'id'> & { service?: string; asOf?: number }) => string[];
  remove: (given: StoredItem) => null;

  /** `excerpt` is the start of the file, if it is text. */
  startImport: (given: { path: string }) => Pick<ImportStart, 'fields' | 'excerpt'>;
  previewImport: (given: ImportChoices & { path: string }) => ImportPreview;
  storeImport: (given: ImportChoices & { path: string }) => StoredItem[];
  /** The line of a script that reads the file. `path` is as that script should have it. */
  importLine: (given: ImportChoices & { path: string }) => string;
}

/** `interrupt` stops the run that is going on, and those that wait for it. */
export type ToLive = Request | 'interrupt';

/** Each `run` begins with the event `started`, in the order of the requests. Messages come in batches. */
export type FromLive = readonly (Response | RunEvent)[];

/** What a page of tables can ask of the extension. */
export interface ViewerRequests {
  open: (given: null) => TableInfo[] | null;
  arrange: (given: Arrangement & { table: number }) => Arranged;
  page: (given: RowRange) => Cell[][];
  /** These two give a message that says what was done. */
  copy: (given: RowRange) => string;
  exportTable: (given: { table: number }) => string;
  chart: (given: null) => null;
}

export interface ImportRequests extends ViewerRequests {
  start: (given: null) => ImportStart;
  preview: (given: ImportChoices) => ImportPreview;
  store: (given: ImportChoices) => null;
  writeLine: (given: ImportChoices) => null;
}

export interface OutputRequests {
  /** Asks for the output so far, which comes as a notice. */
  replay: (given: null) => null;
  follow: (given: { link: number }) => null;
}

/** What the extension tells a page unasked. */
export type PageNotice =
  /** The data may have changed. */
  | { readonly kind: 'stale' }
  | { readonly kind: 'output'; readonly entries: readonly OutputEntry[]; readonly replaces: boolean };

export type PageName = 'viewer' | 'import' | 'output';
