import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { OPERATORS } from '../../packages/runtime/src/interpreter/queries/pipeline/operators/index.js';
import { aggregated } from '../support/pipelines.js';

// Every operator of a pipeline. The expected values follow from MongoDB's manual, a calendar and the tz database.

const RECORD = `[{
  prices: TimeSeries("2024-01-01", "DAILY", [1, null, 3]), n: 2.51, zero: 0, none: null, text: "Zürich €5", list: [3, 10, 9, 3], hub: {name: "TTF", lots: 5},
  rows: [{k: "b", v: 10}, {k: "a", v: 9}], span: 90m, nanos: 1700000000000000001,
  spring: Date("2024-03-31T01:30:15.250Z"), autumn: Date("2024-10-27T01:30:00Z"), eve: Date("2023-12-31T23:30:00Z")
}]`;
const BERLIN = 'timezone="Europe/Berlin"';
const near = (value: number) => expect.closeTo(value, 10);

const ON_A_RECORD: Record<string, unknown> = {
  'add(n, 1, 0.49)': 4,
  'add(n, none)': null,
  'add(eve, 1800000)': '2024-01-01',
  'add(eve, span)': '2024-01-01T01:00:00',
  'toString(add(nanos, 1))': '1700000000000000002',
  'subtract(autumn, Date("2024-10-27"))': 5_400_000,
  'multiply(2, 3, hub.lots)': 30,
  'divide(hub.lots, 2)': 2.5,
  'divide(span, 1h)': 1.5,
  'pow(hub.lots, -1)': 0.2,
  '[mod(-7, hub.lots), mod(5.5, 2)]': [-2, 1.5],
  '[abs(-n), ceil(n), ceil(-n), floor(n), floor(-n)]': [2.51, 3, -2, 2, -3],
  '[round(n), round(2.5), round(3.5), round(-2.51), round(1.005, 2), round(1.015, 2)]': [3, 2, 4, -3, 1, 1.02],
  '[round(1250, -2), round(1251, -2), round(n, 1)]': [1200, 1300, 2.5],
  '[trunc(n), trunc(-2.59, 1), trunc(1299, -2), trunc(0.29, 2)]': [2, -2.5, 1200, 0.29],
  '[sqrt(6.25), exp(zero), ln(1), log(8, 2), log(125, 5), log10(1000)]': [2.5, 1, 0, 3, near(3), 3],
  '[sin(degreesToRadians(30)), cos(degreesToRadians(60)), tan(degreesToRadians(45))]': [0.5, 0.5, 1].map(near),
  '[radiansToDegrees(asin(0.5)), radiansToDegrees(acos(0.5)), radiansToDegrees(atan(1))]': [30, 60, 45].map(near),
  'radiansToDegrees(atan2(1, -1))': near(135),
  '[sinh(ln(2)), cosh(ln(2)), tanh(ln(2))]': [0.75, 1.25, 0.6].map(near),
  '[exp(asinh(0.75)), exp(acosh(1.25)), exp(atanh(0.6)), sigmoid(ln(3))]': [2, 2, 2, 0.75].map(near),
  '[bitAnd(12, 10), bitOr(12, 10), bitXor(12, 10), bitNot(12), bitOr(4294967296, 1)]': [8, 14, 6, -13, 4_294_967_297],
  '[sampleRate(1), sampleRate(0), floor({"$rand": {}})]': [true, false, 0],

  '[eq(span, 5400s), eq(none, absent), eq(zero, false), ne(n, "2.51")]': [true, true, false, true],
  '[lt(9, 10), lte(span, 2h), gt(span, 9m), gte(eve, "2024-01-01"), lt(n, "a")]': [true, true, true, false, false],
  '[cmp(list, [3, 9]), cmp(span, 2h), cmp(n, n)]': [1, -1, 0],
  '[{"$in": [9, list]}, {"$and": [1, zero]}, {"$or": [none, "x"]}, {"$not": [zero]}]': [true, false, true, true],
  '[cond(zero, 1 / zero, "safe"), ifNull(none, absent, 7)]': ['safe', 7],
  'switch(branches=[doc(case=n > 3, then="high"), doc(case=n > 2, then="middle")], default="low")': 'middle',
  'cond(if=n > 2 and zero == 0, then=1, else=2)': 1,
  '[literal("$n"), let(vars=doc(x=hub.lots), in=multiply("$$x", "$$x"))]': ['$n', 25],

  '[size(list), isArray(list), isArray(hub), arrayElemAt(list, -2)]': [4, true, false, 9],
  'concatArrays(reverseArray(list), range(0, 5, 2), range(2, 0, -1))': [3, 9, 10, 3, 0, 2, 4, 2, 1],
  '[slice(list, 2), slice(list, -1), slice(list, 1, 2), slice(list, -2, 2)]': [[3, 10], [3], [10, 9], [9, 3]],
  '[indexOfArray(list, 3), indexOfArray(list, 3, 1), indexOfArray(list, 3, 1, 3)]': [0, 3, -1],
  'map(input=list, in=multiply("$$this", 2))': [6, 20, 18, 6],
  'filter(input=list, cond=gt("$$this", 3), limit=1)': [10],
  'reduce(input=list, initialValue=100, in=subtract("$$value", "$$this"))': 75,
  'map(input=zip(inputs=[list, [zero]], useLongestLength=true, defaults=[7, 8]), in=sum("$$this"))': [3, 18, 17, 11],
  'sortArray(input=list, sortBy=-1)': [10, 9, 3, 3],
  'first(sortArray(input=rows, sortBy=doc(v=1)))': { k: 'a', v: 9 },
  '[allElementsTrue([[1, zero]]), anyElementTrue([[1, zero]]), allElementsTrue(list)]': [false, true, true],
  'concatArrays(setUnion(list, [1]), setIntersection(list, [9, 1]), setDifference(list, [10]))': [3, 10, 9, 1, 9, 3, 9],
  '[setIsSubset([3, 3], list), setIsSubset([4], list), setEquals(list, [9, 10, 3])]': [true, false, true],
  '[sum(list), avg(list), min(list), max(n, 3), median(list), last(list)]': [25, 6.25, 3, 3, 6, 3],

  '[mean(prices), last(prices), rows.size, toInt(zero = 0)]': [2, 3, 2, 1],
  '[autumn - spring > 1h, autumn - spring < 1h, (autumn - Date("2024-10-27")) / 1h]': [true, false, 1.5],
  '[hour(date=eve, timezone=none), dateTrunc(date=eve, unit="day", timezone=absent)]': [null, null],
  '[toDate("03/25/2024"), toDate("5.3.2024"), toDate("5 Mar 2024")]': ['2024-03-25', '2024-03-05', '2024-03-05'],
  'addToSet(list)': [3, 10, 9],
  'getField(field="lots", input=hub)': 5,
  'unsetField(field="name", input=setField(field="n", input=hub, value=n))': { lots: 5, n: 2.51 },
  'arrayToObject(rows)': { a: 9, b: 10 },
  'objectToArray(doc(a=n))': [{ k: 'a', v: 2.51 }],

  '[concat(toUpper(text), toLower(hub.name)), concat(text, none)]': ['ZÜRICH €5ttf', null],
  '[strLenCP(text), strLenBytes(text), strLenCP("😀"), strcasecmp(hub.name, "ttf")]': [9, 12, 1, 0],
  '[indexOfCP(text, "€"), indexOfBytes(text, "€"), indexOfCP(text, "Z", 1)]': [7, 8, -1],
  '[substrCP(text, 1, 2), substrBytes(text, 1, 2), substr(text, 8, -1)]': ['ür', 'ü', '€5'],
  'split(text, " ")': ['Zürich', '€5'],
  '[trim(input=" a "), ltrim(input="]a]", chars="]"), rtrim(input="a-^", chars="^-")]': ['a', 'a]', 'a'],
  'replaceOne(input=hub.name, find="T", replacement=literal("$&"))': '$&TF',
  'replaceAll(input="a.b.c", find=".", replacement="")': 'abc',
  'regexMatch(input=hub.name, regex="^t", options="i")': true,
  'regexFind(input=text, regex="€(.)")': { match: '€5', idx: 7, captures: ['5'] },
  'map(input=regexFindAll(input="aab", regex="^a|b"), in="$$this.idx")': [0, 2],

  '[toInt(-n), toLong("42"), toDouble("1e3"), toDecimal(true), toLong(eve)]': [-2, 42, 1000, 1, 1_704_065_400_000],
  '[toBool(zero), toBool(""), toBool(none), isNumber(n), isNumber("1")]': [false, true, null, true, false],
  '[toString(n), toString(spring)]': ['2.51', '2024-03-31T01:30:15.250Z'],
  '[convert(input="", to="double", onError=-1), convert(input=none, to="int", onNull=0)]': [-1, 0],
  '[type(n), type(zero), type(eve), type(absent), type(list)]': ['double', 'int', 'date', 'missing', 'array'],
  'toDate("2024-07-01T10:00:00")': '2024-07-01T10:00:00',
  '[toDate("2024-07-01T00:30:00+02:00"), toDate(86400000)]': ['2024-06-30T22:30:00', '1970-01-02'],

  '[year(eve), month(eve), dayOfMonth(eve), dayOfYear(eve), dayOfWeek(eve), week(eve)]': [2023, 12, 31, 365, 1, 53],
  [`[year(date=eve, ${BERLIN}), week(date=eve, ${BERLIN}), dayOfWeek(date=eve, ${BERLIN})]`]: [2024, 0, 2],
  [`[isoWeekYear(eve), isoWeek(eve), isoDayOfWeek(eve), isoWeek(date=eve, ${BERLIN})]`]: [2023, 52, 7, 1],
  [`[hour(date=spring, ${BERLIN}), minute(date=spring, timezone="+05:45")]`]: [3, 15],
  '[second(spring), millisecond(spring), week(Date("2024-01-07")), week(Date("2023-01-01"))]': [15, 250, 1, 1],
  [`dateTrunc(date=spring, unit="day", ${BERLIN})`]: '2024-03-30T23:00:00',
  [`dateTrunc(date=autumn, unit="month", ${BERLIN})`]: '2024-09-30T22:00:00',
  [`dateTrunc(date=autumn, unit="hour", ${BERLIN})`]: '2024-10-27T01:00:00',
  [`dateTrunc(date=eve, unit="quarter", ${BERLIN})`]: '2023-12-31T23:00:00',
  'dateTrunc(date=spring, unit="week", startOfWeek="mon")': '2024-03-25',
  'dateTrunc(date=spring, unit="minute", binSize=20)': '2024-03-31T01:20:00',
  'dateTrunc(date=Date("2018-11-04T15:00:00Z"), unit="day", timezone="America/Sao_Paulo")': '2018-11-04T03:00:00',
  'dateAdd(startDate=eve, unit="month", amount=2)': '2024-02-29T23:30:00',
  [`dateAdd(startDate=eve, unit="month", amount=3, ${BERLIN})`]: '2024-03-31T22:30:00',
  [`dateSubtract(startDate=autumn, unit="day", amount=1, ${BERLIN})`]: '2024-10-26T00:30:00',
  [`dateSubtract(startDate=autumn, unit="hour", amount=24, ${BERLIN})`]: '2024-10-26T01:30:00',
  'dateDiff(startDate=eve, endDate=spring, unit="month")': 3,
  [`dateDiff(startDate=eve, endDate=spring, unit="month", ${BERLIN})`]: 2,
  [`dateDiff(startDate=Date("2024-03-30T23:00:00Z"), endDate=spring, unit="hour", ${BERLIN})`]: 2,
  [`dateFromParts(year=2024, month=7, day=1, ${BERLIN})`]: '2024-06-30T22:00:00',
  'dateFromParts(year=2023, month=14, day=30, hour=-1)': '2024-02-29T23:00:00',
  'dateFromParts(isoWeekYear=2020, isoWeek=53, isoDayOfWeek=7)': '2021-01-03',
  [`dateToParts(date=eve, ${BERLIN})`]: {
    year: 2024,
    month: 1,
    day: 1,
    hour: 0,
    minute: 30,
    second: 0,
    millisecond: 0,
  },
  [`dateToString(date=spring, format="%d.%m.%Y %H:%M %z %j %u %%", ${BERLIN})`]: '31.03.2024 03:30 +0200 091 7 %',
  [`dateFromString(dateString="01/07/2024 00:30", format="%d/%m/%Y %H:%M", ${BERLIN})`]: '2024-06-30T22:30:00',
  'dateFromString(dateString="2024-02-30", onError="bad")': 'bad',
};

