import { SYNTAX_PROBLEMS } from '@odsl/syntax';
import type { Diagnostic } from 'vscode-languageserver';

/** How long the typing must rest before what is wrong with the unfinished line is shown. */
const REST_MILLISECONDS = 1200;
/** A key puts in one character, or two with the bracket or the quote that the editor closes. */
const MOST_TYPED = 2;

interface Document {
  text: string;
  /** All the diagnostics of the last check, and those of them that are shown. */
  found: readonly Diagnostic[];
  shown: readonly Diagnostic[];
  /** The line that is being typed, counted from 0. Undefined while the typing rests. */
  line: number | undefined;
  /** Set if the last key started a new line, so that the line before it is finished. */
  isLineFinished: boolean;
  timer: NodeJS.Timeout | undefined;
}

/** The one stretch in which two texts differ: where it starts, and what stood and stands there. */
function differenceOf(before: string, after: string): { start: number; removed: string; added: string } {
  const shorter = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  while (
    tail < shorter - start &&
    before.charCodeAt(before.length - tail - 1) === after.charCodeAt(after.length - tail - 1)
  )
    tail++;
  return { start, removed: before.slice(start, before.length - tail), added: after.slice(start, after.length - tail) };
}

/** A block that has just been opened lacks its `end` until all its lines are typed. */
const isFinished = ({ code }: Diagnostic): boolean => code !== SYNTAX_PROBLEMS.unclosedBlock.code;

/** Diagnostics move as the text changes, so they are told apart by what they say. */
const identityOf = ({ code, message }: Diagnostic): string => JSON.stringify([code, message]);

/**
 * Holds back the diagnostics that appear while a line is being typed, until the cursor leaves that line or the typing
 * rests. One that was shown before stays, and one that is mended goes at once.
 */
export class Typing {
  private readonly documents = new Map<string, Document>();

  constructor(private readonly publish: (uri: string, diagnostics: Diagnostic[]) => void) {}

  /** Call this when a document is opened, and after each change. */
  noteText(uri: string, text: string, lineAt: (offset: number) => number): void {
    const document = this.documents.get(uri);
    if (!document) {
      this.documents.set(uri, { text, found: [], shown: [], line: undefined, isLineFinished: false, timer: undefined });
      return;
    }
    const { start, removed, added } = differenceOf(document.text, text);
    const [line, isNewLine] = [lineAt(start + added.length), /^\s*\n[ \t]*$/.test(added) && removed.trim() === ''];
    // While a line is being typed, a completion or a deleted word belongs to the typing too.
    const isKey =
      !/\n/.test(removed + added) && (line === document.line || Math.max(removed.length, added.length) <= MOST_TYPED);
    if (document.line !== undefined && line !== document.line && !isNewLine) document.shown = released(document);
    clearTimeout(document.timer);
    Object.assign(document, { text, line: isKey || isNewLine ? line : undefined, isLineFinished: isNewLine });
    if (document.line !== undefined)
      document.timer = setTimeout(() => {
        this.rest(uri);
      }, REST_MILLISECONDS).unref();
  }

  /** The protocol has no message for the cursor, but an editor asks for fixes and highlights wherever it goes. */
  noteCursor(uri: string, line: number): void {
    const typed = this.documents.get(uri)?.line;
    if (typed !== undefined && typed !== line) this.rest(uri);
  }

  /** Shows all that was held back. */
  rest(uri: string): void {
    const document = this.documents.get(uri);
    if (document?.line === undefined) return;
    const isHolding = document.shown.length !== document.found.length;
    Object.assign(document, { line: undefined, shown: document.found });
    if (isHolding) this.publish(uri, [...document.found]);
  }

  close(uri: string): void {
    clearTimeout(this.documents.get(uri)?.timer);
    this.documents.delete(uri);
  }

  /** Takes the diagnostics of a check, and returns those to show now. */
  toShow(uri: string, found: Diagnostic[]): Diagnostic[] {
    const document = this.documents.get(uri);
    if (!document) return found;
    document.found = found;
    const shown =
      document.line === undefined ? found : document.isLineFinished ? released(document) : stillShown(document);
    document.shown = shown;
    return shown;
  }
}

/** What to show once a line is left for another. */
function released(document: Document): Diagnostic[] {
  const earlier = new Set(stillShown(document));
  return document.found.filter((each) => isFinished(each) || earlier.has(each));
}

/** Those of the latest diagnostics that were shown before. Of several alike, the line being typed is held back first. */
function stillShown({ found, shown, line }: Document): Diagnostic[] {
  const counts = new Map<string, number>();
  for (const identity of shown.map(identityOf)) counts.set(identity, (counts.get(identity) ?? 0) + 1);
  const isOnLine = (diagnostic: Diagnostic): number => Number(diagnostic.range.start.line === line);
  const kept = new Set(
    found
      .toSorted((a, b) => isOnLine(a) - isOnLine(b))
      .filter((each) => {
        const identity = identityOf(each);
        const left = counts.get(identity) ?? 0;
        counts.set(identity, left - 1);
        return left > 0;
      }),
  );
  return found.filter((each) => kept.has(each));
}
