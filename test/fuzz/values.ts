const DAY = 'CurveDate("2024-01-05", "#REOMB")';

export const DEFINITIONS = `Hub = type
  region as String() default "EU"
end
names = transform input into rows as x
  name = x.hub
end
create_schedule temp
append temp 20 0 10`;

/** Expressions for values of every kind, with the ends of their ranges and the texts that built-ins look for. */
export const VALUES = [
  ...['0', '1', '2', '-1', '2.5', '1e9', '1e300', '-Infinity', 'NaN', '9223372036854775807', 'true', 'null'],
  ...[
    '',
    'x',
    '__proto__',
    'DAILY',
    'MONTHLY',
    '2024-01-05',
    '2024-02',
    'M01',
    '#REOMB',
    'Europe/Paris',
    '1D',
    'A:B',
    'value > 1',
    '(a*)*',
    '%s',
  ].map((text) => `"${text}"`),
  ...['numeric', 'summed', 'linear', 'Monday', 'Valid'].map((word) => `"${word}"`),
  ...['Date("0001-01-01")', 'Date("2024-01-08")', 'Date("9999-12-31T23:59:59")', '1M', '-1h', '1ns'],
  ...[
    '[]',
    '[1, 2, 3]',
    '[1, "a", null]',
    '["a", "b"]',
    '[[1, 2], []]',
    '[{a: 1}, {a: "b"}]',
    '{}',
    '{a: 1, b: {c: [2]}}',
    'Object(Hub)',
  ],
  ...['Calendar("SPARSE")', 'Calendar("#HENG")', 'Calendar("HOURLY")', 'OffsetDailyCalendar("Europe/London", -1, 23)'],
  ...[
    'TimeSeries("DAILY")',
    'TimeSeries("2024-01-05", "BUSINESS", [1, null, 3, -4])',
    'TimeSeries("2024-01-05", "SPARSE", "a")',
    'TimeSeries("2024-03-31", "HOURLY", [1e308, 1e308, 0])',
    'TimeSeries("9999-12-01", "MONTHLY", 1)',
  ],
  '[TimeSeries("2024-01-05", "DAILY", [1, 2, 4]), TimeSeries("2024-01-05", "DAILY", [3, 1, 2])]',
  'simpleRegression(TimeSeries("2024-01-05", "DAILY", [1, 2, 4]))',
  ...['[0]', '[0].status', '.precision'].map((part) => `TimeSeries("2024-01-05", "DAILY", 1)${part}`),
  'TimeSeries("DAILY").add("2024-01-05", 1, ["Valid"])[0].status.quality',
  ...['Point(1, 2)', 'LineString()', 'Matrix(2, 2)', 'Matrix(1, 3)', '${csv:"b,a\n1,2"}[0]', 'Hub', 'names'],
  ...[
    'ExpiryCalendar(BusinessCalendar())',
    DAY,
    'CurveDate("9999-12-31", "#REOMB")',
    `Contract(${DAY}, "M02", 40)`,
    `Curve(${DAY})`,
  ],
  ...['', '.contracts'].map((part) => `Curve(${DAY}).add("M01", 1).add("Q01", 2).add("Y01", 3)${part}`),
  `[Curve(${DAY}).add("M01", 1)]`,
  ...[
    'Event("2024-01-04T10:00")',
    'SmartTimeSeries("A:B", "BASE + 1")',
    'EventTimeSeries("A:B", "price")',
    'SmartCurve("A:B", "BASE")',
    'EventCurve("A:B", "#REOMB", "price", "absolute")',
  ],
  ...[
    'ref("data", "A:B")',
    '(? a > 0)',
    'Script()',
    'Tau(1, 0, 1)',
    '[Tau(1, 0, 1)]',
    'Schedule("s").append(1, -5, 9223372036854775807)',
  ],
  ...['Lens("l", "", "x[-1]").addInput("x", Schedule("x"))', 'Frame("sensors", ["temp"])'],
];
