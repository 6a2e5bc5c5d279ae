import type { ScriptPart, ScriptText } from '@odsl/explorer/protocol';
import { commands, Position, Selection, window, type TextDocument, type TextEditor } from 'vscode';
import { showError } from '../commands.js';
import type { LiveScript } from './live-script.js';

/** Presses of Shift+Enter that came one after another, before the cursor had moved on from the first. */
interface Burst {
  readonly editor: TextEditor;
  /** The script as it stood at the first press. */
  readonly text: ScriptText;
  /** Where the cursor was at the first press, and where it has been put since. */
  readonly cursors: Selection[];
  /** What the next press runs. It is undefined at the end of the script. */
  next: ScriptPart | undefined;
  done: Promise<void>;
}

/**
 * Runs the selection or the statement at the cursor, and moves on. Finding the next statement takes a moment, so what a
 * press means is decided as it comes: from the cursor, or if that has yet to move, as the step after the last press.
 */
export class Stepper {
  private burst: Burst | undefined;

  press(editor: TextEditor, script: LiveScript): Promise<void> {
    void commands.executeCommand('hideSuggestWidget');
    const { document, selection } = editor;
    const burst: Burst =
      this.burst?.editor === editor && isUntouched(this.burst)
        ? this.burst
        : {
            editor,
            text: script.text,
            cursors: [selection],
            next: {
              kind: 'selection',
              start: document.offsetAt(selection.start),
              end: document.offsetAt(selection.end),
            },
            done: Promise.resolve(),
          };
    const done = (this.burst?.done ?? burst.done)
      .then(() => step(burst, script))
      .catch(showError)
      .finally(() => {
        if (this.burst?.done === done) this.burst = undefined;
      });
    this.burst = Object.assign(burst, { done });
    return done;
  }
}

/** A step may have added an empty line at the end. */
const hasText = (document: TextDocument, { text }: ScriptText): boolean =>
  document.getText().trimEnd() === text.trimEnd();

/** Whether the user has neither typed nor moved the cursor since a burst began. */
const isUntouched = ({ editor, text, cursors }: Burst): boolean =>
  hasText(editor.document, text) && cursors.some((cursor) => cursor.isEqual(editor.selection));

async function step(burst: Burst, script: LiveScript): Promise<void> {
  const { editor, text, next: part } = burst;
  if (part?.kind !== 'selection') return;
  burst.next = undefined;
  const located = await script.process.call('locate', { script: text, part });
  script.runPart(text, part, located, hasText(editor.document, text)).catch(showError);
  if (located.hasErrors || isWithinLine(text.text, part)) return;
  const { next } = located;
  if (next !== undefined) burst.next = { kind: 'selection', start: next, end: next };
  if (isUntouched(burst) && window.activeTextEditor === editor) await moveOn(burst, next);
}

/** A part of a line stays selected, since it was only being looked at. */
function isWithinLine(text: string, { start, end }: Record<'start' | 'end', number>): boolean {
  const line = text.slice(text.lastIndexOf('\n', start - 1) + 1, `${text}\n`.indexOf('\n', start));
  return start < end && !text.slice(start, end).includes('\n') && text.slice(start, end).trim() !== line.trim();
}

/** Puts the cursor at an offset, or else on an empty line at the end. */
async function moveOn({ editor, cursors }: Burst, offset: number | undefined): Promise<void> {
  const { document, viewColumn } = editor;
  const last = document.lineAt(document.lineCount - 1);
  const needsLine = offset === undefined && !last.isEmptyOrWhitespace;
  const cursor =
    offset !== undefined
      ? document.positionAt(offset)
      : needsLine
        ? new Position(document.lineCount, 0)
        : last.range.end;
  const selection = new Selection(cursor, cursor);
  cursors.push(selection);
  if (needsLine)
    await editor.edit((edit) => {
      edit.insert(last.range.end, '\n');
    });
  // Setting `editor.selection` cannot be waited for. The next press could then find the old cursor, and run a line twice.
  await window.showTextDocument(document, { viewColumn, selection });
}
