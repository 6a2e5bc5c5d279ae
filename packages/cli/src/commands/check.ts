import { check } from '@odsl/checker';
import { EXIT, type ExitStatus } from '../exit.js';
import { scriptsBeside, type Script } from '../host/scripts.js';
import { withStore } from '../host/stores.js';
import { counted, formatDiagnostic, painterFor, toRecord } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';

export interface CheckOptions {
  readonly format: 'text' | 'json';
  readonly store?: string;
}

export function checkScripts(scripts: readonly Script[], { format, store: location }: CheckOptions): ExitStatus {
  const diagnostics = withStore(location, (store) =>
    scripts.flatMap((script) => {
      const { source } = script;
      return check(script, { store, scriptBeside: scriptsBeside(source.name) }).diagnostics.map((each) => ({
        ...each,
        location: { source, span: each.span },
      }));
    }),
  );
  const count = (severity: string): number => diagnostics.filter((each) => each.severity === severity).length;
  if (format === 'json') {
    write(STDOUT, `${JSON.stringify(diagnostics.map(toRecord), undefined, 2)}\n`);
  } else {
    const paint = painterFor(STDOUT);
    const others = ['warning', 'hint'].flatMap((severity) =>
      count(severity) > 0 ? counted(count(severity), severity) : [],
    );
    const summary = `${[counted(count('error'), 'error'), ...others].join(', ')} in ${counted(scripts.length, 'file')}.\n`;
    write(STDOUT, [...diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, paint)), summary].join('\n'));
  }
  return count('error') > 0 ? EXIT.failure : EXIT.success;
}
