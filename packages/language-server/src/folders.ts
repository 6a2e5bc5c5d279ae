import { DefaultWorkspaceManager, URI, UriUtils, type WorkspaceManager } from 'langium';
import { DefaultLanguageServer, type LangiumSharedServices } from 'langium/lsp';
import type {
  InitializeParams,
  InitializeResult,
  WorkspaceFolder,
  WorkspaceFoldersChangeEvent,
} from 'vscode-languageserver';

/** The workspace's folders. An older client gives one root instead, as a URI or, if older still, as a path. */
export function rootFoldersOf(params: InitializeParams): WorkspaceFolder[] {
  const { rootUri, rootPath } = params as { rootUri?: string | null; rootPath?: string | null };
  const uri = rootUri ?? (rootPath ? URI.file(rootPath).toString() : undefined);
  if (params.workspaceFolders?.length) return params.workspaceFolders;
  return uri ? [{ uri, name: 'root' }] : [];
}

export function foldersOf(manager: WorkspaceManager): Folders {
  if (manager instanceof Folders) return manager;
  throw new Error('The workspace manager of the services is not Folders');
}

/** The workspace's folders, which may come, go and be renamed while the server runs. */
export class Folders extends DefaultWorkspaceManager {
  constructor(private readonly shared: LangiumSharedServices) {
    super(shared);
  }

  override initialize(params: InitializeParams): void {
    this.folders = rootFoldersOf(params);
  }

  change({ added, removed }: WorkspaceFoldersChangeEvent): void {
    const gone = new Set(removed.map(({ uri }) => UriUtils.normalize(uri)));
    this.folders = [...(this.folders ?? []).filter(({ uri }) => !gone.has(UriUtils.normalize(uri))), ...added];
    this.rescan();
  }

  /** Adds the scripts that are new in the folders, and drops those that are neither in a folder nor open. */
  rescan(): void {
    const { langiumDocuments: documents, shared } = this;
    void this.ready.then(() =>
      this.mutex.write(async (token) => {
        const roots = (this.folders ?? []).map((folder) => this.getRootFolder(folder));
        const found = (await Promise.all(roots.map((root) => this.searchFolder(root)))).flat();
        const present = new Map(found.map((uri) => [uri.toString(), uri]));
        const gone = documents.all
          .map(({ uri }) => uri)
          .filter((uri) => !present.has(uri.toString()) && !shared.workspace.TextDocuments.get(uri));
        const added = [...present.values()].filter((uri) => !documents.hasDocument(uri));
        await this.documentBuilder.update(added, gone.toArray(), token);
      }),
    );
  }
}

/** Asks to be told when the list of folders changes. */
export class FolderAwareServer extends DefaultLanguageServer {
  protected override buildInitializeResult(params: InitializeParams): InitializeResult {
    const { capabilities } = super.buildInitializeResult(params);
    const workspaceFolders = { supported: true, changeNotifications: true };
    return { capabilities: { ...capabilities, workspace: { ...capabilities.workspace, workspaceFolders } } };
  }
}
