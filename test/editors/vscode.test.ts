import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { odsl } from '../support/command.js';
import { countStretches, inkedColumns } from './browser.js';
import { openWorkbench } from './workbench.js';

const MISALIGNED = 'prices = TimeSeries("BUSINESS")\nprices.add("2021-01-02", 21.5)\nprint prices[0]\n';

const POWER = `// A week of hourly power prices, across a clock change
spot = TimeSeries("HOURLY")
spot.timezone = "Europe/Amsterdam"
spot.currency = "EUR"
spot.units = "MWh"
start = Date("2024-03-27T00:00[Europe/Amsterdam]")
for hour = 0 to 166
    peak = 28 * sin((hour - 8) * 0.2618)
    price = round(62 + peak + 14 * sin(hour / 19), 2)
    if hour < 70 or hour > 78
        spot.add(start + hour * 1h, price, ["Valid"])
    end
next

//#region Greeting
print "Only the region"
//#endregion

base = scale(spot, "DAILY", "averaged")
save {id: "NL", SPOT: spot, BASE: base}
print "Saved " + spot.size + " hours"
plot(spot, base, "Dutch power")
`;

const DEBUGGED = `function spread(a, b)
    gap = a - b
    return gap
end
ttf = TimeSeries("2024-01-04", "BUSINESS", [30, 31, 32.5])
print spread(ttf, 30)[2]
`;

const serversOf = (group: number) =>
  execFileSync('sh', ['-c', `pgrep -g ${group} -f 'odsl.cjs ls[p]' || true`], { encoding: 'utf8' })
    .split('\n')
    .filter(Boolean);

test('editing: the squiggle and its fix, hover, completion, and a server that crashes', async () => {
  const { page, open, goTo, command, row, screenshot, processGroup } = await openWorkbench({ 'a.odsl': MISALIGNED });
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

  const [crashed] = serversOf(processGroup);
  process.kill(Number(crashed), 'SIGKILL');
  await expect.poll(() => serversOf(processGroup).filter((each) => each !== crashed)).toHaveLength(1);
  await page.keyboard.press('Control+End');
  await page.keyboard.type('if true\nprint nothing\nend\n', { delay: 30 });
  await page.locator('.squiggly-error').first().waitFor();
  await page.keyboard.type('prices.addV', { delay: 30 });
  await row('.suggest-widget', 'addValue').waitFor();
  await screenshot('completion');
  const lines = (await page.locator('.view-line').allTextContents()).map((line) => line.replaceAll('\u00a0', ' '));
  expect(lines).toEqual(expect.arrayContaining(['if true', '    print nothing', 'end']));
});

