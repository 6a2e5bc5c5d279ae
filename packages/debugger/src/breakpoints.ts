import { realpathSync } from 'node:fs';
import { parse, Source, spanOf, walk } from '@odsl/syntax';

/** A file's canonical path. A name that is not a file is returned unchanged. */
export function identityOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** The lines that can take a breakpoint, in order: those where a statement other than a function definition starts. */
export function breakableLines(text: string): number[] {
  const source = new Source('', text);
  const lines = new Set<number>();
  walk(parse(text).tree, (node) => {
    const isStatement = node.$containerProperty === 'statements' || node.$containerProperty === 'otherwise';
    if (isStatement && node.$type !== 'FunctionDefinition') lines.add(source.positionAt(spanOf(node).start).line);
    return true;
  });
  return [...lines].sort((a, b) => a - b);
}
