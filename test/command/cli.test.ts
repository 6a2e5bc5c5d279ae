import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { folderWith, ODSL, odsl, succeeded } from '../support/command.js';
import { odslInProcess } from '../support/in-process.js';

const run = (input: string | Uint8Array, ...flags: string[]) => odslInProcess(['run', '-', ...flags], { input });

describe('odsl run', () => {
  test('prints an error with its place, the source, the reason and the calls', () => {
    const script = [
      'function put(day)',
      '\tTimeSeries("BUSINESS").add(day, 21.5)',
      'end',
      'function load()',
      '    put("2021-01-02")',
      'end',
      'print "start"',
      'load()',
    ];
    expect(odsl(['run', 'prices.odsl'], { cwd: folderWith({ 'prices.odsl': script.join('\n') }) })).toEqual({
      status: 1,
      stdout: 'start\n',
      stderr: `prices.odsl:2:29: error: [9001] Index: 2021-01-02 does not align with calendar: BUSINESS
  2 |     TimeSeries("BUSINESS").add(day, 21.5)
    |                                ^^^
  2021-01-02 is a Saturday. The nearest business days are 2021-01-01 and 2021-01-04.
  in put, called from prices.odsl:5:5
  in load, called from prices.odsl:8:1
`,
    });
  });

  test('runs nothing of a script with a syntax error', () => {
    expect(run('print 1\nx = )')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('<stdin>:2:5'),
    });
  });

  test('sends warnings to standard error, and other logs to standard output', () => {
    expect(run('log info "a"\nlog warn "b"')).toEqual({ status: 0, stdout: 'INFO a\n', stderr: 'WARN b\n' });
  });

  test('fixes the clock with --now', () => {
    expect(run('print TimeStamp()', '--now', '2024-07-08T18:00+02:00')).toEqual(succeeded('2024-07-08T16:00:00\n'));
  });

  test("does not depend on the machine's zone or locale", () => {
    const input = 'print format(Date("2024-03-01T23:30"), "EEE d MMM HH") + " " + 1234.5 + " " + upper("i")';
    const env = { TZ: 'Asia/Tokyo', LC_ALL: 'tr_TR.UTF-8' };
    expect(odsl(['run', '-'], { input, env })).toEqual(succeeded('Fri 1 Mar 23 1234.500000 I\n'));
  });

  test('loads the libraries that are bundled apart', () => {
    const input = `print Date("2024-07-01[Europe/Paris]")
      print "ab" matches "a."
      print simpleRegression(TimeSeries("2024-01-01", "DAILY", [0, 2, 1])).significance`;
    // With one degree of freedom, p = 1 - 2 atan(t) / pi, and t is 1 / sqrt(3).
    expect(odsl(['run', '-'], { input })).toEqual(succeeded('2024-06-30T22:00:00\ntrue\n0.666667\n'));
  });

  test("keeps a script's control characters off the terminal", () => {
    expect(run('throw "\x1b[2J"').stderr).not.toContain('\x1b');
  });

  test.runIf(process.platform === 'linux')('colours errors on a terminal, unless NO_COLOR is set', () => {
    const cwd = folderWith({ 'a.odsl': 'print x' });
    const onTerminal = (NO_COLOR: string) =>
      spawnSync('script', ['-qec', `"${process.execPath}" "${ODSL}" run a.odsl`, '/dev/null'], {
        cwd,
        env: { ...process.env, NO_COLOR, TERM: 'xterm' },
        encoding: 'utf8',
      }).stdout;
    expect(onTerminal('')).toContain('\x1b[1;31merror:');
    expect(onTerminal('1')).toContain(' error: [2001]');
  });

  test.each([
    ['a closed pipe', (child) => child.stdout.destroy(), [0, null]],
    ['Ctrl-C', (child) => child.kill('SIGINT'), [null, 'SIGINT']],
  ])('ends quietly on %s', async (_, interrupt, ending) => {
    const child = spawn(process.execPath, [ODSL, 'run', '-']);
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    child.stdin.end('on error ignore\nfor i = 1 to 1e15\n  print i\nnext');
    await once(child.stdout, 'data');
    interrupt(child);
    expect(await once(child, 'close')).toEqual(ending);
    expect(stderr).toBe('');
  });
});

