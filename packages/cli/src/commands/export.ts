import { ItemId } from '@odsl/model';
import { toWire, writeCsv, writeWire } from '@odsl/runtime/data';
import { CurveValue, inPieces, ListValue } from '@odsl/runtime/values';
import { EXIT, type ExitStatus } from '../exit.js';
import { STDOUT, write } from '../output/streams.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export interface ExportOptions extends SavedOptions {
  readonly format: 'csv' | 'json';
}

export function exportData(id: string, options: ExportOptions): ExitStatus {
  withSaved(options, (_, read) => {
    const values = read(id);
    inPieces(
      (text) => {
        write(STDOUT, text);
      },
      (sink) => {
        if (options.format === 'csv') writeCsv(values, sink);
        else {
          // A set of curves is exported as a list even if it has only one curve.
          const isOne = values.length === 1 && !(values[0] instanceof CurveValue && ItemId.parse(id).level === 'data');
          writeWire(toWire(isOne ? (values[0] ?? null) : ListValue.of(values)), sink);
          sink('\n');
        }
      },
    );
  });
  return EXIT.success;
}
