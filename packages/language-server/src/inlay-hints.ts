import type { Unit } from '@odsl/checker';
import { spanOf } from '@odsl/syntax';
import { InlayHintKind, type InlayHint, type Range } from 'vscode-languageserver';
import { positionOf } from './positions.js';
import type { Workspace } from './workspace.js';

/** The date that each value of a list is written to. */
export function inlayHints(workspace: Workspace, unit: Unit, { start, end }: Range): InlayHint[] {
  return [...workspace.analysed(unit).notes.writeDates].flatMap(([node, date]) => {
    const position = positionOf(unit.source, spanOf(node).start);
    if (date === undefined || position.line < start.line || position.line > end.line) return [];
    return {
      position,
      label: `${date.replace(/(T\d\d:\d\d):00$/, '$1')}:`,
      kind: InlayHintKind.Parameter,
      paddingRight: true,
    };
  });
}
