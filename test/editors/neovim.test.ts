import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ODSL } from '../support/command.js';

test('Neovim gets the squiggle, its fix, hover and completion', () => {
  const cwd = folderWith({ 'a.odsl': 'ts = TimeSeries("BUSINESS")\r\n/* 🔥 */ ts.add("2021-01-02", 1)\r\n' });
  const env = { ...process.env, HOME: cwd, ODSL_COMMAND: JSON.stringify([process.execPath, ODSL, 'lsp', '--stdio']) };
  const args = ['--headless', '--clean', '-n', 'a.odsl', '-c', `luafile ${resolve('test/editors/neovim.lua')}`];
  expect(JSON.parse(execFileSync('nvim', args, { cwd, env, encoding: 'utf8', timeout: 100_000 }))).toEqual({
    code: 9001,
    underlined: '"2021-01-02"',
    hover: expect.stringContaining('TimeSeries<BUSINESS>'),
    completes: 1,
    fixed: '/* 🔥 */ ts.add("2021-01-01", 1)',
  });
});
