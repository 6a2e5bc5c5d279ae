import { expect, onTestFinished, test, vi } from 'vitest';
import { OdslParser } from '../../packages/syntax/src/parser.js';
import { folderWith, odsl, succeeded } from '../support/command.js';
import { execute } from '../support/execute.js';

/** Each runs in a small heap. */
const run = (input: string, { megabytes = 512, cwd = folderWith() } = {}) =>
  odsl(['run', '-'], { input, cwd, env: { NODE_OPTIONS: `--max-old-space-size=${megabytes}` } });

const refused = (code: number, stdout = '') => ({
  status: 1,
  stdout,
  stderr: expect.stringMatching(`^<stdin>:\\d+:\\d+: error: \\[${code}\\]`),
});

const nested = (open: string, close: string, levels: number) => `${open.repeat(levels)}1${close.repeat(levels)}`;

test.each([
  ['brackets', (n) => `print ${nested('abs(-', ')', n)}`, 100, '[1021]'],
  ['blocks', (n) => nested('if true\n', '\nend', n).replace('\n1', '\nprint 1'), 100, '[1021]'],
  ['operators', (n) => `print 1${' * 1'.repeat(n)}`, 1000, '[1022]'],
  ['signs', (n) => `print ${'- '.repeat(n)}1`, 1000, '[1022]'],
  ['choices', (n) => `print ${'false ? 0 : '.repeat(n)}1`, 1000, '[1022]'],
  [
    'calls',
    (n) => `function f(n)\nif n > 1\nreturn 1 * (0 + f(n - 1))\nend\nreturn 1\nend\nprint f(${n})`,
    1000,
    '[6001]',
  ],
  ['bytes', (n) => 'print 1 //'.padEnd(n, '.'), 5 * 2 ** 20, '[1020]'],
])('%s: the limit runs, and one more is refused', (_, script, limit, code) => {
  expect(run(script(limit))).toEqual(succeeded('1\n'));
  const { status, stderr } = run(script(limit + 1));
  expect([status, stderr]).toEqual([1, expect.stringContaining(code)]);
  expect(stderr.length).toBeLessThan(1500);
});

test('odsl check takes the same depth', () => {
  expect(odsl(['check', '--format', 'json', '-'], { input: `print ${nested('{a: !', '}', 100)}` })).toEqual(
    succeeded('[]\n'),
  );
});

test('a value that nests too deeply to print is an error of the script', () => {
  const { status, stderr } = run('x = []\nfor i = 1 to 100000\nx = [x]\nnext\ny = json(x)');
  expect([status, stderr]).toEqual([1, expect.stringContaining('<stdin>:5:5: error: [6001]')]);
});

test('a recursion that runs out of stack while parsing a string is the same error as any other', () => {
  const original = OdslParser.prototype.parse;
  const parse = vi.spyOn(OdslParser.prototype, 'parse');
  onTestFinished(() => parse.mockRestore());
  parse.mockImplementation(function (text, options) {
    if (options?.rule === 'Expression') throw new RangeError('Maximum call stack size exceeded');
    return original.call(this, text, options);
  });
  expect(execute('evaluate("1 + 1")').error?.code).toBe(6001);
});

test('a series takes 100 million points, and no more', () => {
  const script =
    'x = TimeSeries("2000-01-01", "#PT1M", 1).add(Date("2000-01-01") + 99999999 * 1m, 1)\nprint x.size\nx.addValue(1)';
  expect(run(script)).toEqual(refused(6002, '100000000\n'));
});

test('a date that is thousands of years off is refused before any memory is taken', () => {
  const script = `ts = TimeSeries("2024-01-01T00:00Z", IntradayCalendar(1s, "BUSINESS", [], "Europe/Paris"), 1)
    ts.add("9024-01-01T00:00Z", 2)`;
  expect(run(script)).toEqual(refused(6002));
});

test('a list takes 10 million items, and no more', () => {
  expect(run('x = []\nfor i = 1 to 1e7\nx.add(i)\nnext\nprint x.size\nx.add(0)')).toEqual(refused(6003, '10000000\n'));
});

test('a text that keeps doubling is refused', () => {
  expect(run('x = "ab"\nfor i = 1 to 40\nx = x + x\nnext')).toEqual(refused(6003));
});

test('a regular expression that would backtrack for ever gives its answer', () => {
  const text = `"${'a'.repeat(50_000)}!"`;
  expect(run(`print ${text} matches "(a+)+$"\nprint ${text} like "%a%a%a%a%a%a%a%a%b"`)).toEqual(
    succeeded('false\nfalse\n'),
  );
});

const repeated = (make: (at: number) => string) => Array.from({ length: 500_000 }, (_, at) => make(at));

test.each([
  ['objects', 'x = []\nfor i = 1 to 1e7\nx.add({a: [i]})\nnext', ''],
  ['objects, with errors ignored', 'on error ignore\nx = []\nfor i = 1 to 1e7\nx.add({a: [i]})\nnext', ''],
  ['texts', 'x = []\nfor i = 1 to 1e7\nx.add(upper("a fairly long text, which is number " + i))\nnext', ''],
  ['a recursion', 'function f(n)\nreturn n == 0 ? 1 : [f(n - 1), f(n - 1)]\nend\nx = f(30)', ''],
  ['CSV', 'x = ${csv:"data"}', `a,b,c\n${repeated((at) => `x${at},y${at},z${at}\n`.repeat(2)).join('')}`],
  ['JSON', 'x = ${json:"data"}', `[${repeated((at) => `{"a":[${at}]}`)}]`],
  ['XML', 'x = ${xml:"data"}', `<r>${repeated((at) => `<p a="${at}"/>`).join('')}</r>`],
])('a heap that fills with %s gives an error, not a crash', (_, script, data) => {
  expect(run(script, { megabytes: 128, cwd: folderWith({ data }) })).toEqual(refused(6004));
});

test('garbage does not count as a full heap', () => {
  const script = 'for round = 1 to 20\nx = []\nfor i = 1 to 100000\nx.add({a: i})\nnext\nnext\nprint x.size';
  expect(run(script, { megabytes: 128 })).toEqual(succeeded('100000\n'));
});
