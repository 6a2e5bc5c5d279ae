import { check, Notes } from '@odsl/checker';
import { fileOf } from '@odsl/formats';
import { storeAt } from '@odsl/store';
import { parse, Source } from '@odsl/syntax';
import { expect } from 'vitest';

/** Checks a script in this process. `files` are the scripts that it may import, and `data` the files that it may read. */
export function diagnosticsOf(
  text: string,
  {
    store = storeAt(':memory:'),
    files = {} as Record<string, string>,
    withNotes = false,
    portable = false,
    data = {} as Record<string, string | Uint8Array>,
  } = {},
) {
  const source = new Source('test.odsl', text);
  const scriptBeside = (name: string) => (name in files ? new Source(`${name}.odsl`, files[name]) : undefined);
  const { diagnostics } = check(
    { ...parse(text), source },
    {
      store: () => store,
      scriptBeside,
      localFile: (path) => (path in data ? fileOf(path, Buffer.from(data[path])) : undefined),
    },
    withNotes ? new Notes() : undefined,
    { portable },
  );
  return diagnostics.map(({ severity, code, span, message, hint, fixes }) => ({
    severity,
    code,
    line: source.positionAt(span.start).line,
    underlined: text.slice(span.start, span.end),
    text: `${message}. ${hint ?? ''}`,
    fixed: fixes.map((fix) => text.slice(0, fix.span.start) + fix.text + text.slice(fix.span.end)),
  }));
}

export const errorsOf = (...args: Parameters<typeof diagnosticsOf>) =>
  diagnosticsOf(...args).filter(({ severity }) => severity === 'error');

/**
 * Checks a script and holds it to its own comments. ``//! warning 8001 `underlined` words`` is a diagnostic on the line
 * of the comment. Each `//~ text` below that is the line as one of the diagnostic's fixes leaves it.
 */
export function expectDiagnosticsAsCommented(script: string, options: Parameters<typeof diagnosticsOf>[1] = {}) {
  const lines = script.split('\n');
  const expected = lines.flatMap((line, at) => {
    const [, severity, code, underlined, words = ''] = /\/\/! (\w+) (\d+) `(.*?)`(?: (.*))?$/.exec(line) ?? [];
    if (!severity) return [];
    const fixed: string[] = [];
    for (let next = at + 1; lines[next]?.startsWith('//~ '); next++)
      fixed.push(lines.with(at, lines[next].slice(4) + line.slice(line.indexOf(' //!'))).join('\n'));
    const diagnostic = { severity, code: Number(code), line: at + 1, underlined, text: expect.stringContaining(words) };
    return [fixed.length > 0 ? { ...diagnostic, fixed } : diagnostic];
  });
  for (const withNotes of [false, true])
    expect(diagnosticsOf(script, { ...options, withNotes })).toMatchObject(expected);
}
