import type { Readable, Writable } from 'node:stream';
import {
  createConnection,
  Message,
  StreamMessageWriter,
  type ClientCapabilities,
  type Connection,
  type DidChangeWorkspaceFoldersParams,
  type InitializeParams,
  type PublishDiagnosticsParams,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node.js';
import { adaptDiagnostics, RESULT_ADAPTERS } from './capabilities.js';
import { rootFoldersOf } from './folders.js';
import { UriSpellings } from './uri-spellings.js';

/** Records the client's capabilities and URI spellings from incoming messages, and adapts outgoing messages to them. */
class ClientWriter extends StreamMessageWriter {
  private capabilities: ClientCapabilities = {};
  private readonly spellings = new UriSpellings();
  private readonly requests = new Map<number | string | null, { method: string; uri: string }>();

  observe(message: Message): void {
    if (!Message.isRequest(message) && !Message.isNotification(message)) return;
    const { method, params = {} } = message;
    const uri = (params as Partial<TextDocumentPositionParams> | null)?.textDocument?.uri;
    if (typeof uri === 'string') this.spellings.noteDocument(uri);
    if (Message.isRequest(message)) this.requests.set(message.id, { method, uri: uri ?? '' });
    if (method === 'initialize') this.capabilities = (params as Partial<InitializeParams>).capabilities ?? {};
    const folders =
      method === 'initialize'
        ? rootFoldersOf(params as InitializeParams)
        : (params as Partial<DidChangeWorkspaceFoldersParams> | null)?.event?.added;
    for (const folder of folders ?? []) this.spellings.noteFolder(folder.uri);
  }

  override write(message: Message): Promise<void> {
    return super.write(this.spellings.respell(this.adapted(message)) as Message);
  }

  private adapted(message: Message): object {
    if (Message.isNotification(message) && message.method === 'textDocument/publishDiagnostics') {
      const params = message.params as PublishDiagnosticsParams;
      return {
        ...message,
        params: { ...params, diagnostics: adaptDiagnostics(params.diagnostics, this.capabilities) },
      };
    }
    if (!Message.isResponse(message)) return message;
    const { method = '', uri = '' } = this.requests.get(message.id) ?? {};
    this.requests.delete(message.id);
    const adapt = RESULT_ADAPTERS.get(method);
    return adapt && message.result
      ? { ...message, result: adapt(message.result as never, this.capabilities, uri) }
      : message;
  }
}

export function connect(input: Readable, output: Writable): Connection {
  const writer = new ClientWriter(output);
  // The typings require both arguments to be streams or neither, but the library handles each separately. Passing the
  // input as a stream makes the server exit when it ends.
  return createConnection(input, writer as unknown as Writable, {
    messageStrategy: {
      handleMessage: (message, next): void => {
        try {
          writer.observe(message);
        } catch {
          // A malformed URI is reported by the message's handler.
        }
        next(message);
      },
    },
  });
}
