import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openWorkbench } from './workbench.js';

const MISALIGNED = 'prices = TimeSeries("BUSINESS")\nprices.add("2021-01-02", 21.5)\nprint prices[0]\n';

const TYPED = `price = TimeSeries("2024-01-04", "BUSINESS", [30, 31, 32])
prices = price * 2
total = 0
for point in price
    if point > 30
        total = total + point
    end
next
level = total
print prices
`;

const DEBUGGED = `function spread(a, b)
    gap = a - b
    return gap
end
ttf = TimeSeries("2024-01-04", "BUSINESS", [30, 31, 32.5])
print spread(ttf, 30)[2]
print ttf
`;

const processesOf = (group: number, command: string) =>
  execFileSync('sh', ['-c', `pgrep -g ${group} -f 'odsl[.]cjs ${command}' || true`], { encoding: 'utf8' })
    .split('\n')
    .filter(Boolean);

test('editing: the squiggle and its fix, hover, completion, a server that crashes, and typing', async () => {
  const { page, folder, open, goTo, command, row, screenshot, processGroup } = await openWorkbench({
    'a.odsl': MISALIGNED,
    'long.odsl': `// ${'.'.repeat(97)}\n`.repeat(10_000),
    'typed.odsl': '',
  });
  await open('a.odsl');
  await page.locator('.squiggly-error').first().waitFor();
  await goTo(2, 15);
  await command('Show or Focus Hover');
  await page.locator('.monaco-hover', { hasText: 'does not align with calendar: BUSINESS' }).waitFor();
  await screenshot('squiggle');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+.');
  await row('.action-widget', '2021-01-01').waitFor();
  await screenshot('fix');
  await page.keyboard.press('Enter');
  await page.locator('.view-line', { hasText: '"2021-01-01"' }).waitFor();
  await page.locator('.squiggly-error').first().waitFor({ state: 'detached' });

  await goTo(3, 9);
  await command('Show or Focus Hover');
  await page.locator('.monaco-hover', { hasText: 'TimeSeries<BUSINESS>' }).waitFor();
  await screenshot('hover');
  await page.keyboard.press('Escape');

  // The server dies while the editor is writing to it: it is stopped first, and sent more than its pipe holds.
  const [crashed] = processesOf(processGroup, 'lsp');
  process.kill(Number(crashed), 'SIGSTOP');
  await open('long.odsl');
  await open('a.odsl');
  process.kill(Number(crashed), 'SIGKILL');
  await expect.poll(() => processesOf(processGroup, 'lsp').filter((each) => each !== crashed)).toHaveLength(1);
  await page.keyboard.press('Control+End');
  await page.keyboard.type('if true\nprint nothing\nend\n', { delay: 30 });
  await page.locator('.squiggly-error').first().waitFor();
  await page.keyboard.type('prices.addV', { delay: 30 });
  await row('.suggest-widget', 'addValue').waitFor();
  await screenshot('completion');
  const lines = (await page.locator('.view-line').allTextContents()).map((line) => line.replaceAll('\u00a0', ' '));
  expect(lines).toEqual(expect.arrayContaining(['if true', '    print nothing', 'end']));

  // Enter comes once the completions for the last word have had time to open, and must still start a new line.
  await open('typed.odsl');
  let offered = 0;
  for (const line of TYPED.trimEnd().split('\n')) {
    await page.keyboard.type(line.trim(), { delay: 25 });
    await page
      .locator('.suggest-widget.visible')
      .waitFor({ timeout: 700 })
      .then(
        () => offered++,
        () => undefined,
      );
    await page.keyboard.press('Enter');
  }
  await page.keyboard.press('Control+S');
  await expect.poll(() => readFileSync(join(folder, 'typed.odsl'), 'utf8')).toBe(TYPED);
  expect(offered).toBeGreaterThan(2);
});

