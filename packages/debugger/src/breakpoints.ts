import { realpathSync } from 'node:fs';
import { parse, Source, spanOf, walk } from '@odsl/syntax';

/** One spelling for each file. A name that is not a file's stays as it is. */
export function identityOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** The lines on which a statement that can be stopped at starts, in order. */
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