test('running: a region, a file with its chart, the store view, a selection, an error, Stop and the REPL', async () => {
  const { page, folder, open, command, row, chart, screenshot } = await openWorkbench({ 'power.odsl': POWER });
  await open('power.odsl');
  await page.locator('.codelens-decoration a', { hasText: 'Run Region' }).click();
  await row('.repl', 'Only the region').waitFor();
  expect(existsSync(join(folder, '.odsl'))).toBe(false);
  await screenshot('region');

  await page.locator('.activitybar [aria-label^="ODSL"]').first().click();
  await page.getByText('Nothing is saved yet').waitFor();
  await page.locator('.editor-actions [aria-label^="Run File"]').click();
  await row('.repl', 'Saved 167 hours').waitFor();
  await chart().locator('td', { hasText: '2024-03-27T00:00:00+01:00' }).waitFor();
  await chart().locator('td', { hasText: 'VALID' }).first().waitFor();
  await expect.poll(async () => countStretches(await inkedColumns(chart().locator('canvas')))).toBeGreaterThan(0);
  await row('.sidebar', 'NL').click();
  await chart().locator('.u-over').hover();
  await chart().locator('.readout', { hasText: '2024-03-30' }).first().waitFor();
  await screenshot('chart');
  expect(odsl(['ls', 'NL:SPOT'], { cwd: folder }).stdout).toMatch(/NL:SPOT +TimeSeries +HOURLY .* 167\n/);

  await command('View: Close Editors in Other Groups');
  await row('.sidebar', 'SPOT').click();
  await chart().locator('h1', { hasText: 'NL:SPOT' }).waitFor();
  await expect.poll(async () => countStretches(await inkedColumns(chart().locator('canvas')))).toBe(2);
  await screenshot('store');

  await page.locator('.tab', { hasText: 'power.odsl' }).click();
  await page.keyboard.press('Control+Home');
  await page.keyboard.insertText('print "${file} " + 6 * 7\nthrow "unsaved"\n');
  await page.keyboard.press('Control+Home');
  await page.keyboard.press('Shift+End');
  await command('ODSL: Run Selection');
  await row('.repl', '${file} 42').waitFor();
  await page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  await command('ODSL: Run File');
  await row('.repl', 'power.odsl:2:7: error: [5000] unsaved').waitFor();
  await screenshot('error');
  await page.locator('.repl .source', { hasText: 'power.odsl:2' }).click();
  await page.locator('.statusbar', { hasText: 'Ln 2, Col 7' }).waitFor();

  await page.keyboard.press('Control+Home');
  await page.keyboard.insertText('print "waiting"\npause 1 hour\n');
  await page.keyboard.press('Control+Alt+R');
  await row('.repl', 'waiting').waitFor();
  await page.locator('.debug-toolbar .codicon-debug-stop').click();
  await page.locator('.debug-toolbar').waitFor({ state: 'hidden' });

  await command('ODSL: Open REPL');
  await page.locator('.xterm-rows', { hasText: 'odsl>' }).waitFor();
  await page.keyboard.type('1000 + ${data:"NL:SPOT"}.size\n');
  await page.locator('.xterm-rows', { hasText: '1167' }).waitFor();
  await page.keyboard.type('while true\nprint upper("waits")\npause 1 hour\nend\n');
  await page.locator('.xterm-rows', { hasText: 'WAITS' }).waitFor();
  await page.keyboard.press('Control+C');
  await page.locator('.xterm-rows', { hasText: 'Interrupted.' }).waitFor();
  await page.keyboard.type('exit\n');
  await page.locator('.xterm-rows').waitFor({ state: 'hidden' });
}, 300_000);

test('debugging: F5 with no launch.json, a breakpoint, variables with dated rows, and a plot from their menu', async () => {
  const { page, open, goTo, row, chart, screenshot } = await openWorkbench({ 'spread.odsl': DEBUGGED });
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
  await row('.debug-variables', 'gap').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Plot' }).hover();
  await page.keyboard.press('Enter');
  await chart().locator('h1', { hasText: 'gap' }).waitFor();
  await screenshot('debugger');
  await page.locator('.debug-toolbar .codicon-debug-continue').click();
  await row('.repl', /2024-01-08\s+2\.5/).waitFor();
  await expect.poll(() => page.locator('.debug-toolbar').isVisible()).toBe(false);
});

test('in an untrusted folder editing works, and nothing runs', async () => {
  const files = { 'a.odsl': `save {id: "A"}\n${MISALIGNED}` };
  const { page, folder, open, command } = await openWorkbench(files, { isTrusted: false });
  await open('a.odsl');
  await page.locator('.squiggly-error').first().waitFor();
  await command('ODSL: Run File');
  await page.locator('.notifications-toasts', { hasText: 'runs nothing in Restricted Mode' }).waitFor();
  expect(existsSync(join(folder, '.odsl'))).toBe(false);
});

test("a run's warning is underlined until the next edit, and a setting adds those for portability", async () => {
  const script = 'prices = TimeSeries("2025-05-10", "DAILY", [random() - 80, -20])\nprint pct(prices).size\n';
  const { page, open, command, row, screenshot } = await openWorkbench({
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
  await row('.repl', 'warning: [8106]').waitFor();
  await squiggle.waitFor();
  await screenshot('warning');
  await page.locator('.view-line', { hasText: 'pct' }).first().click();
  await page.keyboard.press('End');
  await page.keyboard.type(' ');
  await squiggle.waitFor({ state: 'detached' });
});