const GROUP = `[
  {x: 11, y: 1, span: 2h, o: {a: 1}}, {x: 9, y: 5, span: 90m, o: {a: 2, b: 3}}, {x: null, y: 0}, {x: 10, y: 6, span: 1D}
]`;

const ON_A_GROUP: Record<string, unknown> = {
  '[sum(x), avg(x), min(x), max(x), median(x), count(), count(x), {"$count": {}}]': [30, 10, 9, 11, 10, 4, 3, 4],
  '[stdDevSamp(x), stdDevPop(x)]': [1, near(Math.sqrt(2 / 3))],
  '[covarianceSamp(x, y), covariancePop(x, y)]': [-2, near(-4 / 3)],
  '[median(y), median(input=y, method="approximate")]': [3, 1],
  'percentile(input=x, p=[0, 0.34, 0.66, 1], method="approximate")': [9, 10, 10, 11],
  'percentile(input=x, p=[0.25], method="exact")': [9.5],
  '[min(span), max(span), sum(span) / 1h]': ['90m', '1D', 27.5],
  'sum(y = 5 ? x : 0)': 9,
  '[first(x), last(x)]': [11, 10],
  'concatArrays(push(x), addToSet(y > 0))': [11, 9, null, 10, true, false],
  'mergeObjects(o)': { a: 2, b: 3 },
  'concatArrays(firstN(input=y, n=2), lastN(input=y, n=1), maxN(input=x, n=2), minN(input=x, n=1))': [
    1, 5, 6, 11, 10, 9,
  ],
  '[top(sortBy=doc(y=-1), output=x), bottom(sortBy=doc(x=1), output=y)]': [10, 1],
  'concatArrays(topN(sortBy=doc(x=-1), output=y, n=2), bottomN(sortBy=doc(y=1), output=x, n=2))': [1, 6, 9, 10],
};

