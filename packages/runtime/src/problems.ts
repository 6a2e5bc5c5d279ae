import { OdslError, type Hint, type ProblemKind } from '@odsl/model';

export const RUNTIME_LIMITS = {
  nestedCalls: 1000,
  listItems: 10_000_000,
  whileRounds: 1000,
  lensChain: 500,
  /** In lists. Any other value that holds values counts as one and a half, since it takes more of the stack. */
  savedDepth: 2000,
  chartPoints: 5_000_000,
} as const;

export const RUNTIME_PROBLEMS = {
  unknownName: { code: 2001, title: 'A variable was never assigned.', example: 'prices = [1, 2]\nprint prcies' },
  unknownFunction: {
    code: 2002,
    dependsOn: 'text',
    title: 'No function has that name.',
    example: 'print stddev([1, 2])',
  },
  unknownMember: {
    code: 2003,
    dependsOn: 'types',
    title: 'A value has no such property or method.',
    example: 'print Date().yaer',
  },
  unknownService: { code: 2004, title: 'An active variable names no service.', example: 'print ${dtae:"today"}' },
  argumentCount: {
    code: 2005,
    dependsOn: 'text',
    title: 'A call has too many or too few arguments.',
    example: 'print stdev()',
  },
  wrongType: {
    code: 2006,
    dependsOn: 'types',
    title: 'A value is of a type that does not fit there.',
    example: 'print upper(5)',
  },
  badValue: { code: 2007, title: 'A value is of the right type, but out of range.', example: 'print left("a", -1)' },
  badOperands: {
    code: 2008,
    dependsOn: 'types',
    title: 'An operator does not apply to these values.',
    example: 'print Date() * 2',
  },
  badIndex: { code: 2009, title: 'An index lies outside its list, or is negative.', example: 'print [1, 2][2]' },
  readOnly: {
    code: 2010,
    dependsOn: 'types',
    title: 'A property cannot be changed.',
    example: 'day = Date()\nday.year = 2020',
  },
  badSetting: { code: 2011, title: '`set` names an unknown option, or a bad value.', example: 'set precison 2' },
  overflow: {
    code: 2012,
    title: 'A whole number does not fit the 64 bits of a nanosecond instant.',
    example: 'print 9223372036854775807 + 1',
  },
  badRegex: {
    code: 3010,
    dependsOn: 'text',
    title: 'A regular expression is malformed.',
    example: 'print "a" matches "(a"',
  },
  badExpression: {
    code: 3011,
    dependsOn: 'text',
    title: 'An expression in a string is malformed.',
    example: 'TimeSeries("DAILY").addCheck("value >")',
  },
  badFormat: { code: 3012, title: 'A format for `formatString` is malformed.', example: 'print formatString("%q", 1)' },
  cycle: {
    code: 4020,
    title: 'Definitions or lenses depend on each other in a circle, or in too long a chain.',
    example: 'A = {X: SmartTimeSeries("A:X", "BASE")}\nsave A\nprint ${data:"A:X"}',
  },
  noConversion: {
    code: 4021,
    dependsOn: 'data',
    title: 'A conversion lacks a label, a factor or a rate, or several sources have the rate.',
    example: 'ts = TimeSeries("DAILY")\nts.units = "MT"\nts.convert(null, "BBL")',
  },
  unreadable: { code: 4030, dependsOn: 'data', title: 'A file or a URL cannot be read, or a file cannot be written.' },
  constraint: {
    code: 4040,
    dependsOn: 'data',
    title: 'An object does not meet a rule of its type.',
    example: 'Hub = type\n    name as String() not null\nend\nttf = Object(Hub)\nsave ttf',
  },
  badStage: {
    code: 4041,
    dependsOn: 'data',
    title: 'A stage of a pipeline cannot be run.',
    example: 'rows = [{a: 1}]\naggregate rows\n    limit "a"\nend',
  },
  thrown: { code: 5000, title: 'The script stopped itself with `throw`.', example: 'throw "No prices today"' },
  assertion: { code: 5100, dependsOn: 'data', title: 'An assertion failed.', example: 'assertEquals(1.5, 1.6)' },
  tooManyCalls: {
    code: 6001,
    isFatal: true,
    title: 'Calls nest more than 1,000 deep, or a value nests too deeply to process.',
    example: 'function f()\n    f()\nend\nf()',
  },
  tooLarge: {
    code: 6003,
    title: 'A list would pass 10 million items or a chart 5 million points, or a value would not fit in memory.',
    example: 'times = IntradayCalendar(1s).getDates("2024", "2024")\ntimes.add(Date())',
  },
  whileLimit: {
    code: 6036,
    title: 'A `while` loop passed its limit of rounds.',
    example: 'while true\n    x = 1\nend',
  },
  notYet: {
    code: 7001,
    dependsOn: 'unsupported',
    title: 'A part of the language parses, but does not run in this version.',
    example: 'print ${pdf:"report.pdf"}',
  },
  hosted: {
    code: 7002,
    dependsOn: 'unsupported',
    title: "A feature needs the vendor's hosted platform.",
    example: 'logout',
  },
  foreignProperty: {
    code: 8006,
    title: 'A warning of the run: a series is asked for a property that pandas has, such as `length`, and gives null.',
  },
  lostUpdate: {
    code: 8113,
    dependsOn: 'data',
    title: 'A warning of the run: a save overwrites what another run has changed since this one read it.',
  },
  doubtfulFile: {
    code: 8116,
    dependsOn: 'data',
    title: 'A warning of the run: `${series:…}` passes over some of a file, or may have misread it.',
  },
} as const satisfies Record<string, ProblemKind>;

export function problem(kind: keyof typeof RUNTIME_PROBLEMS, message: string, hint?: Hint): OdslError {
  return new OdslError(RUNTIME_PROBLEMS[kind], message, hint);
}

export function notYet(feature: string, hint = 'docs/compatibility.md lists what runs.'): OdslError {
  return problem('notYet', `${feature} parses, but does not run yet in this version of odsl`, hint);
}

export function hosted(feature: string): OdslError {
  const hint = "odsl is an independent implementation. Remove it, or run this script on the vendor's platform.";
  return problem('hosted', `${feature} only runs on the vendor's hosted platform`, hint);
}

export const outOfStack = (): OdslError =>
  problem('tooManyCalls', 'Calls or values nest too deeply here', 'Use a loop in place of the recursion.');
