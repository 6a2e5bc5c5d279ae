import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { decodeText } from '@odsl/formats';
import {
  DefaultConfigurationProvider,
  DefaultDocumentBuilder,
  DocumentState,
  URI,
  type LangiumDocument,
  type TextDocument,
} from 'langium';
import { DefaultDocumentUpdateHandler, type FileOperationHandler, type LangiumSharedServices } from 'langium/lsp';
import { NodeFileSystemProvider } from 'langium/node';
import {
  WatchKind,
  type DidChangeWatchedFilesParams,
  type FileSystemWatcher,
  type TextDocumentChangeEvent,
} from 'vscode-languageserver';
import { foldersOf } from './folders.js';
import type { Workspace } from './workspace.js';

// Langium's life cycle of documents, for a language whose names are resolved by the checker instead of a linker.

/** Reads files in the same encodings as `odsl run`. An unreadable file counts as empty, so the others still load. */
export class ScriptFiles extends NodeFileSystemProvider {
  override async readFile(uri: URI): Promise<string> {
    return readFile(uri.fsPath).then(decodeText, () => '');
  }
}

export class Builder extends DefaultDocumentBuilder {
  constructor(
    private readonly shared: LangiumSharedServices,
    private readonly workspace: Workspace,
  ) {
    super(shared);
    this.onUpdate(() => {
      workspace.forget();
    });
  }

  /** Makes a request wait for earlier edits. Langium's own wait fails for a request right after a document opens. */
  override waitUntil(): Promise<never> {
    return this.shared.workspace.WorkspaceLock.read(() => undefined as never);
  }

  /**
   * An open script is checked again when its imports, or the scripts that import it, may have changed. If `changed` is empty, the store has changed.
   */
  protected override shouldRelink(document: LangiumDocument, changed: Set<string>): boolean {
    if (!this.shouldValidate(document) || document.state < DocumentState.Validated) return false;
    const unit = this.workspace.unitOf(document);
    const isImporting = unit.tree.statements.some(({ $type }) => $type === 'Import');
    return changed.size === 0 || isImporting || this.workspace.showsCallsOfOthers(unit);
  }

  protected override shouldValidate(document: LangiumDocument): boolean {
    return this.textDocuments?.get(document.uri) !== undefined;
  }

  protected override resultsAreIncomplete(): boolean {
    return false;
  }
}

const POLL_MILLISECONDS = 1000;

export class UpdateHandler extends DefaultDocumentUpdateHandler {
  /** The stores are polled too, since a client may watch no files, and a store may lie outside its folders. */
  constructor(
    private readonly shared: LangiumSharedServices,
    private readonly haveStoresChanged: () => boolean,
  ) {
    super(shared);
    setInterval(() => {
      if (haveStoresChanged()) this.fireDocumentUpdate([], []);
    }, POLL_MILLISECONDS).unref();
  }

  didSaveDocument(): void {
    this.fireDocumentUpdate([], []);
  }

  didCloseDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
    const uri = URI.parse(document.uri);
    void this.shared.lsp.Connection?.sendDiagnostics({ uri: document.uri, diagnostics: [] });
    if (uri.scheme === 'file' && uri.path.endsWith('.odsl')) this.fireDocumentUpdate([uri], []);
    else this.fireDocumentUpdate([], [uri]);
  }

  override didChangeWatchedFiles({ changes }: DidChangeWatchedFilesParams): void {
    const scripts = changes.filter(({ uri }) => /[^/]\.odsl$/.test(uri));
    const touches = (file: string): boolean => changes.some(({ uri }) => uri.endsWith(`/${file}`));
    if (scripts.length > 0 || touches('store.db') || (touches('store.db-wal') && this.haveStoresChanged()))
      super.didChangeWatchedFiles({ changes: scripts });
    // When a folder is moved, an editor reports only the folder, not the files in it.
    if (changes.some(({ uri }) => this.mayHoldScripts(URI.parse(uri)))) foldersOf(this.workspaceManager).rescan();
  }

  /** A save goes to the store's log first. Opening a store touches the log too, so the store is asked if it has changed. */
  protected override getWatchers(): FileSystemWatcher[] {
    return [
      { globPattern: '**/*.odsl' },
      { globPattern: '**/store.db' },
      { globPattern: '**/store.db-wal' },
      { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete },
    ];
  }

  /** Whether a URI is a folder that is searched for scripts, or was a folder that held scripts. */
  private mayHoldScripts(uri: URI): boolean {
    const heldScripts = this.shared.workspace.LangiumDocuments.all.some((each) =>
      each.uri.path.startsWith(uri.path.replace(/\/?$/, '/')),
    );
    if (heldScripts || /\/(node_modules|\.git|\.odsl)(\/|$)/.test(uri.path)) return heldScripts;
    try {
      return statSync(uri.fsPath).isDirectory();
    } catch {
      return false;
    }
  }
}

/** A client that does not watch files may still report the files that the user creates, renames or deletes in it. */
export function fileOperations({ workspace }: LangiumSharedServices): FileOperationHandler {
  const scriptsAndFolders = {
    filters: [{ pattern: { glob: '**/*.odsl' } }, { pattern: { glob: '**', matches: 'folder' as const } }],
  };
  const rescan = (): void => {
    foldersOf(workspace.WorkspaceManager).rescan();
  };
  return {
    fileOperationOptions: { didCreate: scriptsAndFolders, didRename: scriptsAndFolders, didDelete: scriptsAndFolders },
    didCreateFiles: rescan,
    didRenameFiles: rescan,
    didDeleteFiles: rescan,
  };
}

/** The server has no settings. Langium would register for them even if the client does not support registration. */
export class NoConfiguration extends DefaultConfigurationProvider {
  override initialize(): void {
    this.workspaceConfig = false;
  }
}
