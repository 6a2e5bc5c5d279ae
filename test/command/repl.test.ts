import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, ODSL, odsl, succeeded } from '../support/command.js';

const repl = (input: string | Uint8Array) => odsl(['repl', '--store', ':memory:'], { input });

/** A running program that can be typed at. `answers` waits until it has printed a text since the last one. */
function talkTo(program: string, args: string[], cwd = folderWith(), more = {}) {
  const env = { ...process.env, ...more, TERM: 'xterm', ODSL_HISTORY: join(cwd, 'history') };
  const child = spawn(program, args, { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  let [output, read] = ['', 0];
  child.stdout.on('data', (piece) => (output += piece));
  const answers = async (typed: string, text: string) => {
    child.stdin.write(typed);
    await vi.waitFor(() => expect(stripVTControlCharacters(output).slice(read)).toContain(text), 30_000);
    read = stripVTControlCharacters(output).indexOf(text, read) + text.length;
  };
  return { child, answers, ended: once(child, 'close') };
}

describe('with piped input', () => {
  test('it shows the value of a bare expression, but not of a call that is made for its effect', () => {
    const input =
      'list = [1]\nlist.add(2)\nlist.size\nassertTrue(true)\n{a: 1}.b\nfunction f()\n  5\nend\nf()\n1.5 * 3';
    expect(repl(input)).toEqual(succeeded('2\nnull\n4.500000\n'));
  });

  test('an entry goes on while a block, bracket, string, comment or operator is open', () => {
    const input =
      'for i = 1 to 2\n  if i > 1\n    print i\n  end\nnext\nsum([1,\n2])\n"a\nb"\n/* end\n*/\n1 + // more\n\n2\n';
    expect(repl(input)).toEqual(succeeded('2\n3\na\nb\n3\n'));
  });

  test('an error has its line, does not end it, and makes the status 1', () => {
    const { status, stdout, stderr } = repl(
      'create_schedule s\nappend s 1 5\nappend s 1 5 5\nappend s 1 5 6\nif true\nprint 1\n',
    );
    expect({ status, stdout }).toEqual({ status: 1, stdout: 'OK\nOK\n' });
    expect(stderr.match(/<repl>:\d+:\d+: error: \[\d+\]/g)).toEqual([
      '<repl>:2:12: error: [1001]',
      '<repl>:3:14: error: [3016]',
      '<repl>:5:1: error: [1008]',
    ]);
    expect(stderr).toContain('3 | append s 1 5 5');
  });

  test('a faulty command takes no other line with it', () => {
    const { stdout, stderr } = repl(
      "create_schedule s\nappend s 1 0 -\nappend s (1 0 5\ncreate_lens l 's\nappend s 2 0 5\nat s 0",
    );
    expect({ stdout, errors: stderr.match(/error:/g)?.length }).toEqual({ stdout: 'OK\nOK\n2\n', errors: 3 });
    expect(stderr).toContain('append NAME VALUE VALID EXPIRY');
  });

  test('settings, functions and ignored errors last, and calls may nest as deep as in a script', () => {
    const input =
      'set precision 1\nfunction f(n)\nreturn n == 0 ? 0.25 : f(n - 1)\nend\non error ignore\nthrow "x"\nerror + f(990)\nexit\n1';
    expect(repl(input)).toEqual(succeeded('x0.3\n'));
  });

  test.each([
    ['UTF-8 with a mark', Buffer.from('\ufeff"é€"\r\n1\r\n')],
    ['UTF-16', Buffer.from('\ufeff"é€"\r\n1', 'utf16le')],
    ['Windows-1252', Buffer.from('"\xe9\x80"\r1\r', 'latin1')],
  ])('it reads %s', (_, input) => expect(repl(input)).toEqual(succeeded('é€\n1\n')));

  test('it answers each line before the next has come', async () => {
    const { child, answers, ended } = talkTo(process.execPath, [ODSL, 'repl']);
    await answers('create_schedule s\n', 'OK\n');
    await answers('at s 1\n', 'null\n');
    child.stdin.end();
    expect(await ended).toEqual([0, null]);
  });
});

// util-linux's `script` lends the command a terminal.
test.runIf(process.platform === 'linux')(
  'on a terminal it prompts, completes, remembers and can be interrupted',
  async () => {
    const cwd = folderWith();
    const open = () => talkTo('script', ['-qec', `"${process.execPath}" "${ODSL}"`, '/dev/null'], cwd);
    const { answers, ended } = open();
    await answers('', 'odsl> ');
    await answers('prices = TimeSeries("2024-01-01", "DAILY", 7)\r', '\nodsl> ');
    await answers('pric\t', 'prices');
    await answers('.siz\t', '.size');
    await answers('\r', '\n1\r');
    await answers('prices\r', '1 row, on DAILY');
    await answers('nothing\r', '[2001]');
    await answers('for i = 1 to 1e15\r', '... ');
    await answers('if i == 1\rprint "go" + "ing"\rend\rnext\r', 'going');
    await answers('\x03', 'Interrupted.\r\nodsl> ');
    await answers('if true\r', '... ');
    await answers('\x03', 'odsl> ');
    await answers('prices[0] * 6\r', '42');
    await answers('\x04', '');
    expect(await ended).toEqual([0, null]);
    expect(readFileSync(join(cwd, 'history'), 'utf8')).toMatch(/^prices\.size$/m);

    const again = open();
    await again.answers('', 'odsl> ');
    await again.answers('\x1b[A', 'prices[0] * 6');
  },
);

test('in a terminal that an editor hosts over pipes, it edits lines and puts errors before the next prompt', async () => {
  const { answers, ended } = talkTo(process.execPath, [ODSL, 'repl'], folderWith(), { ODSL_TERMINAL_COLUMNS: '60' });
  await answers('', 'odsl> ');
  await answers('price = 21\r', 'odsl> ');
  await answers('pric\t', 'price');
  await answers(' * 3\x7f2\r', '42\n');
  await answers('nothing\r', '[2001]');
  await answers('', 'odsl> ');
  await answers('exit\r', '');
  expect(await ended).toEqual([0, null]);
});

test('a type can be defined, and a variable named type can still be read', () => {
  const input = [
    'Hub = type // a trading point\n  // more\n  region as String() default "EU"\nend\nprint Object(Hub).region',
    'type = 3\nx = type\nprint x\n',
  ].join('\n');
  expect(odsl(['repl'], { input })).toMatchObject({ stdout: 'EU\n3\n', stderr: '' });
});
