import { OdslError, type Hint, type ProblemKind } from '@odsl/model';

export const FORMAT_PROBLEMS = {
  malformed: {
    code: 4031,
    dependsOn: 'data',
    title: 'A file is not in the format that it is read as.',
    example: 'print ${json:"{a: }"}',
  },
  ambiguous: {
    code: 4032,
    dependsOn: 'data',
    title: 'A file can be read in more than one way, and an option must settle it.',
    example: 'print ${csv:"hub;price\nTTF;1,234"}',
  },
  badRow: {
    code: 4033,
    dependsOn: 'data',
    title: 'A row of a file does not fit its columns.',
    example: 'print ${csv:"a,b\n1,1,234.5"}',
  },
} as const satisfies Record<string, ProblemKind>;

export const fileProblem = (
  kind: keyof typeof FORMAT_PROBLEMS,
  place: string,
  message: string,
  hint: Hint,
): OdslError => new OdslError(FORMAT_PROBLEMS[kind], `${place}: ${message}`, hint);

/** Runs an action, and prefixes the place to the message of any problem that it throws. The code stays the same. */
export function withPlace<Result>(place: () => string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof OdslError ? new OdslError(error, `${place()}: ${error.message}`, error.hint) : error;
  }
}

/** Writes an option for a hint the way the user would give it: as a command's flag, or as a string in a script. */
export type OptionFormatter = (
  option: 'date-format' | 'decimal' | 'header' | 'separator' | 'sheet',
  value: string,
) => string;
