import { resolve } from 'node:path';
import { check } from '@odsl/checker';
import type { DataFile } from '@odsl/formats';
import type { Source } from '@odsl/syntax';
import { EXIT, type ExitStatus } from '../exit.js';
import { localFiles, scriptOf } from '../host/data-files.js';
import { scriptsBeside, type Script } from '../host/scripts.js';
import { withStore } from '../host/stores.js';
import { counted, formatDiagnostic, painterFor, toRecord, type Diagnostic } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';
export interface CheckOptions {
  readonly format: 'text' | 'json';
  readonly store?: string;
  readonly strict?: true;
  readonly warnings?: boolean;
  readonly portable?: true;
}

/** What is found in an imported script is listed once, however many scripts import it. */
function distinctPlaces<Found extends Diagnostic>(diagnostics: readonly Found[]): Found[] {
  const placeOf = ({ code, location: { source, span } }: Found): string =>
    `${code} ${span.start} ${resolve(source.name)}`;
  const seen = new Set(diagnostics.filter(({ related }) => !related).map(placeOf));
  return diagnostics.filter((each) => !each.related || seen.size < seen.add(placeOf(each)).size);
}

export function checkScripts(
  scripts: readonly Script[],
  { format, store: location, strict, warnings = true, portable }: CheckOptions,
): ExitStatus {
  const localFile = localFiles();
  const found = withStore(location, (store) =>
    scripts.flatMap((script) => {
      const host = {
        store,
        scriptBeside: scriptsBeside(script.source.name),
        localFile: (path: string, from: Source): DataFile | undefined =>
          localFile(path, scriptOf(from, script.source.name)),
      };
      return check(script, host, undefined, { portable }).diagnostics.map(
        ({ source = script.source, severity, related, ...each }) => ({
          ...each,
          // The hint of an error names the line of the function already.
          related: severity === 'error' ? undefined : related,
          severity: strict && severity === 'warning' ? 'error' : severity,
          location: { source, span: each.span },
        }),
      );
    }),
  );
  const diagnostics = distinctPlaces(found).filter(({ severity }) => warnings || severity !== 'warning');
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
