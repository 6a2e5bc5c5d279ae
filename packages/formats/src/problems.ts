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
  badOption: {
    code: 4034,
    title: 'An option for reading a file has a bad value, or conflicts with another.',
    example: 'print ${series:"day,price\n2024-03-11,5", "rows=last"}',
  },
  tooLarge: {
    code: 4035,
    dependsOn: 'data',
    title: 'The data does not fit the format that it is written in.',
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

/** The options conflict with each other or with the file, though the file itself may be valid. */
export class ImportOptionError extends OdslError {
  constructor(message: string, hint: Hint | undefined) {
    super(FORMAT_PROBLEMS.badOption, message, hint);
  }
}

/** Runs a library's parser. Whatever it throws of its own means that the file is damaged. */
export function unlessDamaged<Result>(name: string, what: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    throw error instanceof OdslError ? error : damaged(name, what);
  }
}

export const damaged = (name: string, what: string): OdslError =>
  fileProblem('malformed', name, `It is a damaged ${what}, or not a whole one`, 'Download or copy it again.');
