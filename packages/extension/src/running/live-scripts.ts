import { commands, EventEmitter, StatusBarAlignment, window, workspace, type TextDocument } from 'vscode';
import type { Disposable } from '../disposable.js';
import { folderFor, type Program } from '../program.js';
import { withoutIcons } from '../text.js';
import { LiveScript, type RunDisplays } from './live-script.js';
import { scriptEditor } from './scripts.js';

/** The live interpreters, one for each script that has been run, and the status bar's word on them. */
export class LiveScripts implements Disposable {
  private readonly scripts = new Map<TextDocument, LiveScript>();
  private activeDocument = scriptEditor()?.document;
  private readonly status = window.createStatusBarItem('odsl.run', StatusBarAlignment.Left);
  private readonly changed = new EventEmitter<undefined>();
  /** Fires when a run starts or ends, and when another script becomes the active one. */
  readonly onDidChange = this.changed.event;
  private readonly listeners = [
    this.status,
    this.changed,
    window.onDidChangeActiveTextEditor((editor) => {
      if (editor?.document.languageId === 'odsl') this.activeDocument = editor.document;
      this.update();
    }),
    workspace.onDidCloseTextDocument((document) => {
      // Saving a new script under a name closes it too, which the user does not see.
      if (document.isUntitled && this.scripts.get(document)?.variables.length)
        void window.showInformationMessage(
          'A new script loses its variables when it is first saved, or closed. Run its lines again.',
        );
      this.forget(document);
    }),
    // Otherwise a script would go on saving to the store that was set before.
    workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration('odsl.store') || this.scripts.size === 0) return;
      for (const { process } of this.scripts.values()) process.restart();
      void window.showInformationMessage('The store has changed, so the interpreters were restarted.');
    }),
  ];

  constructor(
    private readonly program: Program,
    private readonly displays: RunDisplays,
  ) {
    this.status.name = 'ODSL Run';
  }

  /** The script that was last edited or run, if it has an interpreter. */
  get active(): LiveScript | undefined {
    return this.activeDocument && this.scripts.get(this.activeDocument);
  }

  find(document: TextDocument): LiveScript | undefined {
    return this.scripts.get(document);
  }

  /** The interpreter to run a script in. One that is idle in another folder than the script's store is replaced. */
  of(document: TextDocument): LiveScript {
    const known = this.scripts.get(document);
    if (known && !known.isRunning && known.process.folder !== folderFor(document.uri)) this.forget(document);
    const script =
      this.scripts.get(document) ?? new LiveScript(document, this.program, this.displays, this.update.bind(this));
    this.scripts.set((this.activeDocument = document), script);
    return script;
  }

  /** The script that Stop stops: the active one if it runs, or else any that does. */
  get running(): LiveScript | undefined {
    return [this.active, ...this.scripts.values()].find((each) => each?.isRunning);
  }

  dispose(): void {
    for (const each of [...this.scripts.values(), ...this.listeners]) each.dispose();
  }

  private forget(document: TextDocument): void {
    this.scripts.get(document)?.dispose();
    this.scripts.delete(document);
    this.update();
  }

  private update(): void {
    const { running, active, status } = this;
    void commands.executeCommand('setContext', 'odsl.isRunning', running !== undefined);
    const name = withoutIcons((running ?? active)?.name ?? '');
    status.text = running ? `$(loading~spin) Running ${name}` : `${name}: ${active?.lastOutcome}`;
    status.tooltip = running ? 'Interrupt it, and keep its variables' : 'Show its variables';
    status.command = running ? 'odsl.interrupt' : 'odsl.variables.focus';
    if (running ?? active?.lastOutcome) status.show();
    else status.hide();
    this.changed.fire(undefined);
  }
}
