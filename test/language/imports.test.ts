import { expect, test } from 'vitest';
import { folderWith, odsl, succeeded } from '../support/command.js';

const FILES = {
  'jobs/spreads.odsl':
    'import ${script:"lib/units"}\nprint "not run"\nfunction spark(power)\n  return power - toMwh(10)\nend',
  'jobs/lib/units.odsl':
    'import ${script:"../spreads"}\nfunction toMwh(x)\n  return x * 2\nend\nfunction fail()\n  throw "no"\nend',
};

function run(script: string, cwd = folderWith(FILES)) {
  return odsl(['run', 'jobs/main.odsl', '--store', `${cwd}/store`], {
    cwd: folderWith({ ...FILES, 'jobs/main.odsl': script }),
  });
}

test('an import brings the functions of a file beside the script, and of what that imports, and runs nothing', () => {
  expect(run('import ${script:"spreads"}\nprint spark(50) + " " + toMwh(1)')).toEqual(succeeded('30 2\n'));
});

test("the script's own function wins", () => {
  expect(run('import ${script:"spreads"}\nprint spark(1)\nfunction spark(x)\n  return 0\nend')).toEqual(
    succeeded('0\n'),
  );
});

test('an error in an imported function has its own file and line', () => {
  expect(run('import ${script:"spreads"}\nfail()').stderr).toMatch(
    /^jobs\/lib\/units.odsl:6:9: .*\[5000\][^]*called from jobs\/main.odsl:2:1/,
  );
});

test('a script that is nowhere is an error that names both places', () => {
  expect(run('import ${script:"spraeds"}').stderr).toMatch(
    /no script "spraeds" in the environment production, and no file spraeds.odsl/,
  );
});

test('a saved script serves anywhere, by version too, and in smart expressions', () => {
  const cwd = folderWith({ 'scale.odsl': 'function grow(x)\n  return x * 2\nend' });
  const saving = `import \${script:"scale"}
    save {id: "A", X: TimeSeries("2024-01-01", "DAILY", 5), S: SmartTimeSeries("A:X", "grow(BASE)")}
    print \${data:"A:S"}[0].value
    tool = \${script:"scale"}
    save tool
    tool.script = replace(tool.script, "2", "3")
    save tool`;
  expect(odsl(['run', '-', '--store', 'store'], { cwd, input: saving })).toEqual(succeeded('10\n'));
  expect(run('import ${script:"scale":1}\nprint grow(1) + " " + ${data:"A:S"}[0]', cwd)).toEqual(succeeded('2 15\n'));
});

test("a smart expression's script cannot write", () => {
  const script = `tools = Script()
    tools.script = 'function f(x)\nsave {id: "B"}\nreturn x\nend'
    save tools
    smart = SmartTimeSeries(TimeSeries("DAILY"), "f(BASE)")
    smart.script = "tools"
    smart.build()`;
  expect(run(script).stderr).toContain('[4005] The store cannot be changed from here');
});

test('with the source file/, a name means only a file', () => {
  const cwd = folderWith({
    'tools.odsl': 'function vat(x)\nreturn x * 2\nend',
    'p.csv': 'day,price\n2024-01-01,4',
    'main.odsl': [
      'file = "p.csv"',
      'import ${script:file/"tools.odsl"}',
      'print vat(${csv:file/file}[0].price) + " " + ${script:file/"tools"}.id',
      'saved = Script()\nsaved.script = ""\nsave saved',
      'import ${script:file/"saved"}',
    ].join('\n'),
  });
  const { stdout, stderr } = odsl(['run', 'main.odsl'], { cwd });
  expect(stdout).toBe('8 tools\n');
  expect(stderr).toContain('There is no script file "saved"');
  expect(odsl(['check', 'main.odsl'], { cwd }).status).toBe(0);
});
