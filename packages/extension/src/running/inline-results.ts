import {
  ThemeColor,
  window,
  workspace,
  type DecorationOptions,
  type TextDocument,
  type TextDocumentChangeEvent,
} from 'vscode';
import type { Disposable } from '../disposable.js';

/** A result at the end of a line. `line` counts from 0, and follows the edits above it. */
interface Mark {
  line: number;
  text: string;
  isError: boolean;
}

/** Sets the text of a mark. An empty text hides it. */
export type SetResult = (text: string, isError?: boolean) => void;

/** The short results of statements. Each stays until its line is edited or run again. */
export class InlineResults implements Disposable {
  private readonly marks = new WeakMap<TextDocument, Mark[]>();
  private readonly decoration = window.createTextEditorDecorationType({
    after: { margin: '0 0 0 2em', fontStyle: 'italic' },
  });
  private isScheduled = false;
  private readonly listeners = [
    workspace.onDidChangeTextDocument(this.onEdit.bind(this)),
    window.onDidChangeVisibleTextEditors(this.render.bind(this)),
  ];

  /** Makes a mark on each of some lines, which count from 1. */
  place(document: TextDocument, lines: readonly number[]): SetResult[] {
    const fresh = lines.map((line): Mark => ({ line: line - 1, text: '', isError: false }));
    const taken = new Set(fresh.map(({ line }) => line));
    this.marks.set(document, [...(this.marks.get(document) ?? []).filter(({ line }) => !taken.has(line)), ...fresh]);
    return fresh.map((mark) => (text, isError = false) => {
      Object.assign(mark, { text, isError });
      this.render();
    });
  }

  clear(document: TextDocument): void {
    this.marks.delete(document);
    this.render();
  }

  dispose(): void {
    for (const each of [this.decoration, ...this.listeners]) each.dispose();
  }

  private onEdit({ document, contentChanges }: TextDocumentChangeEvent): void {
    let marks = this.marks.get(document);
    if (!marks) return;
    for (const { range, text } of contentChanges) {
      const [{ start, end }, added] = [range, text.split('\n').length - 1];
      // Lines that are added or removed whole leave the line after them as it was, and Enter at an end leaves its line.
      const keepsLast = end.character === 0 && (text.endsWith('\n') || (text === '' && start.character === 0));
      const keepsFirst =
        range.isEmpty && /^\r?\n\s*$/.test(text) && document.lineAt(start.line + added).isEmptyOrWhitespace;
      marks = marks.filter((mark) => {
        if (mark.line < start.line || (mark.line === start.line && keepsFirst)) return true;
        if (mark.line < end.line || (mark.line === end.line && !keepsLast)) return false;
        mark.line += added - (end.line - start.line);
        return true;
      });
    }
    this.marks.set(document, marks);
    this.render();
  }

  /** Many results that come together are drawn once. */
  private render(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      for (const editor of window.visibleTextEditors) {
        const { document } = editor;
        const shown = (this.marks.get(document) ?? []).filter(
          ({ line, text }) => text !== '' && line < document.lineCount,
        );
        editor.setDecorations(
          this.decoration,
          shown.map((mark) => decorationOf(mark, document)),
        );
      }
    });
  }
}

function decorationOf({ line, text, isError }: Mark, document: TextDocument): DecorationOptions {
  const { range } = document.lineAt(line);
  const color = new ThemeColor(isError ? 'errorForeground' : 'editorCodeLens.foreground');
  return { range: range.with(range.end), renderOptions: { after: { contentText: text, color } } };
}
