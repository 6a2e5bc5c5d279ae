/**
 * What a problem depends on. The checker knows only some of a script's values, and uses the cause to decide whether a
 * problem that it predicts is certain to occur. A problem without a cause may depend on any of the values.
 *
 * - `types`: the types of the values alone.
 * - `text`: one malformed string, whatever the other values are.
 * - `date text`: a string that is not a date or time zone. Another argument, such as a pattern, could make it valid.
 * - `data`: what the store or a file holds when the script runs. The checker does not report it.
 * - `likely slip`: like `data`, but it looks like a mistake, so the checker warns.
 * - `unsupported`: a feature that does not run here. The checker warns.
 */
export type Cause = 'types' | 'text' | 'date text' | 'data' | 'likely slip' | 'unsupported';

/** What all problems of one code have in common. */
export interface ProblemClass {
  readonly code: number;
  readonly dependsOn?: Cause | undefined;
  /** Set if `on error ignore` must not carry on after it. */
  readonly isFatal?: true | undefined;
}

/** The declaration of a code. `example` is a script that has the problem, which the reference shows and a test runs. */
export interface ProblemKind extends ProblemClass {
  readonly title: string;
  readonly example?: string;
}

/** A stretch of the text that was being read, in UTF-16 code units. `end` is exclusive. */
export interface TextPart {
  readonly start: number;
  readonly end: number;
}

/**
 * A value that a problem is about. The checker underlines a string subject, and a query ignores a problem about a null.
 */
export interface Subject {
  readonly value: string | number | bigint | boolean | object | null;
  /** A `receiver` lacks a property or a method, and an `argument` fits no signature of a built-in. */
  readonly role: 'value' | 'receiver' | 'argument';
}

/** A word that was probably mistyped. The editor offers to replace it. */
export interface Suggestion {
  readonly written: string;
  readonly meant: string;
}

/** The reason for a problem, or what to do about it. */
export type Hint = string | { readonly text: string; readonly suggestion: Suggestion | undefined };

/** Something wrong with a script or its data. `message` and `hint` are for people: code reads only the other fields. */
export interface Problem extends ProblemClass {
  readonly message: string;
  readonly hint?: string | undefined;
  readonly subjects?: readonly Subject[] | undefined;
  readonly suggestion?: Suggestion | undefined;
  /** All the words that would have been accepted, if they can be listed. The editor offers them as completions. */
  readonly choices?: readonly string[] | undefined;
  /** Where the problem lies, if it is inside a string. */
  readonly part?: TextPart | undefined;
}

export const hintText = (hint: Hint | undefined): string | undefined => (typeof hint === 'object' ? hint.text : hint);

/** A problem that is thrown. Any other exception is a bug in this program. */
export class OdslError extends Error implements Problem {
  readonly code: number;
  readonly dependsOn: Cause | undefined;
  readonly isFatal: true | undefined;
  readonly hint: string | undefined;
  subjects: readonly Subject[] | undefined;
  suggestion: Suggestion | undefined;
  choices: readonly string[] | undefined;

  constructor(
    kind: ProblemClass,
    message: string,
    hint?: Hint,
    readonly part?: TextPart,
  ) {
    // A JavaScript stack trace says nothing about a script's problem, and capturing it would be most of the cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
    ({ code: this.code, dependsOn: this.dependsOn, isFatal: this.isFatal } = kind);
    this.hint = hintText(hint);
    this.suggestion = typeof hint === 'object' ? hint.suggestion : undefined;
  }

  /** Copies a problem with its subjects and suggestion, placing it at `part` of a string, and optionally with another message. */
  static within(problem: Problem, part: TextPart, message = problem.message): OdslError {
    const { hint, subjects, suggestion } = problem;
    return Object.assign(new OdslError(problem, message, hint, part), { subjects, suggestion });
  }

  about(value: Subject['value'], role: Subject['role'] = 'value'): this {
    this.subjects = [...(this.subjects ?? []), { value, role }];
    return this;
  }

  offering(choices: readonly string[]): this {
    this.choices = choices;
    return this;
  }
}

export const hasCode = (error: unknown, kind: ProblemKind): boolean =>
  error instanceof OdslError && error.code === kind.code;

