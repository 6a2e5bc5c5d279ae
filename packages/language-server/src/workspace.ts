import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { check, Notes, type Checked, type CheckerHost, type Unit } from '@odsl/checker';
import type { DataFile } from '@odsl/formats';
import type { Store } from '@odsl/store';
import { parse, Source, type ast, type Parsed } from '@odsl/syntax';
import { URI, type LangiumDocument } from 'langium';
import type { LangiumSharedServices } from 'langium/lsp';

/** The server's access to stores and files. */
export interface WorkspaceHost {
  /** Whether another process has changed any store that `storeFor` gave, since this was last asked. It is cheap. */
  haveStoresChanged(): boolean;
  /** `location` is the store that the editor asked for, if it did. The host keeps the store open. */
  storeFor(folder: string, location: string | undefined): Store;
  /** `pathBeside` resolves an import to a path. `readScript` returns that file's text on disk, if the file exists. */
  pathBeside(name: string, script: string): string;
  readScript(path: string): string | undefined;
  /** The names in a folder, each folder's with a slash after it. */
  entriesIn(folder: string): string[];
  /** As `CheckerHost.localFile`, for the script at a path. */
  localFile(path: string, script: string): DataFile | undefined;
}

export interface Analysis extends Checked {
  readonly unit: Unit;
  readonly notes: Notes;
}

/** Each is checked again after an edit of the script that it imports. */
const MOST_IMPORTERS = 5;

/** A file is named by its path, so that its imports can be found. Any other document is named by its URI. */
const nameOf = (uri: URI): string => (uri.scheme === 'file' ? uri.fsPath : uri.toString());

/** The scripts that the editor knows, with what the checker says of each. */
export class Workspace {
  /** The store that the editor's settings name. */
  storeLocation: string | undefined;
  /** The editor's command that runs a region, if it has one. */
  regionCommand: string | undefined;
  /** Whether to warn of all that the vendor's manual does not define. */
  isPortable = false;
  /** In a workspace that is not trusted, no data file is opened. */
  isTrusted = true;
  private readonly parses = new WeakMap<ast.Script, { text: string; parsed: Parsed<ast.Script> }>();
  private readonly units = new WeakMap<LangiumDocument, Unit>();
  private readonly imported = new Set<string>();
  private checks = new WeakMap<Unit, Checked>();
  private analyses = new WeakMap<Unit, Analysis>();

  constructor(
    private readonly shared: () => LangiumSharedServices,
    private readonly host: WorkspaceHost,
  ) {}

  parse(text: string): ast.Script {
    const parsed = parse(text);
    this.parses.set(parsed.tree, { text, parsed });
    return parsed.tree;
  }

  /**
   * Clears the cached results. Call it after any change, since a script's results depend on its imports and the store.
   */
  forget(): void {
    this.checks = new WeakMap();
    this.analyses = new WeakMap();
  }

  /** Parses a document's latest text, even if Langium has not built that version yet. */
  unitOf(document: LangiumDocument): Unit {
    const text = document.textDocument.getText();
    let unit = this.units.get(document);
    if (unit?.source.text !== text) {
      const built = this.parses.get(document.parseResult.value as ast.Script);
      this.units.set(
        document,
        (unit = {
          ...(built?.text === text ? built.parsed : parse(text)),
          source: new Source(nameOf(document.uri), text),
        }),
      );
    }
    return unit;
  }

  get all(): Unit[] {
    return this.shared()
      .workspace.LangiumDocuments.all.map((document) => this.unitOf(document))
      .toArray();
  }

  /** A script's URI, or undefined for a script that is saved in the store. */
  uriOf({ name }: Source): string | undefined {
    if (isAbsolute(name)) return URI.file(name).toString();
    return this.shared().workspace.TextDocuments.get(name)?.uri;
  }

