import type { OutputEntry, OutputRequests, PageNotice } from '@odsl/explorer/protocol';
import { commands, window, type WebviewView } from 'vscode';
import { showError } from '../commands.js';
import type { Disposable } from '../disposable.js';
import { servePage } from './page.js';

/** Beyond this many characters, the older half is dropped. An entry counts as at least `LEAST_WEIGHT` of them. */
const [MOST_WEIGHT, LEAST_WEIGHT] = [300_000, 300];
/** Plain text is joined into entries of up to this many characters, and a longer piece is split. */
const ENTRY_LENGTH = 2000;
/** Entries are gathered for this many milliseconds before the page gets them. */
const DELAY = 50;

export interface Link {
  readonly label: string;
  follow(): unknown;
}

/** The panel that shows what runs print, with links to tables and to the places of errors. */
export class OutputView implements Disposable {
  private entries: (OutputEntry & { readonly follow?: () => unknown })[] = [];
  /** The number of entries at the end that the page does not have yet. */
  private unsent = 0;
  private isCleared = false;
  private links = 0;
  private view: WebviewView | undefined;
  private tell: ((notice: PageNotice) => void) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners = [
    commands.registerCommand('odsl.clearOutput', this.clear.bind(this)),
    window.registerWebviewViewProvider('odsl.output', { resolveWebviewView: this.attach.bind(this) }),
  ];

  /** Brings the panel into view, and leaves the cursor where it is. */
  reveal(): void {
    if (this.view) this.view.show(true);
    // The panel has no tab until there is something to show.
    else
      void commands
        .executeCommand('setContext', 'odsl.hasOutput', true)
        .then(() => commands.executeCommand('odsl.output.focus', { preserveFocus: true }));
  }

  add(style: OutputEntry['style'], text: string, link?: Link): void {
    const last = this.unsent > 0 ? this.entries.at(-1) : undefined;
    if (link) this.push({ style, text, link: { label: link.label, id: ++this.links }, follow: () => link.follow() });
    else if (last?.style === style && !last.link && last.text.length + text.length <= ENTRY_LENGTH)
      this.entries[this.entries.length - 1] = { style, text: last.text + text };
    else
      for (const piece of text.match(new RegExp(`[^]{1,${ENTRY_LENGTH}}`, 'gu')) ?? [])
        this.push({ style, text: piece });
  }

  clear(): void {
    this.entries = [];
    this.sendAll();
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const each of this.listeners) each.dispose();
  }

  private push(entry: OutputView['entries'][number]): void {
    this.entries.push(entry);
    this.unsent++;
    this.timer ??= setTimeout(this.send.bind(this), DELAY);
  }

  private dropOldest(): void {
    let weight = 0;
    const weights = this.entries.toReversed().map(({ text }) => (weight += Math.max(text.length, LEAST_WEIGHT)));
    if (weight <= MOST_WEIGHT) return;
    const kept = Math.max(
      1,
      weights.findIndex((each) => each > MOST_WEIGHT / 2),
    );
    this.entries = [{ style: 'status', text: 'Earlier output has been dropped.\n' }, ...this.entries.slice(-kept)];
    this.isCleared = true;
  }

  private sendAll(): void {
    this.isCleared = true;
    this.send();
  }

  private send(): void {
    clearTimeout(this.timer);
    this.dropOldest();
    const fresh = this.entries.slice(this.isCleared ? 0 : this.entries.length - this.unsent);
    this.tell?.({
      kind: 'output',
      entries: fresh.map(({ style, text, link }) => ({ style, text, link })),
      replaces: this.isCleared,
    });
    [this.timer, this.unsent, this.isCleared] = [undefined, 0, false];
  }

  private attach(view: WebviewView): void {
    this.view = view;
    view.onDidDispose(() => (this.view = this.tell = undefined));
    this.tell = servePage<OutputRequests>(view.webview, 'output', {
      replay: () => (this.sendAll(), null),
      follow: async ({ link }) => {
        await Promise.resolve()
          .then(this.entries.find((each) => each.link?.id === link)?.follow)
          .catch(showError);
        return null;
      },
    });
  }
}
