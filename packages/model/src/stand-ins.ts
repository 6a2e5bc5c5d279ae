// Where the checker knows only that a value is a number, it runs the runtime's code on a stand-in such as 17. A message
// must then say "a Number", and not "the number 17".

let nouns: ReadonlyMap<unknown, string> | undefined;

/** Runs an action during which messages describe each stand-in value in `given` by its noun. */
export function describingStandIns<Result>(given: ReadonlyMap<unknown, string>, action: () => Result): Result {
  const outer = nouns;
  nouns = given;
  try {
    return action();
  } finally {
    nouns = outer;
  }
}

export const standInNoun = (value: unknown): string | undefined => nouns?.get(value);
