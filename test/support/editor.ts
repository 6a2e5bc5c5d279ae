import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node.js';
import { folderWith, ODSL } from './command.js';

const positionIn = (text: string, offset: number) => {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, character: lines.at(-1)!.length };
};

const offsetIn = (text: string, { line, character }) =>
  text
    .split('\n')
    .slice(0, line)
    .reduce((sum, each) => sum + each.length + 1, character);

export const textIn = (text: string, { start, end }) => text.slice(offsetIn(text, start), offsetIn(text, end));

export const edited = (text: string, edits): string =>
  edits
    .toSorted((a, b) => offsetIn(text, b.range.start) - offsetIn(text, a.range.start))
    .reduce(
      (all, { range, newText }) =>
        all.slice(0, offsetIn(text, range.start)) + newText + all.slice(offsetIn(text, range.end)),
      text,
    );

const MARKDOWN = ['markdown', 'plaintext'];
const KINDS = { valueSet: Array.from({ length: 25 }, (_, at) => at + 1) };

/** What a modern editor says it can take. */
export const CAPABILITIES = {
  workspace: { workspaceFolders: true, symbol: { symbolKind: KINDS } },
  textDocument: {
    hover: { contentFormat: MARKDOWN },
    completion: { completionItem: { documentationFormat: MARKDOWN }, completionItemKind: KINDS },
    signatureHelp: {
      signatureInformation: { documentationFormat: MARKDOWN, parameterInformation: { labelOffsetSupport: true } },
    },
    definition: { linkSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: KINDS },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } }, isPreferredSupport: true },
    rename: { prepareSupport: true },
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [1, 2] } },
  },
};

/** The built server on a folder, spoken to as an editor would. `given` replaces parameters of `initialize`. */
export async function startEditor(cwd = folderWith(), given = {}) {
  const child = spawn(process.execPath, [ODSL, 'lsp', '--stdio'], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  return { ...(await connectEditor(child, cwd, given)), ended: once(child, 'close'), pid: child.pid };
}

/** An editor on the standard streams of a server. */
export async function connectEditor({ stdin, stdout, stderr }, cwd: string, given = {}) {
  const connection = createMessageConnection(new StreamMessageReader(stdout), new StreamMessageWriter(stdin));
  onTestFinished(() => connection.dispose());
  const state = { stderr: '', diagnostics: new Map<string, { range; code; message; severity }[]>() };
  stderr.on('data', (piece) => (state.stderr += piece));
  connection.onNotification(
    'textDocument/publishDiagnostics',
    ({ uri, diagnostics }) => void state.diagnostics.set(uri, diagnostics),
  );
  connection.listen();
  const uriOf = (name: string) => (name.includes(':') ? name : pathToFileURL(join(cwd, name)).href);
  const { capabilities } = await connection.sendRequest<never>('initialize', {
    processId: null,
    capabilities: CAPABILITIES,
    workspaceFolders: [{ uri: uriOf(''), name: 'test' }],
    ...given,
  });
  await connection.sendNotification('initialized', {});
  const versions = new Map<string, number>();

  /** Opens or changes a document. A `‸` in the text is the cursor, and no part of it. */
  function write(marked: string, name = 'main.odsl') {
    const [uri, text] = [uriOf(name), marked.replace('‸', '')];
    const version = (versions.get(uri) ?? 0) + 1;
    versions.set(uri, version);
    void (version === 1
      ? connection.sendNotification('textDocument/didOpen', {
          textDocument: { uri, languageId: 'odsl', version, text },
        })
      : connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        }));
    const position = positionIn(text, marked.includes('‸') ? marked.indexOf('‸') : text.length);
    const range = { start: positionIn(text, 0), end: positionIn(text, text.length) };
    const ask = (method: string, more = {}) =>
      connection.sendRequest<never>(`textDocument/${method}`, { textDocument: { uri }, position, range, ...more });
    return { text, uri, ask, diagnostics: () => ask('foldingRange').then(() => state.diagnostics.get(uri)!) };
  }
  return { write, connection, capabilities, state, uriOf };
}
