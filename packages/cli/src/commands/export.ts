import { ItemId } from '@odsl/model';
import { convertIfAsked, readStore, toWire, writeCsv, writeWire } from '@odsl/runtime/data';
import { CurveValue, inPieces, ListValue } from '@odsl/runtime/values';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { STDOUT, write } from '../output/streams.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export interface ExportOptions extends SavedOptions {
  readonly format: 'csv' | 'json';
  readonly currency?: string;
  readonly units?: string;
  readonly currencyProvider?: string;
}

export function exportData(id: string, options: ExportOptions): ExitStatus {
  if (options.currencyProvider !== undefined && options.currency === undefined)
    throw new UsageError('--currency-provider needs --currency', 'Say which currency to convert to.');
  withSaved(options, (context, read) => {
    const target = { currency: options.currency, units: options.units, provider: options.currencyProvider };
    const values = readStore(context, () => read(id).map((value) => convertIfAsked(value, target, context)));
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
