import { spanOf, walk, type AstNode, type Source, type Span, type SyntaxNode } from '@odsl/syntax';
import type { Position, Range } from 'vscode-languageserver';

export function positionOf(source: Source, offset: number): Position {
  const { line, column } = source.positionAt(offset);
  return { line: line - 1, character: column - 1 };
}

export const rangeOf = (source: Source, { start, end }: Span): Range => ({
  start: positionOf(source, start),
  end: positionOf(source, Math.max(start, end)),
});

export const touches = ({ start, end }: Span, offset: number): boolean => start <= offset && offset <= end;

/** The nodes that contain an offset or end at it, outermost first. */
export function nodesAt(root: AstNode, offset: number): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  walk(root, (node) => {
    const isAround = node === root || touches(spanOf(node), offset);
    if (isAround) found.push(node);
    return isAround;
  });
  return found;
}
