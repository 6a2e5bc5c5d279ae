export const EXIT = { success: 0, failure: 1, usage: 2 } as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

export type Outcome = ExitStatus | Promise<ExitStatus>;

/** The command was given something that it cannot use, such as a file that is not there. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}
