import {
  CompletionItemKind,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionList,
  type Diagnostic,
  type DocumentSymbol,
  type Hover,
  type InitializeResult,
  type Location,
  type LocationLink,
  type MarkupContent,
  type SignatureHelp,
  type SymbolInformation,
} from 'vscode-languageserver';
import { withoutMarkdown } from './documentation.js';

// Each feature answers in the protocol's richest form. This file reduces an answer to what the client supports.

/** A command that applies the edit in its argument. It replaces a quick fix for clients that support only commands. */
export const APPLY_FIX = 'odsl.applyFix';

/** `uri` is the document that the request was about. */
type Adapter = (result: never, client: ClientCapabilities, uri: string) => unknown;

const documentationIn = (
  formats: readonly MarkupKind[] | undefined,
  given: string | MarkupContent | undefined,
): string | MarkupContent | undefined =>
  typeof given !== 'object' || formats?.includes(MarkupKind.Markdown) ? given : withoutMarkdown(given.value);

/**
 * A client that lists no kinds supports only the 18 of the protocol's first version. One that lists any accepts all.
 */
const knownKind = <Kind extends number>(kind: Kind, list: readonly Kind[] | undefined, otherwise: Kind): Kind =>
  list || kind <= 18 ? kind : otherwise;

function adaptInitialize({ capabilities }: InitializeResult, client: ClientCapabilities): InitializeResult {
  const { textDocument, workspace } = client;
  const needsCommand = !textDocument?.codeAction?.codeActionLiteralSupport && workspace?.applyEdit;
  return {
    capabilities: {
      ...capabilities,
      ...(!textDocument?.rename?.prepareSupport && { renameProvider: true }),
      ...(needsCommand && { executeCommandProvider: { commands: [APPLY_FIX] } }),
    },
  };
}

function adaptHover(hover: Hover, { textDocument }: ClientCapabilities): Hover {
  const contents = documentationIn(textDocument?.hover?.contentFormat, hover.contents as MarkupContent);
  return typeof contents === 'string' ? { ...hover, contents: { kind: MarkupKind.PlainText, value: contents } } : hover;
}

function adaptCompletion(list: CompletionList, { textDocument }: ClientCapabilities): CompletionList {
  const { completionItem, completionItemKind } = textDocument?.completion ?? {};
  const items = list.items.map((item) => ({
    ...item,
    kind: item.kind && knownKind(item.kind, completionItemKind?.valueSet, CompletionItemKind.Value),
    documentation: documentationIn(completionItem?.documentationFormat, item.documentation),
  }));
  return { ...list, items };
}

function adaptSignatures(help: SignatureHelp, { textDocument }: ClientCapabilities): SignatureHelp {
  const { documentationFormat, parameterInformation } = textDocument?.signatureHelp?.signatureInformation ?? {};
  const signatures = help.signatures.map((signature) => ({
    ...signature,
    documentation: documentationIn(documentationFormat, signature.documentation),
    parameters: signature.parameters?.map(({ label, documentation }) => ({
      label:
        typeof label === 'string' || parameterInformation?.labelOffsetSupport ? label : signature.label.slice(...label),
      documentation: documentationIn(documentationFormat, documentation),
    })),
  }));
  return { ...help, signatures };
}

function adaptDefinitions(links: LocationLink[], { textDocument }: ClientCapabilities): LocationLink[] | Location[] {
  if (textDocument?.definition?.linkSupport) return links;
  return links.map(({ targetUri, targetSelectionRange }) => ({ uri: targetUri, range: targetSelectionRange }));
}

function adaptOutline(
  symbols: DocumentSymbol[],
  { textDocument }: ClientCapabilities,
  uri: string,
): DocumentSymbol[] | SymbolInformation[] {
  const { hierarchicalDocumentSymbolSupport, symbolKind } = textDocument?.documentSymbol ?? {};
  const kindOf = ({ kind }: DocumentSymbol): SymbolKind => knownKind(kind, symbolKind?.valueSet, SymbolKind.Class);
  const nested = (symbol: DocumentSymbol): DocumentSymbol => ({
    ...symbol,
    kind: kindOf(symbol),
    children: symbol.children?.map(nested),
  });
  const flat = (symbol: DocumentSymbol, containerName?: string): SymbolInformation[] => [
    { name: symbol.name, kind: kindOf(symbol), location: { uri, range: symbol.range }, containerName },
    ...(symbol.children ?? []).flatMap((child) => flat(child, symbol.name)),
  ];
  return hierarchicalDocumentSymbolSupport ? symbols.map(nested) : symbols.flatMap((symbol) => flat(symbol));
}

const adaptWorkspaceSymbols = (symbols: SymbolInformation[], { workspace }: ClientCapabilities): SymbolInformation[] =>
  symbols.map((each) => ({
    ...each,
    kind: knownKind(each.kind, workspace?.symbol?.symbolKind?.valueSet, SymbolKind.Class),
  }));

export function adaptDiagnostics(all: readonly Diagnostic[], { textDocument }: ClientCapabilities): Diagnostic[] {
  const known = textDocument?.publishDiagnostics?.tagSupport?.valueSet;
  const showsRelated = textDocument?.publishDiagnostics?.relatedInformation;
  return all.map(({ relatedInformation, message, tags, ...each }) => ({
    ...each,
    message: [message, ...(showsRelated ? [] : (relatedInformation ?? []).map((related) => related.message))].join(
      '\n',
    ),
    tags: known && tags?.filter((tag) => known.includes(tag)),
    relatedInformation: showsRelated ? relatedInformation : undefined,
  }));
}

function adaptFixes(actions: CodeAction[], client: ClientCapabilities): CodeAction[] | Command[] {
  const { codeActionLiteralSupport, isPreferredSupport } = client.textDocument?.codeAction ?? {};
  if (!codeActionLiteralSupport)
    return client.workspace?.applyEdit
      ? actions.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [edit] }))
      : [];
  return actions.map((action) => ({
    ...action,
    diagnostics: adaptDiagnostics(action.diagnostics ?? [], client),
    isPreferred: isPreferredSupport ? action.isPreferred : undefined,
  }));
}

/** Keyed by the method of the request whose result they adapt. */
export const RESULT_ADAPTERS: ReadonlyMap<string, Adapter> = new Map<string, Adapter>([
  ['initialize', adaptInitialize],
  ['textDocument/hover', adaptHover],
  ['textDocument/completion', adaptCompletion],
  ['textDocument/signatureHelp', adaptSignatures],
  ['textDocument/definition', adaptDefinitions],
  ['textDocument/documentSymbol', adaptOutline],
  ['textDocument/codeAction', adaptFixes],
  ['workspace/symbol', adaptWorkspaceSymbols],
]);
