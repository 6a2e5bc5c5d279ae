import type { Unit } from '@odsl/checker';
import { findRegions } from '@odsl/syntax';
import type { CodeLens } from 'vscode-languageserver';
import { rangeOf } from './positions.js';

/** A code lens above each region. The editor's command receives the document, the region's number and its range. */
export function regionLenses({ source, comments }: Unit, uri: string, command: string): CodeLens[] {
  return findRegions(source.text, comments).map(({ span }, at) => {
    const range = rangeOf(source, span);
    return {
      range: { start: range.start, end: range.start },
      command: { title: 'Run Region', command, arguments: [{ uri, number: at + 1, range }] },
    };
  });
}
