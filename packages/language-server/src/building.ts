import { readFile } from 'node:fs/promises';
import { decodeText } from '@odsl/formats';
import { DefaultDocumentBuilder, DocumentState, URI, type LangiumDocument, type TextDocument } from 'langium';
import { DefaultDocumentUpdateHandler, type LangiumSharedServices } from 'langium/lsp';
import { NodeFileSystemProvider } from 'langium/node';
import type { DidChangeWatchedFilesParams, FileSystemWatcher, TextDocumentChangeEvent } from 'vscode-languageserver';
import type { Workspace } from './workspace.js';

// Langium's life cycle of documents, for a language whose names are resolved by the checker instead of a linker.

/** Reads files in the encodings that `odsl run` does. One that cannot be read must not stop the others. */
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

  /** A request waits for the edits before it. Langium's own wait fails for one that comes right after a document opens. */
  override waitUntil(): Promise<never> {
    return this.shared.workspace.WorkspaceLock.read(() => undefined as never);
  }

  /** An open script is checked again when what it imports changes. With no script named, it is the store that did. */
  protected override shouldRelink(document: LangiumDocument, changed: Set<string>): boolean {
    if (!this.shouldValidate(document) || document.state < DocumentState.Validated) return false;
    return (
      changed.size === 0 || this.workspace.unitOf(document).tree.statements.some(({ $type }) => $type === 'Import')
    );
  }

  protected override shouldValidate(document: LangiumDocument): boolean {
    return this.textDocuments?.get(document.uri) !== undefined;
  }

  protected override resultsAreIncomplete(): boolean {
    return false;
  }
}

export class UpdateHandler extends DefaultDocumentUpdateHandler {
  constructor(private readonly shared: LangiumSharedServices) {
    super(shared);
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
    super.didChangeWatchedFiles({
      changes: changes.filter(({ uri }) => uri.endsWith('.odsl') && !uri.endsWith('/.odsl')),
    });
  }

  /** Reading a store touches its log, so only the file itself is watched. It changes when a script that saved ends. */
  protected override getWatchers(): FileSystemWatcher[] {
    return [{ globPattern: '**/*.odsl' }, { globPattern: '**/store.db' }];
  }
}
