/** One kind of fault. Its `example` is a script that has it, which the reference shows and a test runs. */
export interface ProblemKind {
  readonly code: number;
  readonly title: string;
  readonly example?: string;
}

/** A stretch of the text that was being read, in UTF-16 code units. `end` is exclusive. */
export interface TextPart {
  readonly start: number;
  readonly end: number;
}

/** A fault in a script or its data, in the user's words. Any other exception is a fault of this program. */
export class OdslError extends Error {
  readonly code: number;
  /** All the words that would have fitted, if they can be listed. An editor offers them. */
  choices: readonly string[] | undefined;

  constructor(
    kind: Pick<ProblemKind, 'code'>,
    message: string,
    /** The reason, or what to do about it. */
    readonly hint?: string,
    /** Where the fault lies, if it is inside a string. */
    readonly part?: TextPart,
  ) {
    // It is a fault of the script, so the engine's stack says nothing about it, and would cost more than all the rest.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
    this.code = kind.code;
  }

  offering(choices: readonly string[]): this {
    this.choices = choices;
    return this;
  }
}

export const hasCode = (error: unknown, kind: ProblemKind): boolean =>
  error instanceof OdslError && error.code === kind.code;

export const MODEL_PROBLEMS = {
  badDate: { code: 3001, title: 'A text is not a date.', example: 'print Date("2023-02-29")' },
  badPattern: { code: 3002, title: 'A date pattern is malformed.', example: 'print format(Date(), "yyyy-MM-ddTHH")' },
  badDuration: { code: 3003, title: 'A duration is malformed, or cannot be used so.', example: 'print Duration("1X")' },
  unknownZone: { code: 3004, title: 'A time zone is unknown.', example: 'print Date().inTimezone("Europe/Amsterdm")' },
  skippedTime: {
    code: 3005,
    title: 'A local time does not exist, because the clocks skip it.',
    example: 'print Date("2024-03-31T02:30[Europe/Amsterdam]")',
  },
  dateOutOfRange: { code: 3006, title: 'A date lies outside the years 1 to 9999.', example: 'print Date() + 9000Y' },
  badHolidayRule: { code: 3007, title: 'A holiday rule is malformed.', example: 'HolidayCalendar().addRule("Mondy")' },
  badPeriodCode: { code: 3008, title: 'A period code is malformed.', example: 'print Date("2021M13")' },
  unknownWord: {
    code: 3009,
    title: 'A word is not one of the choices, such as the statuses.',
    example: 'TimeSeries("DAILY").add("2024-01-01", 1, ["Vaild"])',
  },
  badExpiryRule: {
    code: 3013,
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
  seriesTooLong: {
    code: 6002,
    title: 'A series would have more than 100 million points.',
    example: 'TimeSeries("2024-01-01", IntradayCalendar(1s), 1).add("2042-01-01", 2)',
  },
  outOfMemory: {
    code: 6004,
    title: 'Lists, objects and text have used up the memory. `on error ignore` does not catch it.',
  },
  misaligned: {
    code: 9001,
    title: 'A date is not on the calendar of the series that it is written to.',
    example: 'TimeSeries("BUSINESS").add("2021-01-02", 21.5)',
  },
  unknownCalendar: { code: 9002, title: 'No calendar has that name.', example: 'print TimeSeries("BUSNESS")' },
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
