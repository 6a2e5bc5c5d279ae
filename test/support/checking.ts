import { check, Notes } from '@odsl/checker';
import { storeAt } from '@odsl/store';
import { parse, Source } from '@odsl/syntax';

/** Checks a script in this process. `files` are the scripts that it may import. */
export function diagnosticsOf(
  text: string,
  { store = storeAt(':memory:'), files = {} as Record<string, string>, withNotes = false } = {},
) {
  const source = new Source('test.odsl', text);
  const scriptBeside = (name: string) => (name in files ? new Source(`${name}.odsl`, files[name]) : undefined);
  const { diagnostics } = check(
    { ...parse(text), source },
    { store: () => store, scriptBeside },
    withNotes ? new Notes() : undefined,
  );
  return diagnostics.map(({ severity, code, span, message, hint, fixes }) => ({
    ...{ severity, code, line: source.positionAt(span.start).line },
    ...{ underlined: text.slice(span.start, span.end), text: `${message}. ${hint ?? ''}` },
    fixed: fixes.map((fix) => text.slice(0, fix.span.start) + fix.text + text.slice(fix.span.end)),
  }));
}

export const errorsOf = (...args: Parameters<typeof diagnosticsOf>) =>
  diagnosticsOf(...args).filter(({ severity }) => severity === 'error');
