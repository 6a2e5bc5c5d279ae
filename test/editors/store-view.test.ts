import { expect, test } from 'vitest';
import { odsl } from '../support/command.js';
import { cellsOf } from './browser.js';
import { openWorkbench } from './workbench.js';

const MARKUP = '<img src=x>[a](command(b))$(bug)';

const SAVED = `spot = TimeSeries("2024-10-26T23:00", "HOURLY", [1, 2, 3])
spot.timezone = "Europe/Paris"
save {id: "HUB", SPOT: spot, TWICE: SmartTimeSeries("HUB:SPOT", "BASE * 2")}
save {id: "HUB", FWD: Curve(CurveDate("2024-01-02", "#REOMB")).add("M01", 25).add("M02", 26.5)}
save {id: "HUB", FWD: Curve(CurveDate("2024-01-03", "#REOMB")).add("M01", 28)}
save {id: "HUB", SPOT: spot.add("2024-10-26T23:00Z", 5)}
create_schedule temp
append temp 20 0 30
create_lens warm "temp + 1"
save {id: "${MARKUP}", T: TimeSeries("2024-01-01", "DAILY", ["${MARKUP}"])}
`;

test('store: it follows saves, and has tables, charts, copies, an export, history, restore and delete', async () => {
  const workbench = await openWorkbench({ 'notes.txt': '' });
  const { page, folder, command, row, view, menu, saveAs, clipboard, showSideBar, screenshot } = workbench;
  const item = (text: string | RegExp) => row('.sidebar', text);
  const confirm = (name: string) => page.locator('.monaco-dialog-box').getByRole('button', { name }).click();
  await showSideBar();
  await page.getByRole('button', { name: 'Try the Sample File' }).waitFor();
  await screenshot('empty-store');
  await page.locator('.sidebar .pane-header', { hasText: 'Variables' }).click();
  odsl(['run', '-'], { cwd: folder, input: SAVED });
  await item(/warm.*= temp \+ 1/).waitFor();
  await item('HUB').click();
  await item(/TWICE.*= BASE \* 2/).waitFor();
  await item('SPOT').hover({ position: { x: 60, y: 10 } });
  await page.locator('.monaco-hover', { hasText: '2024-10-27 01:00 to 2024-10-27 02:00 Europe/Paris' }).waitFor();

  await item('FWD').locator('.monaco-tl-twistie').click();
  await item('2024-01-02').click();
  await view('aside td', '26.5');
  await menu(item('FWD'), 'Open as a Table');
  await view('.grid th', 'HUB:FWD:2024-01-03');
  await screenshot('curves');
  await menu(item('<img'), 'Open as a Table');
  expect(await (await view('.grid td', MARKUP)).locator('img').count()).toBe(0);

  await item('SPOT').click();
  await view('aside td', '2024-10-27T02:00:00+01:00');
  await command('ODSL: Open REPL');
  await page.locator('.xterm-rows', { hasText: 'odsl>' }).waitFor();
  await page.keyboard.insertText(
    'save {id: "HUB", SPOT: ${data:"HUB:SPOT"}.add("2024-10-27T00:00Z", 77), NEW: TimeSeries("DAILY")}',
  );
  await page.keyboard.press('Enter');
  await item('NEW').waitFor();
  await view('aside td', '77');
  await page.keyboard.type('print upper("waits")\npause 1 hour\n');
  await page.locator('.xterm-rows', { hasText: 'WAITS' }).waitFor();
  await expect
    .poll(async () => (await page.keyboard.press('Control+C'), page.locator('.xterm-rows').textContent()))
    .toContain('Interrupted.');
  await page.keyboard.type('exit\n');
  await page.locator('.xterm-rows').waitFor({ state: 'hidden' });

  await menu(item('SPOT'), 'Copy Id');
  await expect.poll(clipboard).toBe('HUB:SPOT');
  await menu(item('warm'), 'Copy Expression');
  await expect.poll(clipboard).toBe('${lens:"warm"}');
  await menu(item('TWICE'), 'Export…');
  expect((await saveAs('twice.csv')).toString()).toContain('2024-10-27T00:00:00Z,154\n');
  await menu(item('SPOT'), 'Show History');
  await view('.grid td', 'update');
  await screenshot('history');
  await menu(item('SPOT'), 'Compare Versions…');
  await row('.quick-input-list', 'version 3').click();
  await page.locator('.quick-input-title', { hasText: 'with this one' }).waitFor();
  await row('.quick-input-list', 'version 2').click();
  const comparison = await view('.grid .count', '1 row that differs');
  await expect
    .poll(() => cellsOf(comparison.locator('tbody tr')))
    .toEqual([['2024-10-27 02:00 +02:00', '2', '77', '75', '']]);
  await screenshot('comparison');

  const second = () => odsl(['run', '-'], { cwd: folder, input: 'print ${data:"HUB:SPOT"}[1].value' }).stdout;
  await menu(item('SPOT'), 'Restore…');
  await row('.quick-input-list', 'create HUB:SPOT').click();
  await confirm('Restore');
  await expect.poll(second).toBe('2\n');
  await page.locator('.tab', { hasText: /^HUB:SPOT/ }).click();
  await menu(item('SPOT'), 'Delete…');
  await confirm('Delete');
  await item('SPOT').waitFor({ state: 'detached' });
  await view('[role=alert]', 'There is no data "HUB:SPOT"');
  await page.locator('.notifications-toasts').getByRole('button', { name: 'Undo' }).click();
  await item('SPOT').waitFor();
  await view('aside td', '2024-10-27T02:00:00+01:00');

  await menu(item('<img'), 'Delete…');
  await confirm('Delete');
  const notice = page.locator('.notification-list-item-message', { hasText: 'Deleted <img' });
  await notice.waitFor();
  expect(await notice.locator('a, img').count()).toBe(0);
}, 300_000);
