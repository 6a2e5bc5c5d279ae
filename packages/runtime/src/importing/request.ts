import { ImportOptionError, type ImportOptions, type OptionFormatter } from '@odsl/formats';
import { ItemId, OdslError } from '@odsl/model';
import { STORE_PROBLEMS } from '@odsl/store';

export interface ImportRequest {
  readonly options: ImportOptions;
  readonly spell: OptionFormatter;
  /** Where the data will be stored. Without it, the store is not looked at. */
  readonly target: ItemId | undefined;
}

/** `OBJECT:NAME` for one series or for curves, `OBJECT` for several series, or the name of a schedule. */
export function importTarget(to: string, spell: OptionFormatter): ItemId {
  const target = ItemId.parse(to);
  if (target.owner !== '' && target.name !== '' && target.level !== 'part') return target;
  throw new ImportOptionError(
    `${spell('to')} cannot be ${to}`,
    'Give OBJECT:NAME for one series or for curves, OBJECT for several series, or the name of a schedule.',
  );
}

const isStoreProblem = ({ code }: OdslError): boolean =>
  Object.values(STORE_PROBLEMS).some((kind) => kind.code === code);

/** Reads the value of an option, if it was given. An error names the option, unless it comes from the store. */
export function readOption<Result>(
  { options, spell }: ImportRequest,
  option: 'separator' | 'timezone' | 'calendar',
  read: (text: string) => Result,
): Result | undefined {
  const text = options[option];
  try {
    return text === undefined ? undefined : read(text);
  } catch (error) {
    if (!(error instanceof OdslError) || isStoreProblem(error)) throw error;
    throw new ImportOptionError(`${spell(option)}: ${error.message}`, error.hint);
  }
}