  checked(unit: Unit): Checked {
    const checked =
      this.checks.get(unit) ??
      this.analyses.get(unit) ??
      this.withCheckerHost(unit, (host) => check(unit, host, undefined, { portable: this.isPortable }));
    this.checks.set(unit, checked);
    return checked;
  }

  /** Like `checked`, but also records the type of each expression. Diagnostics use `checked`, to avoid that cost. */
  analysed(unit: Unit, cursor?: number): Analysis {
    let analysis = this.analyses.get(unit);
    if (!analysis) {
      const notes = new Notes(cursor);
      this.noteImporters(unit, notes);
      this.analyses.set(
        unit,
        (analysis = {
          ...this.withCheckerHost(unit, (host) => check(unit, host, notes, { portable: this.isPortable })),
          unit,
          notes,
        }),
      );
    }
    return analysis;
  }

  /** The names in a folder, which is given as a script would give it. A share on another machine is not listed. */
  entriesBeside({ source }: Unit, folder: string): string[] {
    return isAbsolute(source.name) && !/^\w\w+:\/\/|^[\\/]{2}/.test(folder)
      ? this.host.entriesIn(resolve(dirname(source.name), folder))
      : [];
  }

  /** The other scripts that may import one, by their text. With `areOpen`, only those that the editor has open. */
  importersOf({ source, tree }: Unit, areOpen: boolean): Unit[] {
    if (!isAbsolute(source.name) || !tree.statements.some(({ $type }) => $type === 'FunctionDefinition')) return [];
    const { LangiumDocuments, TextDocuments } = this.shared().workspace;
    const name = basename(source.name).replace(/\.odsl$/i, '');
    return LangiumDocuments.all
      .filter(({ uri }) => nameOf(uri) !== source.name && (!areOpen || TextDocuments.get(uri) !== undefined))
      .map((document) => this.unitOf(document))
      .filter(
        (other) => other.source.text.includes(name) && other.tree.statements.some(({ $type }) => $type === 'Import'),
      )
      .limit(MOST_IMPORTERS)
      .toArray();
  }

  /** Whether a script's diagnostics may include what the calls in other scripts cause. */
  showsCallsOfOthers(unit: Unit): boolean {
    const isImported = this.importersOf(unit, true).length > 0;
    // The edit may have removed the last import.
    const wasImported = this.imported.delete(unit.source.name);
    if (isImported) this.imported.add(unit.source.name);
    return isImported || wasImported;
  }

  /** A library has no calls of its own, so the types of its parameters come from the scripts that import it. */
  private noteImporters(unit: Unit, notes: Notes): void {
    for (const importer of this.importersOf(unit, false)) {
      const { calls, program } = this.checked(importer);
      for (const [definition, { args }] of calls) {
        const isOwn = program.functions
          .get(definition.name)
          ?.some((each) => each.node === definition && each.unit.source.name === unit.source.name);
        if (isOwn && !notes.outsideArguments.has(definition.name)) notes.outsideArguments.set(definition.name, args);
      }
    }
  }

  withCheckerHost<Result>({ source }: Unit, work: (host: CheckerHost) => Result): Result {
    const { host } = this;
    const { TextDocuments, WorkspaceManager } = this.shared().workspace;
    const root = WorkspaceManager.workspaceFolders?.[0]?.uri;
    const folder = isAbsolute(source.name) ? dirname(source.name) : root ? URI.parse(root).fsPath : '.';
    let store: Store | undefined;
    return work({
      localFile: this.isTrusted
        ? (path, from): DataFile | undefined => host.localFile(path, isAbsolute(from.name) ? from.name : `${folder}/-`)
        : undefined,
      store: () => (store ??= host.storeFor(folder, this.storeLocation)),
      scriptBeside: (name, from) => {
        const path = host.pathBeside(name, from && isAbsolute(from.name) ? from.name : `${folder}/-`);
        const text = TextDocuments.get(URI.file(path))?.getText() ?? host.readScript(path);
        return text === undefined ? undefined : new Source(path, text);
      },
    });
  }
}
