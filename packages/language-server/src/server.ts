import type { Readable, Writable } from 'node:stream';
import { OdslGeneratedModule, OdslGeneratedSharedModule } from '@odsl/syntax';
import { inject, MultiMap, URI, type AstNode, type LangiumDocument, type Module, type ParseResult } from 'langium';
import {
  createDefaultModule,
  createDefaultSharedModule,
  startLanguageServer,
  type LangiumServices,
  type LangiumSharedServices,
  type PartialLangiumServices,
  type PartialLangiumSharedServices,
} from 'langium/lsp';
import {
  CodeActionKind,
  DidChangeWorkspaceFoldersNotification,
  type CodeAction,
  type DocumentHighlight,
  type Position,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { Builder, fileOperations, NoConfiguration, ScriptFiles, UpdateHandler } from './building.js';
import { APPLY_FIX } from './capabilities.js';
import { regionLenses } from './code-lenses.js';
import { completionsAt } from './completion.js';
import { connect } from './connection.js';
import { diagnosticsOf, quickFixes } from './diagnostics.js';
import { FolderAwareServer, Folders, foldersOf } from './folders.js';
import { formattingEdits } from './formatting.js';
import { hoverAt } from './hover.js';
import { inlayHints } from './inlay-hints.js';
import { definitionsAt, highlightsAt, referencesAt } from './navigation.js';
import { documentSymbols, foldingRanges, workspaceSymbols } from './outline.js';
import { prepareRename, rename } from './rename.js';
import { semanticTokens, TOKEN_LEGEND } from './semantic-tokens.js';
import { signatureAt } from './signature-help.js';
import { Typing } from './typing.js';
import { Workspace, type WorkspaceHost } from './workspace.js';

/** Speaks the Language Server Protocol on two streams, until the editor ends it. */
export function serve(input: Readable, output: Writable, host: WorkspaceHost): void {
  const connection = connect(input, output);
  const workspace: Workspace = new Workspace(() => shared, host);
  const typing = new Typing((uri, diagnostics) => void connection.sendDiagnostics({ uri, diagnostics }));
  const sharedModule: Module<LangiumSharedServices, PartialLangiumSharedServices> = {
    workspace: {
      DocumentBuilder: (services) => new Builder(services, workspace),
      WorkspaceManager: (services) => new Folders(services),
      ConfigurationProvider: (services) => new NoConfiguration(services),
    },
    lsp: {
      LanguageServer: (services) => new FolderAwareServer(services),
      FileOperationHandler: fileOperations,
      DocumentUpdateHandler: (services) => new UpdateHandler(services, () => host.haveStoresChanged()),
      WorkspaceSymbolProvider: ({ lsp }) => ({
        getSymbols: ({ query }) => workspaceSymbols(workspace, (name) => lsp.FuzzyMatcher.match(query, name)),
      }),
    },
  };
  const shared: LangiumSharedServices = inject(
    createDefaultSharedModule({ connection, fileSystemProvider: () => new ScriptFiles() }),
    OdslGeneratedSharedModule,
    sharedModule,
  );
  shared.ServiceRegistry.register(
    inject(
      createDefaultModule({ shared }),
      OdslGeneratedModule,
      coreModule(workspace, typing),
      featureModule(workspace, typing),
    ),
  );
  const { TextDocuments } = shared.workspace;
  // Langium spells a URI in its own way.
  const uriOf = ({ uri }: { uri: string }): string => URI.parse(uri).toString();
  TextDocuments.onDidChangeContent(({ document }) => {
    typing.noteText(uriOf(document), document.getText(), (offset) => document.positionAt(offset).line);
  });
  TextDocuments.onDidSave(({ document }) => {
    typing.rest(uriOf(document));
  });
  TextDocuments.onDidClose(({ document }) => {
    typing.close(uriOf(document));
  });
  shared.lsp.LanguageServer.onInitialize(({ initializationOptions }) => {
    const { store, runRegion, portable, trusted } = (initializationOptions ?? {}) as Record<string, unknown>;
    [workspace.isPortable, workspace.isTrusted] = [portable === true, trusted !== false];
    workspace.regionCommand = typeof runRegion === 'string' ? runRegion : undefined;
    workspace.storeLocation = typeof store === 'string' && store !== '' ? store : undefined;
    // The library sets its own handler for this notification while it initialises, so ours cannot be set earlier.
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
      foldersOf(shared.workspace.WorkspaceManager).change(event);
    });
  });
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command === APPLY_FIX) await connection.workspace.applyEdit(edit as WorkspaceEdit);
  });
  startLanguageServer(shared);
}

