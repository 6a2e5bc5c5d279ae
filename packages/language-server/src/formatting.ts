import type { Unit } from '@odsl/checker';
import { format } from '@odsl/syntax';
import type { FormattingOptions, Range, TextEdit } from 'vscode-languageserver';
import { rangeOf } from './positions.js';

/** An edit for each line that changes, so that the cursor and breakpoints stay where they are. */
export function formattingEdits(
  { source }: Unit,
  { insertSpaces, tabSize }: FormattingOptions,
  within?: Range,
): TextEdit[] {
  const formatted = format(source.text, insertSpaces ? ' '.repeat(tabSize) : '\t');
  if (formatted === undefined) return [];
  // Formatting never adds or removes a non-blank line, so the two texts split into matching chunks: a non-blank line
  // with the blank lines after it.
  const [before, after] = [source.text, formatted].map((text) => [
    ...text.matchAll(/\s*\S.*(?:\s*[\r\n]|\s*$)|\s+$/g),
  ]) as [RegExpExecArray[], RegExpExecArray[]];
  const edits = before.flatMap(({ 0: old, index }, at) => {
    const newText =
      at === before.length - 1
        ? after
            .slice(at)
            .map(([text]) => text)
            .join('')
        : (after[at]?.[0] ?? '');
    return newText === old ? [] : { range: rangeOf(source, { start: index, end: index + old.length }), newText };
  });
  return edits.filter(
    ({ range }) => !within || (range.start.line >= within.start.line && range.start.line <= within.end.line),
  );
}
