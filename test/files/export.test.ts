import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, odsl as built, ODSL, succeeded } from '../support/command.js';
import { stored } from '../support/exporting.js';
import { odslInProcess } from '../support/in-process.js';
import { lines } from '../support/tables.js';

test('several ids are one table, with a date at the start of its local day', () => {
  expect(
    stored().odsl('export P:hours P:days --timezone Europe/Berlin --range 2024-10-27').stdout.split('\n', 4),
  ).toEqual([
    'time,P:hours,P:hours.status.quality,P:days',
    '2024-10-27T02:00:00+02:00,,,',
    '2024-10-27T02:00:00+01:00,-1e-300,,',
    '2024-10-27T03:00:00+01:00,4,FAILED,',
  ]);
  expect(stored().odsl('export P').stdout.split('\n', 2)).toEqual([
    'time,days,hours,hours.status.quality',
    '2024-10-24T22:00:00Z,7,,',
  ]);
});

test('an object says what its table leaves out', () => {
  expect(stored().odsl('export O').stderr).toContain('leaves out curve');
});

test('period codes need no apostrophe, and a name is never a formula', () => {
  const { odsl } = stored();
  expect(odsl('export O:curve').stdout).toContain(',2024M11,');
  odsl('import - --to N --by k', lines('d,k,v', '2024-01-01,=cmd,1', '2024-01-01,2024M11,2'));
  expect(odsl('export N').stdout).toBe(lines("time,2024M11,'=cmd", '2024-01-01,2,1'));
});

describe.each(['parquet', 'json'])('%s comes back whole', (format) => {
  const withoutHistory = (json: string) => json.replace(/"_(id|version|timestamp)":("[^"]*"|\d+),/g, '');
  test.each([
    'P:hours',
    'P:days',
    'P',
    'O:text',
    'O:mixed',
    'O:flags',
    'O:sparse',
    'O:curve',
    ...(format === 'json' ? ['O'] : ['s']),
  ])('%s', (id) => {
    const { odsl } = stored();
    expect(odsl(`export ${id} --output out.${format}`)).toEqual(succeeded(''));
    expect(odsl(`import out.${format} --to ${id} --store other`).stderr).toBe('');
    expect(withoutHistory(odsl(`export ${id} --format json --store other`).stdout)).toBe(
      withoutHistory(odsl(`export ${id} --format json`).stdout),
    );
  });
});

test.each(['P:hours', 'P:days', 'O:text', 'O:curve', 's'])('a workbook of %s gives the same times and values', (id) => {
  const { odsl } = stored();
  odsl(`export ${id} --output out.xlsx`);
  expect(odsl(`import out.xlsx --to ${id} --store other`).stderr).toBe('');
  expect(odsl(`export ${id} --store other`).stdout).toBe(odsl(`export ${id}`).stdout);
});

test('several sets of curves come back under their names', () => {
  const { odsl } = stored();
  odsl(
    'import - --to G --tenor c --by hub --calendar #REOMB',
    lines('d,hub,c,v', '2024-10-14,N,Nov-24,1', '2024-10-14,S,Nov-24,2'),
  );
  odsl('export G --output g.parquet');
  odsl('import g.parquet --to H');
  expect(odsl('export H').stdout).toMatch(/^curve,.*\nN,2024-10-14,M01,1,.*\nS,2024-10-14,M01,2,/);
});

test('a failed export leaves the old file, and no other', () => {
  const cwd = folderWith({
    'out.xlsx': 'old',
    'out.csv': 'old',
    'a.csv': lines('d,v', '1900-01-01 00:00,1', '2024-01-01 00:00,2'),
  });
  odslInProcess(['import', 'a.csv', '--to', 'A:B', '--calendar', 'HOURLY'], { cwd });
  expect(odslInProcess(['export', 'A:B', '--output', 'out.xlsx'], { cwd }).stderr).toMatch(/4035.*limit is 1,048,575/);
  // The limit on a file's size stands for a full disk.
  const full = execFileSync(
    'sh',
    ['-c', 'ulimit -f 2000; "$0" "$1" export A:B --output out.csv 2>&1; true', process.execPath, ODSL],
    { cwd, encoding: 'utf8' },
  );
  expect(full).toContain('out.csv cannot be written');
  expect(readdirSync(cwd).sort()).toEqual(['.odsl', 'a.csv', 'out.csv', 'out.xlsx']);
  expect(['out.csv', 'out.xlsx'].map((name) => readFileSync(join(cwd, name), 'utf8'))).toEqual(['old', 'old']);
});

describe('in a script', () => {
  const files = { 'in/p.csv': lines('day,hub,price', '2024-06-11,N,1', '2024-06-11,S,2'), 'in/a.odsl': '' };
  const run = (script: string, command = 'run') => {
    const cwd = folderWith({ ...files, 'in/a.odsl': script });
    return { ...(command === 'run' ? odslInProcess : built)([command, 'in/a.odsl'], { cwd }), cwd };
  };

  test('files are beside the script, columns are named for their variables, and no store is made', () => {
    const { cwd, stderr } = run('p = ${series:"p.csv", "by=hub"}\nspread = p.S - p.N\nexportTo("out.csv", p, spread)');
    expect([stderr, readFileSync(join(cwd, 'in/out.csv'), 'utf8')]).toEqual([
      '',
      lines('time,N,S,spread', '2024-06-11,1,2,1'),
    ]);
    expect([readdirSync(cwd), readdirSync(join(cwd, 'in')).sort()]).toEqual([['in'], ['a.odsl', 'out.csv', 'p.csv']]);
  });

  test('a hint names the option as a script writes it', () => {
    expect(run('p = ${series:"p.csv"}').stderr).toContain('Give "by=hub".');
  });

  test('the checker writes nothing, and knows a bad name', () => {
    const { cwd, stdout, stderr } = run(
      'p = TimeSeries("2024-01-01", "DAILY", [1])\nexportTo("out.csv", p)\nexportTo("out.doc", p)',
      'check',
    );
    expect(stdout + stderr).toMatch(/a\.odsl:3:.*does not end in the name of a format/);
    expect(readdirSync(join(cwd, 'in')).sort()).toEqual(['a.odsl', 'p.csv']);
  });

  test('a saved expression can neither read nor write', () => {
    for (const expression of ['exportTo("out.csv", BASE)', '${series:"p.csv"}']) {
      const { cwd, stderr } = run(
        `A = Object()\nA.B = TimeSeries("2024-01-01", "DAILY", [1])\nsave A\nA.S = SmartTimeSeries("A:B", '${expression}')\nsave A\nprint \${data:"A:S"}`,
      );
      expect(stderr).toMatch(/saved expression cannot/);
      expect(readdirSync(join(cwd, 'in')).sort()).toEqual(['a.odsl', 'p.csv']);
    }
  });
});