/** Uses the parser of `odsl run`, and replaces Langium's scoping, linking and validation with the checker. */
function coreModule(workspace: Workspace, typing: Typing): Module<LangiumServices, PartialLangiumServices> {
  const parse = <Tree extends AstNode>(text: string): ParseResult<Tree> => ({
    value: workspace.parse(text) as unknown as Tree,
    parserErrors: [],
    lexerErrors: [],
  });
  const nothing = (): Promise<never[]> => Promise.resolve([]);
  return {
    parser: {
      LangiumParser: () => ({ parse }),
      CompletionParser: () => ({}),
      AsyncParser: () => ({ parse: (text) => Promise.resolve(parse(text)) }),
    },
    references: {
      ScopeComputation: () => ({
        collectExportedSymbols: nothing,
        collectLocalSymbols: () => Promise.resolve(new MultiMap()),
      }),
      Linker: () => ({ link: () => Promise.resolve(), unlink: () => undefined }) as never,
    },
    workspace: { ReferenceDescriptionProvider: () => ({ createDescriptions: nothing }) },
    validation: {
      DocumentValidator: () => ({
        validateDocument: (document) =>
          Promise.resolve(typing.toShow(document.uri.toString(), diagnosticsOf(workspace, workspace.unitOf(document)))),
      }),
    },
  };
}

function featureModule(workspace: Workspace, typing: Typing): Module<LangiumServices, PartialLangiumServices> {
  const unit = (document: LangiumDocument): ReturnType<Workspace['unitOf']> => workspace.unitOf(document);
  /** Adapts a feature that works at an offset to a request that has a position. */
  const at =
    <Params extends { position: Position }, Result>(
      feature: (of: Workspace, script: ReturnType<typeof unit>, offset: number, params: Params) => Result,
    ) =>
    (document: LangiumDocument, params: Params): Result =>
      feature(workspace, unit(document), document.textDocument.offsetAt(params.position), params);
  const tokens = (document: LangiumDocument): ReturnType<typeof semanticTokens> =>
    semanticTokens(workspace, unit(document));
  return {
    lsp: {
      CodeActionProvider: () => ({
        getCodeActions: (document, { range, textDocument, context }): CodeAction[] => {
          typing.noteCursor(document.uri.toString(), range.end.line);
          return context.only?.some((kind) => kind === CodeActionKind.QuickFix || kind === CodeActionKind.Empty) ===
            false
            ? []
            : quickFixes(workspace, unit(document), textDocument.uri, range);
        },
      }),
      CodeLensProvider: () => ({
        provideCodeLens: (document, { textDocument }) =>
          workspace.regionCommand ? regionLenses(unit(document), textDocument.uri, workspace.regionCommand) : [],
      }),
      CompletionProvider: () => ({
        getCompletion: at(completionsAt),
        completionOptions: { triggerCharacters: ['.', '"', "'", '{', ':', '/'] },
      }),
      HoverProvider: () => ({ getHoverContent: at(hoverAt) }),
      SignatureHelp: () => ({
        provideSignatureHelp: at(signatureAt),
        signatureHelpOptions: { triggerCharacters: ['(', ','] },
      }),
      DefinitionProvider: () => ({ getDefinition: at(definitionsAt) }),
      ReferencesProvider: () => ({ findReferences: at(referencesAt) }),
      DocumentHighlightProvider: () => ({
        getDocumentHighlight: (document, params): DocumentHighlight[] | undefined => {
          typing.noteCursor(document.uri.toString(), params.position.line);
          return at(highlightsAt)(document, params);
        },
      }),
      RenameProvider: () => ({ prepareRename: at(prepareRename), rename: at(rename) }),
      DocumentSymbolProvider: () => ({ getSymbols: (document) => documentSymbols(unit(document)) }),
      FoldingRangeProvider: () => ({ getFoldingRanges: (document) => foldingRanges(unit(document)) }),
      InlayHintProvider: () => ({
        getInlayHints: (document, { range }) => inlayHints(workspace, unit(document), range),
      }),
      SemanticTokenProvider: () => ({
        semanticHighlight: tokens,
        semanticHighlightRange: tokens,
        semanticHighlightDelta: tokens,
        tokenTypes: {},
        tokenModifiers: {},
        semanticTokensOptions: { legend: TOKEN_LEGEND, full: true },
      }),
      Formatter: () => ({
        formatDocument: (document, { options }) => formattingEdits(unit(document), options),
        formatDocumentRange: (document, { options, range }) => formattingEdits(unit(document), options, range),
        formatDocumentOnType: () => [],
        formatOnTypeOptions: undefined,
      }),
    },
  };
}
