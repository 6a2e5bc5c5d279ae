import type { OptionFormatter } from '@odsl/formats';
import { ItemId, OdslError } from '@odsl/model';
import { STORE_PROBLEMS } from '@odsl/store';
import { RUNTIME_PROBLEMS } from '../problems.js';

/** How a file is to be read. What is left out is worked out from the file. */
export interface ImportOptions {
  /** `OBJECT:NAME` for one series or for curves, `OBJECT` for several series, or the name of a schedule. */
  readonly to: string;
  readonly time?: string;
  readonly value?: readonly string[];
  readonly expiry?: string;
  readonly calendar?: string;
  readonly timezone?: string;
  readonly dateFormat?: string;
  readonly decimal?: '.' | ',';
  readonly duplicates?: 'first' | 'last';
  readonly header?: number;
  readonly separator?: string;
  readonly sheet?: string;
}

export interface ImportRequest extends ImportOptions {
  readonly target: ItemId;
  /** How the user names an option, for messages: `--to` on the command line. */
  readonly optionName: (option: keyof ImportOptions) => string;
  /** How the user writes an option together with a value, for messages. */
  readonly spell: OptionFormatter;
}

/** The options conflict with each other or with the file, though the file itself may be valid. */
export class ImportOptionError extends OdslError {
  constructor(message: string, hint: string | undefined) {
    super(RUNTIME_PROBLEMS.badValue, message, hint);
  }
}

/** Checks what can be checked before the file is opened. */
export function importRequest(options: ImportOptions & Pick<ImportRequest, 'optionName' | 'spell'>): ImportRequest {
  const target = ItemId.parse(options.to);
  if (target.owner !== '' && target.name !== '' && target.level !== 'part') return { ...options, target };
  throw new ImportOptionError(
    `${options.optionName('to')} cannot be ${options.to}`,
    'Give OBJECT:NAME for one series or for curves, OBJECT for several series, or the name of a schedule.',
  );
}

const isStoreProblem = ({ code }: OdslError): boolean =>
  Object.values(STORE_PROBLEMS).some((kind) => kind.code === code);

/** Reads the value of an option, if it was given. An error names the option, unless it comes from the store. */
export function readOption<Result>(
  request: ImportRequest,
  option: 'separator' | 'timezone' | 'calendar',
  read: (text: string) => Result,
): Result | undefined {
  const text = request[option];
  try {
    return text === undefined ? undefined : read(text);
  } catch (error) {
    if (!(error instanceof OdslError) || isStoreProblem(error)) throw error;
    throw new ImportOptionError(`${request.optionName(option)}: ${error.message}`, error.hint);
  }
}