test('debugging: F5 with no launch.json, a breakpoint, variables with dated rows, and a plot from their menu', async () => {
  const { page, open, goTo, row, view, menu, command, screenshot } = await openWorkbench({ 'spread.odsl': DEBUGGED });
  await open('spread.odsl');
  await page.locator('.view-line', { hasText: '2024-01-08:' }).waitFor();
  await goTo(3, 1);
  await page.keyboard.press('F9');
  await page.locator('.glyph-margin-widgets .codicon-debug-breakpoint').waitFor();
  await page.keyboard.press('F5');
  await row('.debug-call-stack', 'spread').waitFor();
  await row('.debug-variables', /gap.*TimeSeries<BUSINESS>, 3 observations/).click();
  await row('.debug-variables', /calendar.*BUSINESS/).waitFor();
  await row('.debug-variables', 'calendar').hover();
  await page.mouse.wheel(0, 500);
  await row('.debug-variables', /2024-01-08.*2\.5/).waitFor();
  await page.mouse.wheel(0, -500);
  await menu(row('.debug-variables', 'gap'), 'Plot');
  await view('h1', 'gap');
  await screenshot('debugger');
  await command('ODSL: Run File');
  await page
    .locator('.monaco-dialog-box', { hasText: 'spread.odsl is still running' })
    .getByRole('button', { name: 'Cancel' })
    .click();
  await page.locator('.debug-toolbar .codicon-debug-continue').click();
  await row('.repl', 'Finished in').waitFor();
  await expect.poll(() => page.locator('.debug-toolbar').isVisible()).toBe(false);
  await row('.repl', '3 rows, on BUSINESS').waitFor();
  await page.locator('.repl .source', { hasText: 'Open as a table' }).click();
  await view('.grid td', '32.5');
  await screenshot('debugger-table');
  await page.locator('.tab', { hasText: 'spread.odsl' }).first().click();
  await page.keyboard.press('F5');
  await row('.debug-call-stack', 'spread').waitFor();
  await page.locator('.debug-toolbar .codicon-debug-stop').click();
  await row('.repl', 'Stopped after').waitFor();
});

test('in an untrusted folder editing works, and nothing runs', async () => {
  const files = { 'a.odsl': `save {id: "A"}\n${MISALIGNED}`, 'a.csv': 'date,price\n2024-01-04,1' };
  const { page, folder, open, command, menu, row, showSideBar, processGroup } = await openWorkbench(files, {
    isTrusted: false,
  });
  await open('a.odsl');
  await page.locator('.squiggly-error').first().waitFor();
  const refusal = page.locator('.notifications-toasts', { hasText: 'runs nothing in Restricted Mode' });
  const attempts = [
    () => page.keyboard.press('Shift+Enter'),
    () => command('ODSL: Run File'),
    () => menu(row('.explorer-folders-view', 'a.csv'), 'Import as Time Series…'),
  ];
  for (const attempt of attempts) {
    await attempt();
    await refusal.waitFor();
    await command('Notifications: Clear All Notifications');
    await refusal.waitFor({ state: 'hidden' });
  }
  await showSideBar();
  await page.getByText('The store is not opened in Restricted Mode').waitFor();
  expect(processesOf(processGroup, 'live')).toEqual([]);
  expect(existsSync(join(folder, '.odsl'))).toBe(false);
});

test("a run's warning is underlined until the next edit, and a setting adds those for portability", async () => {
  const script = 'prices = TimeSeries("2025-05-10", "DAILY", [random() - 80, -20])\nprint pct(prices).size\n';
  const { page, open, command, view, screenshot } = await openWorkbench({
    'run.odsl': script,
    'own.odsl': 'print round(1.5)\n',
    '.vscode/settings.json': '{"odsl.portable": true}',
  });
  const squiggle = page.locator('.squiggly-warning').first();
  await open('own.odsl');
  await squiggle.waitFor();
  await open('run.odsl');
  await squiggle.waitFor({ state: 'detached' });
  await command('ODSL: Run File');
  await view('.output .warning', 'warning: [8106]');
  await squiggle.waitFor();
  await screenshot('warning');
  await page.locator('.view-line', { hasText: 'pct' }).first().click();
  await page.keyboard.press('End');
  await page.keyboard.type(' ');
  await squiggle.waitFor({ state: 'detached' });
});
