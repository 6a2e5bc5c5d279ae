import { expect } from 'vitest';
import { executeWithWarnings, type execute } from './execute.js';

const fold = (line: string) => line.trim().replace(/\s+/g, ' ');

/**
 * Runs a script and holds it to its own comments. `//> text` is a line of its output, and ` | ` in it parts several.
 * ``//! 9001 `underlined` words`` is the error that it stops with, on the line of the comment.
 * `// warning 8001` is a warning of the run, and may go on like an error. With one of those, or `areAllWarningsMarked`, it may give no other.
 */
export function expectAsCommented(
  script: string,
  options?: Parameters<typeof execute>[1],
  areAllWarningsMarked = script.includes('// warning '),
) {
  const lines = script.split('\n');
  const printed = lines.flatMap((line) => /\/\/>(.*)/.exec(line)?.[1].split(' | ') ?? []).map(fold);
  const errorLine = lines.findIndex((line) => line.includes('//!'));
  const { output, error, warnings } = executeWithWarnings(script, options);
  const marked = lines.flatMap((line, at) => {
    const [, code, underlined = expect.any(String), words = ''] =
      /\/\/ warning (\d+)(?: `(.*?)`)?(?: (.*))?$/.exec(line) ?? [];
    return code ? { code: Number(code), line: at + 1, underlined, text: expect.stringContaining(words) } : [];
  });
  if (areAllWarningsMarked) expect(warnings.toSorted((a, b) => a.line - b.line)).toEqual(marked);

  if (errorLine < 0) {
    expect(error).toBeUndefined();
  } else {
    const [, code, underlined, words] = /\/\/! (\d+) `(.*?)`(?: (.*))?$/.exec(lines[errorLine])!;
    expect(error).toEqual({
      code: Number(code),
      line: errorLine + 1,
      underlined,
      text: expect.stringContaining(words ?? ''),
    });
  }
  expect(output === '' ? [] : output.split('\n').map(fold)).toEqual(printed);
  return printed.length + marked.length + (errorLine < 0 ? 0 : 1);
}
