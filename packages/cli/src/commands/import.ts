import { ImportOptionError, type ImportOptions, type OptionFormatter } from '@odsl/formats';
import { importTarget, readImport, saveImport } from '@odsl/runtime/data';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { openData } from '../host/data-files.js';
import { withProgress } from '../host/progress.js';
import { importReport } from '../output/import-report.js';
import { escapeControlCharacters } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export interface ImportFlags extends ImportOptions, SavedOptions {
  readonly to: string;
  readonly dryRun?: true;
}

export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** A hint may be pasted into a shell, where a text from the file must stay text. */
function shellWord(text: string): string {
  if (/^[\p{L}\d_/.,:+=-]+$/u.test(text) && !text.endsWith(':')) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

const spell: OptionFormatter = (option, value) =>
  flagOf(option) + (value === undefined ? '' : `${value.startsWith('-') ? '=' : ' '}${shellWord(value)}`);

export function importData(locations: readonly string[], flags: ImportFlags): ExitStatus {
  try {
    const target = importTarget(flags.to, spell);
    withSaved(flags, (context) => {
      const files = locations.map(openData);
      const report = withProgress(files, (shown, showStage) => {
        const imported = readImport(shown, { options: flags, spell, target }, context);
        const lines = importReport(imported, target.owner, flags.dryRun === true);
        if (flags.dryRun) return lines;
        showStage('Storing');
        saveImport(imported, files, target.owner, context);
        return lines;
      });
      write(STDOUT, `${escapeControlCharacters(report.join('\n'))}\n`);
    });
    return EXIT.success;
  } catch (error) {
    throw error instanceof ImportOptionError ? new UsageError(error.message, error.hint) : error;
  }
}
