import { FUNCTION_GROUPS, MEMBERS, SERVICES } from '@odsl/runtime/library';
import { storeAt } from '@odsl/store';
import { describe, expect, test } from 'vitest';
import { diagnosticsOf, errorsOf, expectDiagnosticsAsCommented } from '../support/checking.js';
import { folderWith, odsl } from '../support/command.js';
import { casesOf, examplesOf, filesIn } from '../support/corpus.js';
import { execute } from '../support/execute.js';

describe.each(filesIn('test/checker', '.odsl'))('$path', ({ text }) => {
  test.each(casesOf(text))('$name', ({ script }) => expectDiagnosticsAsCommented(script));
});

test('no error is found in a script of the tests or the docs, except where it fails', () => {
  const declared = [
    ...FUNCTION_GROUPS.flatMap((group) => group.functions),
    ...Object.values(MEMBERS).flatMap((each) => [...each.properties, ...each.methods]),
    ...SERVICES.values(),
  ];
  const scripts = [
    ...filesIn('test/scripts', '.odsl').flatMap(({ text }) => casesOf(text).map(({ script }) => script)),
    ...filesIn('docs', '.md').flatMap(({ text }) => examplesOf(text)),
    ...[...filesIn('examples', '.odsl'), ...filesIn('test/fixtures', '1.odsl')].map(({ text }) => text),
    ...declared.map(({ example }) => example[0]),
  ];
  const alarms = scripts.flatMap((script) => {
    const errors = errorsOf(script);
    const failure = errors.length > 0 ? execute(script).error : undefined;
    // A function may well fail where its caller ignores errors.
    const isMeant = /on error ignore/.test(script) && /^function/m.test(script);
    return errors.filter(({ code }) => code !== failure?.code && !isMeant).map((error) => ({ script, error }));
  });
  expect(scripts.length).toBeGreaterThan(500);
  expect(alarms).toEqual([]);
});

describe('quick fixes', () => {
  const fixed = (text: string) => diagnosticsOf(text).flatMap((each) => (each.severity === 'hint' ? [] : each.fixed));
  test.each([
    [
      'TimeSeries("BUSINESS").add(Date("2024-01-06"), 1)',
      ['TimeSeries("BUSINESS").add(Date("2024-01-05"), 1)', 'TimeSeries("BUSINESS").add(Date("2024-01-08"), 1)'],
    ],
    ['total = 1\nprint totl', ['total = 1\nprint total']],
    ['z = "Europe/Londn"\nprint Date().inTimezone(z)', []],
    ['cal = "BUSNESS"\nprint TimeSeries(cal)', []],
    ['print Date("2024-01-01T00:00[Europe/Pariss]")', ['print Date("2024-01-01T00:00[Europe/Paris]")']],
    ['Date().inTimezone("Amsterdam")', ['Date().inTimezone("Europe/Amsterdam")']],
    ['print ${date:"BUSINESS/yesterdy"}', ['print ${date:"BUSINESS/yesterday"}']],
    ['print ${date:"BUSNESS/yesterday"}', ['print ${date:"BUSINESS/yesterday"}']],
    ['print ${data:"A:B"} for "betwen(T-1Y,T)"', ['print ${data:"A:B"} for "between(T-1Y,T)"']],
    ['print ${data:"A:B"} for "from(2024,Europe/Londn)"', ['print ${data:"A:B"} for "from(2024,Europe/London)"']],
    ['print ${data:"A:B"} for lst(3)', ['print ${data:"A:B"} for last(3)']],
    ['print stddev([1])', ['print stdev([1])']],
    ['Date().inTimezone("Europe/Amsterdm")', ['Date().inTimezone("Europe/Amsterdam")']],
    ['BusinessCalendar().addRule("Good Fridy")', ['BusinessCalendar().addRule("Good Friday")']],
    ["create_lens l 'sqr(a)'", ["create_lens l 'sqrt(a)'"]],
    [
      'if true\r\n  print 1\r\nelse\r\n  print 2\r\n\r\nprint 3',
      ['if true\r\n  print 1\r\nelse\r\n  print 2\r\nend\r\n\r\nprint 3'],
    ],
    ['for i = 1 to 2\n  print i\nend', ['for i = 1 to 2\n  print i\nnext']],
    ['pritn 1', ['print 1']],
    ['print “a”', ['print "a"']],
  ])('%s', (text, results) => expect(fixed(text)).toEqual(results));
});

