import type { Diagnostic } from './flow/diagnostic.js';
import type { Unit } from './flow/program.js';

/**
 * Drops the diagnostics that a comment such as `odsl-ignore 8001, 9001` silences: those on its line, and those on the
 * next line if the comment is on a line of its own.
 */
export function withoutSilenced(diagnostics: readonly Diagnostic[], { source, comments }: Unit): Diagnostic[] {
  const silenced = new Set<string>();
  for (const { start, end } of source.text.includes('odsl-ignore') ? comments : []) {
    const codes = /odsl-ignore((?:[\s,:]+\d{4})+)/.exec(source.text.slice(start, end))?.[1]?.match(/\d+/g) ?? [];
    const { line, column } = source.positionAt(start);
    const isAlone =
      source
        .line(line)
        .slice(0, column - 1)
        .trim() === '';
    for (const code of codes)
      for (const each of isAlone ? [line, source.positionAt(end).line + 1] : [line]) silenced.add(`${each} ${code}`);
  }
  return diagnostics.filter(
    ({ code, span }) => silenced.size === 0 || !silenced.has(`${source.positionAt(span.start).line} ${code}`),
  );
}