export const MODEL_PROBLEMS = {
  badDate: { code: 3001, dependsOn: 'date text', title: 'A text is not a date.', example: 'print Date("2023-02-29")' },
  badPattern: {
    code: 3002,
    dependsOn: 'text',
    title: 'A date pattern is malformed.',
    example: 'print format(Date(), "yyyy-MM-ddTHH")',
  },
  badDuration: {
    code: 3003,
    dependsOn: 'text',
    title: 'A duration is malformed, or cannot be used so.',
    example: 'print Duration("1X")',
  },
  unknownZone: {
    code: 3004,
    dependsOn: 'date text',
    title: 'A time zone is unknown.',
    example: 'print Date().inTimezone("Europe/Amsterdm")',
  },
  skippedTime: {
    code: 3005,
    dependsOn: 'date text',
    title: 'A local time does not exist, because the clocks skip it.',
    example: 'print Date("2024-03-31T02:30[Europe/Amsterdam]")',
  },
  dateOutOfRange: { code: 3006, title: 'A date lies outside the years 1 to 9999.', example: 'print Date() + 9000Y' },
  badHolidayRule: {
    code: 3007,
    dependsOn: 'text',
    title: 'A holiday rule is malformed.',
    example: 'HolidayCalendar().addRule("Mondy")',
  },
  badPeriodCode: {
    code: 3008,
    dependsOn: 'text',
    title: 'A period code is malformed.',
    example: 'print Date("2021M13")',
  },
  unknownWord: {
    code: 3009,
    dependsOn: 'text',
    title: 'A word is not one of the choices, such as the statuses.',
    example: 'TimeSeries("DAILY").add("2024-01-01", 1, ["Vaild"])',
  },
  badExpiryRule: {
    code: 3013,
    dependsOn: 'text',
    title: 'An expiry or delivery rule is malformed.',
    example: 'ExpiryCalendar(BusinessCalendar()).addRule("go bak 1 day")',
  },
  badRange: { code: 3014, title: 'A range or a date rule is malformed.', example: 'print ${data:"A:B"} for "T-1X"' },
  badInstant: {
    code: 3015,
    title: 'A time is not a whole number of nanoseconds that fits 64 bits.',
    example: 'Tau(1, "2024-01-01", "9999-12-31")',
  },
  badTau: {
    code: 3016,
    title: 'An interval is empty or reversed, or its value is not a finite number.',
    example: 'Tau(1, 20, 10)',
  },
  badShape: { code: 3017, title: 'A geometry is malformed.', example: 'Polygon([[0, 0], [1, 0], [1, 1]])' },
  unknownMeasure: {
    code: 3018,
    title: 'A conversion names a unit or a currency that is not known.',
    example: 'ts = TimeSeries("DAILY")\nts.units = "MT"\nts.convert(null, "KGS")',
  },
  seriesTooLong: {
    code: 6002,
    title: 'A series would have more than 100 million points.',
    example: 'TimeSeries("2024-01-01", IntradayCalendar(1s), 1).add("2042-01-01", 2)',
  },
  outOfMemory: {
    code: 6004,
    isFatal: true,
    title: 'Lists, objects and text have used up the memory. `on error ignore` does not catch it.',
  },
  misaligned: {
    code: 9001,
    title: 'A date is not on the calendar of the series that it is written to.',
    example: 'TimeSeries("BUSINESS").add("2021-01-02", 21.5)',
  },
  unknownCalendar: {
    code: 9002,
    dependsOn: 'likely slip',
    title: 'No calendar has that name.',
    example: 'print TimeSeries("BUSNESS")',
  },
  badCalendar: {
    code: 9003,
    title: 'A calendar cannot be built or used in that way.',
    example: 'print IntradayCalendar(2D)',
  },
  wrongDataType: {
    code: 9004,
    title: 'A value does not have the data type that the series or the calculation needs.',
    example: 'TimeSeries("DAILY", "string").add("2024-01-01", 1.5)',
  },
  noNextIndex: {
    code: 9005,
    title: 'A value has no index to go to, as the series is empty or sparse.',
    example: 'TimeSeries("DAILY").addValue(1)',
  },
} as const satisfies Record<string, ProblemKind>;

/** Quotes a user's text for a message, on one line and at a readable length. */
export function quote(text: string): string {
  const start = /^.{0,60}/u.exec(text)?.[0] ?? '';
  return `"${start}${start.length < text.length ? '...' : ''}"`;
}