describe('with a store', () => {
  const store = storeAt(':memory:');
  execute(
    'desk = BusinessCalendar().addRule("Every Monday")\nsave desk\nsave {id: "A", B: TimeSeries("BUSINESS")}\ncreate_lens x "y"',
    { store },
  );
  const lines = (text: string) => errorsOf(text, { store }).map(({ line }) => line);

  test('stored series, calendars and lenses are known', () => {
    const script =
      '${data:"A:B"}.add("2024-01-06", 1)\n${object:"A"}.B.add("2024-01-06", 1)\nTimeSeries("desk").add("2024-01-08", 1)\ncreate_lens y "x"';
    expect(lines(script)).toEqual([1, 2, 3, 4]);
  });

  test.each(['use other', 'save {id: "A", B: TimeSeries("DAILY")} replace', 'delete ${object:"A"}'])(
    'but not after %s',
    (change) => {
      expect(lines(`${change}\n\${data:"A:B"}.add("2024-01-06", 1)`)).toEqual([]);
    },
  );

  test('ids, members, fields, tags and lenses that are near stored ones are warned of', () => {
    const script =
      '${data:"A:b"}\nprint ${object:"A"}.C\nfind ${object} where colour = 1\n${data:"A:B":EOD}\n${schedule:"x"}\n${data:"Other:Thing"}';
    expect(diagnosticsOf(script, { store }).map(({ line, severity }) => `${line} ${severity}`)).toEqual(
      [1, 2, 3, 4, 5].map((line) => `${line} warning`),
    );
  });

  test('only its catalogue is read', () => {
    const used = new Set<string | symbol>();
    const watched = {
      ...store,
      read: (environment, work) =>
        store.read(environment, (view) => work(new Proxy(view, { get: (_, name) => (used.add(name), view[name]) }))),
    };
    diagnosticsOf(
      'print SmartTimeSeries("A:B", "BASE").values\nprint mean(${data:"A:B"})\nprint Lens("l", "", "x").apply()\nat x 1',
      { store: watched as typeof store },
    );
    expect([...used].filter((name) => name !== 'environment')).toEqual(['catalogue']);
  });
});

test('imports are followed, and one that is not found leaves unknown functions alone', () => {
  const files = {
    lib: 'import ${script:"deep"}\nfunction weekdays()\n  return TimeSeries(name())\nend',
    deep: 'function name()\n  return "BUSINESS"\nend',
  };
  const found = (text: string) =>
    diagnosticsOf(text, { files }).map(({ severity, code, line }) => `${line} ${severity} ${code}`);
  expect(found('import ${script:"lib"}\nweekdays().add("2024-01-06", 1)\nweekday()')).toEqual([
    '2 error 9001',
    '3 error 2002',
  ]);
  expect(found('import ${script:"elsewhere"}\nweekday()')).toEqual(['1 hint 4001']);
});

test('odsl check gives each severity, fails only on an error, and makes no store', () => {
  const cwd = folderWith({ 'a.odsl': 'x = TimeSeries("DAILY") + TimeSeries("MONTHLY")\nsave {id: "A"}' });
  const { status, stdout } = odsl(['check', '.'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /a.odsl:1:1: hint: \[8003\][^]*a.odsl:1:5: warning: \[8001\][^]*No errors, 1 warning, 1 hint in 1 file/,
  );
  expect(odsl(['ls'], { cwd }).stdout).toBe('Nothing is saved.\n');
});

test('a saved script is trusted only if the script that imports it cannot save another', () => {
  const store = storeAt(':memory:');
  const saving = (text: string) => `tools = Script()\ntools.script = "${text}"\nsave tools\n`;
  const calling = 'import ${script:"tools"}\nprint vat(2)';
  execute(saving('function vat()\nend'), { store });
  expect(errorsOf(calling, { store })).toMatchObject([{ underlined: 'vat(2)' }]);
  expect(errorsOf(saving('function vat(x)\nreturn x\nend') + calling, { store })).toEqual([]);
  expect(errorsOf(`if true\nuse other\nend\n${calling}`, { store })).toEqual([]);
});
