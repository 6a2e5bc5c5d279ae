import type { Span } from './problems.js';
import type { Source } from './source.js';

/**
 * Returns a test for whether a comment such as `odsl-ignore 8001, 9001` silences a code at an offset. It does so on its
 * own line, and on the next line too if the comment stands alone.
 */
export function silencedBy(comments: readonly Span[], source: Source): (code: number, offset: number) => boolean {
  const silenced = new Set<string>();
  for (const { start, end } of source.text.includes('odsl-ignore') ? comments : []) {
    const codes = /odsl-ignore((?:[\s,:]+\d{4})+)/.exec(source.text.slice(start, end))?.[1]?.match(/\d+/g) ?? [];
    const { line, column } = source.positionAt(start);
    const before = source.line(line).slice(0, column - 1);
    const lines = before.trim() === '' ? [line, source.positionAt(end).line + 1] : [line];
    for (const code of codes) for (const each of lines) silenced.add(`${each} ${code}`);
  }
  return (code, offset) => silenced.size > 0 && silenced.has(`${source.positionAt(offset).line} ${code}`);
}
