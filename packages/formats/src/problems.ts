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

/** Runs an action, and puts the place in front of its fault, which keeps its code. */
export function withPlace<Result>(place: () => string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof OdslError ? new OdslError(error, `${place()}: ${error.message}`, error.hint) : error;
  }
}

/** How the user gives an option: as a flag of a command, or as a string in a script. */
export type Spelling = (option: 'date-format' | 'decimal' | 'header' | 'separator' | 'sheet', value: string) => string;
