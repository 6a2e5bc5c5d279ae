import { allTraps } from '@odsl/runtime/library';
import { describe, expect, test } from 'vitest';
import { PROBLEM_KINDS } from '../../scripts/problem-kinds.js';
import { diagnosticsOf } from '../support/checking.js';
import { folderWith, odsl } from '../support/command.js';
import { casesOf, examplesOf, filesIn } from '../support/corpus.js';
import { execute, executeWithWarnings } from '../support/execute.js';
import { expectAsCommented } from '../support/expectations.js';

const warningsOf = (script: string) => diagnosticsOf(script).filter(({ severity }) => severity !== 'hint');
const places = (found: { code: number; line: number }[]) => found.map(({ code, line }) => `${line}: ${code}`).sort();

const manual = examplesOf(filesIn('docs', 'traps.md')[0].text);
// The checker reports 8006 under the code of any other unknown property.
const cases = [
  ...filesIn('test/traps', '.odsl').flatMap(({ text }) => casesOf(text)),
  ...manual.map((script, at) => ({
    name: `example ${at} of the manual${/8006|8116/.test(script) ? ', run only' : ''}`,
    script,
  })),
];

describe.each(cases)('$name', ({ name, script }) => {
  const { warnings, output } = executeWithWarnings(script);

  test('warns as commented, and prints the same with no warnings', () => {
    expectAsCommented(script, {}, true);
    expect(executeWithWarnings(script, { warnings: 'off' })).toEqual({ output, warnings: [] });
  });

  test('stops a strict run at its first warning, unless a comment accepts it', () => {
    expect(execute(script, { warnings: 'strict' }).error).toEqual(warnings[0]);
    const accepted = script.replace(/\/\/ warning (\d+).*/g, '// odsl-ignore $1');
    expect(execute(accepted, { warnings: 'strict' })).toEqual({ output });
  });

  if (name.endsWith('run only')) return;
  test('is found by the checker, and each quick fix mends it', () => {
    const found = warningsOf(script);
    expect(places(found)).toEqual(places(warnings));
    for (const mended of found.flatMap(({ fixed }) => fixed)) {
      const after = executeWithWarnings(mended);
      expect([after.error, after.warnings.length, warningsOf(mended).length], mended).toEqual([
        undefined,
        found.length - 1,
        found.length - 1,
      ]);
    }
  });
});

test.each([...new Set(allTraps().map(({ kind }) => kind))])(
  'the example of $code warns in a run and in a check',
  ({ code, example }) => {
    expect([executeWithWarnings(example!).warnings, warningsOf(example!)]).toMatchObject([[{ code }], [{ code }]]);
  },
);

test('the manual has an example of each trap that one run can show', () => {
  const codes = PROBLEM_KINDS.map(({ code }) => code).filter((code) => code >= 8100 && code < 8120 && code !== 8113);
  expect(codes.filter((code) => !manual.some((script) => script.includes(`// warning ${code}`)))).toEqual([]);
});

describe('on the command line', () => {
  const script =
    'ts = TimeSeries("HOURLY")\nts.timezone = "Europe/Berlin"\nfor row in ${csv:"p.csv"}\n  ts.add(row.time, row.price)\nnext\nsave {id: "A", B: ts}\nprint ts.size';
  const files = { 'a.odsl': script, 'p.csv': 'time,price\n2024-07-01 12:00,60\n2024-07-01 13:00,61\n' };
  const once = (severity: string) =>
    expect.stringMatching(new RegExp(`^a.odsl:4:10: ${severity}: \\[8102\\][^[]*"timezone=Europe/Berlin"[^[]*$`));

  test('a run warns once for a whole loop, on standard error', () => {
    expect(odsl(['run', 'a.odsl'], { cwd: folderWith(files) })).toEqual({
      status: 0,
      stdout: '2\n',
      stderr: once('warning'),
    });
    expect(odsl(['run', 'a.odsl', '--no-warnings'], { cwd: folderWith(files) })).toEqual({
      status: 0,
      stdout: '2\n',
      stderr: '',
    });
  });

  test('a strict run stops there, even under on error ignore, and saves nothing', () => {
    const cwd = folderWith({ ...files, 'a.odsl': `on error ignore\n${script}` });
    expect(odsl(['run', 'a.odsl', '--strict'], { cwd })).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^a.odsl:5:10: error: \[8102\]/),
    });
    expect(odsl(['ls'], { cwd }).stdout).toBe('Nothing is saved.\n');
  });

  test('a check finds it in the file, and fails only if it is strict', () => {
    const cwd = folderWith(files);
    expect(odsl(['check', 'a.odsl'], { cwd })).toMatchObject({ status: 0, stdout: once('warning') });
    expect(odsl(['check', 'a.odsl', '--strict'], { cwd })).toMatchObject({ status: 1, stdout: once('error') });
    expect(odsl(['check', 'a.odsl', '--no-warnings'], { cwd })).toMatchObject({
      status: 0,
      stdout: 'No errors in 1 file.\n',
    });
    expect(odsl(['check', 'a.odsl', '--strict', '--no-warnings'], { cwd }).status).toBe(2);
  });

  test("the quick fix gives the file's reader the zone", () => {
    const [{ fixed }] = diagnosticsOf(script, { data: files });
    const cwd = folderWith({ ...files, 'a.odsl': `${fixed[0]}\nprint ts.start` });
    expect(odsl(['run', 'a.odsl'], { cwd })).toEqual({ status: 0, stdout: '2\n2024-07-01T10:00:00\n', stderr: '' });
  });

  test('the REPL warns for each line that is entered', () => {
    const input = 'print "2024-01-05" + 1D\n'.repeat(2);
    expect(odsl(['repl'], { input }).stderr.match(/<repl>:\d:7: warning: \[8109\]/g)).toHaveLength(2);
    expect(odsl(['repl', '--no-warnings'], { input }).stderr).toBe('');
  });

  test('--portable adds its own warnings', () => {
    const input = 'print round(1.5)';
    expect(odsl(['check', '-', '--portable'], { input }).stdout).toMatch(/1:7: warning: \[8120\]/);
    expect(odsl(['check', '-'], { input }).stdout).toBe('No errors in 1 file.\n');
  });
});