test.each(Object.entries(ON_A_RECORD))('%s', (expression, value) => {
  expect(aggregated(RECORD, `project v=${expression}`)).toEqual([{ v: value }]);
});

test.each(Object.entries(ON_A_GROUP))('in a group, %s', (expression, value) => {
  expect(aggregated(GROUP, `group v=${expression}`)).toEqual([{ v: value }]);
});

test('no operator is left out of the tables', () => {
  const text = Object.keys({ ...ON_A_RECORD, ...ON_A_GROUP }).join();
  expect([...OPERATORS.keys()].filter((name) => !new RegExp(`\\b${name}(\\(|":)`).test(text))).toEqual([]);
});

test.each([
  ['n / zero', 'divide cannot divide by zero'],
  ['sqrt(-n)', 'sqrt takes a number of 0 or more'],
  ['add(n, text)', 'add takes numbers, dates or durations'],
  ['toDate("25/03/2024")', 'is not a date'],
  ['sum(push(n))', 'push takes a list here'],
  ['sum(prices, prices)', 'sum takes numbers'],
  ['toInt("")', 'toInt takes a number'],
  ['toInt(3000000000)', 'fits 32 bits'],
  ['toDate("2024-02-30")', '2024-02-30'],
  ['avg([eve, spring])', 'avg takes numbers'],
  ['year("2024-01-01")', 'toDate reads one from a text'],
  ['substrBytes(text, 0, 2)', 'would cut a character in two'],
  ['dateTrunc(date=eve, unit="day", timeZone="CET")', 'Did you mean timezone'],
  ['dateTrunc(date=eve, unit="day", timezone="Europe/Berlim")', 'Europe/Berlim'],
  ['dateAdd(startDate=eve, unit="month", amount=1.5)', 'takes a whole number'],
  ['size(list, list)', 'size takes 1 argument, not 2'],
  ['{"$function": {body: "1"}}', 'no operator named function'],
])('%s is refused', (expression, words) => {
  expect(aggregated(RECORD, `project v=${expression}`)).toContain(words);
});

test('the manual lists each operator', () => {
  const page = readFileSync('docs/pipelines.md', 'utf8');
  expect([...OPERATORS.keys()].filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
