import { commands, window, workspace, type TextDocument } from 'vscode';
import { ErrorAction, LanguageClient, type ErrorHandler } from 'vscode-languageclient/node.js';
import type { Disposable } from './disposable.js';
import { chosenStore, folderFor, type Program } from './program.js';

/** The language server. The client restarts it after a crash, unless it crashes five times in three minutes. */
export class Language implements Disposable {
  private readonly output = window.createOutputChannel('ODSL');
  private readonly listeners: Disposable[];
  private client: LanguageClient | undefined;
  /** The server starts with the first script that is opened. */
  private isWanted = false;
  /** The last restart, which the next one waits for. */
  private lastRestart = Promise.resolve();

  constructor(private readonly program: Program) {
    const restart = (): Promise<void> => (this.lastRestart = this.lastRestart.then(() => this.restart()));
    const startFor = ({ languageId }: TextDocument): void => {
      if (this.isWanted || languageId !== 'odsl') return;
      this.isWanted = true;
      void restart();
    };
    this.listeners = [
      this.output,
      commands.registerCommand('odsl.restartServer', restart),
      workspace.onDidGrantWorkspaceTrust(restart),
      workspace.onDidChangeConfiguration(
        (event) => ['odsl.store', 'odsl.portable'].some((name) => event.affectsConfiguration(name)) && restart(),
      ),
      workspace.onDidOpenTextDocument(startFor),
    ];
    workspace.textDocuments.forEach(startFor);
  }

  async stop(): Promise<void> {
    await this.client?.dispose().catch(() => undefined);
    this.client = undefined;
  }

  dispose(): void {
    for (const each of this.listeners) each.dispose();
  }

  private async restart(): Promise<void> {
    await this.stop();
    if (!this.isWanted) return;
    // A store that came with an untrusted folder is not opened.
    const { command, args, env } = this.program.invocation(
      ['lsp', '--stdio'],
      workspace.isTrusted ? chosenStore() : ':memory:',
    );
    const errorHandler: ErrorHandler = {
      // A write to a server that has just crashed fails. The default handler would then stop the client for good.
      error: () => ({ action: ErrorAction.Continue, handled: true }),
      closed: () => defaultHandler.closed(),
    };
    this.client = new LanguageClient(
      'odsl',
      'ODSL',
      { command, args, options: { cwd: folderFor(undefined), env: { ...process.env, ...env } } },
      {
        documentSelector: [{ language: 'odsl' }],
        outputChannel: this.output,
        errorHandler,
        initializationOptions: {
          runRegion: 'odsl.runRegion',
          portable: workspace.getConfiguration('odsl').get('portable'),
          trusted: workspace.isTrusted,
        },
      },
    );
    const defaultHandler = this.client.createDefaultErrorHandler();
    // The client itself shows an error if the server cannot start.
    await this.client.start().catch(() => undefined);
  }
}