describe('--region', () => {
  const script = `print "outside"
//#region First one
print twice(1)
//#region inner
print "inner"
//#endregion
//#endregion
//#region
print "unnamed"
//#endregion
function twice(x)
  //#region body
  return 2 * x
  //#endregion
end`;

  test.each([
    ['First one', '2\ninner\n'],
    ['inner', 'inner\n'],
    ['3', 'unnamed\n'],
  ])('runs %s alone, with the functions of the whole file', (name, output) => {
    expect(run(script, '--region', name)).toEqual(succeeded(output));
  });

  test.each([
    ['iner', 'Did you mean inner?'],
    ['body', 'inside a block'],
  ])('refuses %s', (name, words) => {
    expect(run(script, '--region', name)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(words) });
  });
});

describe('however a script was saved', () => {
  const text = 'x = "€ é"\nif x\n\tprint x + `1\n2`\nend\n';
  const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16 LE', utf16],
    ['UTF-16 BE', Buffer.from(utf16).swap16()],
    ['Windows-1252', Buffer.from(text.replace('€', '\x80'), 'latin1')],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['no-break spaces', Buffer.from(text.replace('x = ', 'x\u00A0=\u00A0'))],
  ])('%s reads alike', (_, bytes) => {
    expect(run(bytes)).toEqual(succeeded('€ é1\n2\n'));
  });

  test('curly quotes in Windows-1252 are named', () => {
    expect(run(Buffer.from('print \x93a\x94', 'latin1')).stderr).toContain('curly quote “');
  });
});

describe('odsl check', () => {
  const files = { 'good.odsl': 'throw 1', 'sub/bad.odsl': 'x = 1\r\ny = "😀" +* 2', 'sub/other.txt': ')' };

  test('gives problems as JSON, counted from 1', () => {
    const { status, stdout } = odsl(['check', '--format', 'json', '.'], { cwd: folderWith(files) });
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual([
      {
        file: expect.stringMatching(/^sub.bad\.odsl$/),
        line: 2,
        column: 11,
        endLine: 2,
        endColumn: 12,
        severity: 'error',
        code: 1001,
        message: expect.stringContaining('found `*`'),
      },
    ]);
  });

  test('runs nothing', () => {
    expect(odsl(['check', 'good.odsl'], { cwd: folderWith(files) })).toEqual(succeeded('No errors in 1 file.\n'));
  });
});

describe('usage', () => {
  test('--version and --help', () => {
    expect(odsl(['--version'])).toEqual(succeeded(`${manifest.version}\n`));
    expect(odsl(['run', '--help'])).toEqual(succeeded(expect.stringContaining('--region <name>')));
  });

  test.each([
    [['rnu'], 'Did you mean run?'],
    [['run'], 'missing required argument'],
    [['run', 'a.odsl', 'b.odsl'], 'too many arguments'],
    [['run', 'prices'], 'Did you mean prices.odsl?'],
    [['run', '.'], 'is a folder'],
    [['run', 'prices.odsl', '--now', 'soon'], '--now: "soon" is not a date'],
    [['check', '--format', 'xml', 'prices.odsl'], 'text, json'],
    [['check', 'absent'], 'no file absent'],
  ])('%j exits with 2', (args, words) => {
    const cwd = folderWith({ 'prices.odsl': 'print 1' });
    expect(odsl(args, { cwd })).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(words) });
  });
});

test('a series that is asked for its length warns, and still gives null', () => {
  const input = 's = TimeSeries("DAILY")\nprint s.length\nprint s.length == null';
  expect(odsl(['run', '-'], { input })).toMatchObject({
    status: 0,
    stdout: 'null\ntrue\n',
    stderr: expect.stringMatching(/^[^[]*\[8006\][^[]*x\.size\.\n$/),
  });
});

test('a mask on a country calendar can be plotted', () => {
  const input = 'm = TimeSeries("2025-10-02", CountryCalendar("DE"), [1, -1]) > 0\nplot(m)';
  expect(odsl(['run', '-'], { input })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2025-10-06'),
    stderr: '',
  });
});
