import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Frame, Locator } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { folderWith } from '../support/command.js';
import { openPage } from './browser.js';

const version = /^version=(.+)$/m.exec(readFileSync('scripts/install-editors.sh', 'utf8'))![1];
const ENTRY = join(
  process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
  `odsl/code-server-${version}/out/node/entry.js`,
);
export const SAMPLE = readFileSync('media/walkthrough/power.csv', 'utf8');
const VSIX = resolve('odsl-universal.vsix');

const THEMES: Record<string, string> = {
  light: 'Default Light Modern',
  dark: 'Default Dark Modern',
  contrast: 'Default High Contrast',
};
/** `THEME=light`, `dark` or `contrast` chooses the theme, and `SCREENSHOTS=FOLDER` keeps a picture of each step. */
const theme = process.env.THEME ?? 'dark';

const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'workbench.enableExperiments': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'workbench.startupEditor': 'none',
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'terminal.integrated.gpuAcceleration': 'off',
  'chat.commandCenter.enabled': false,
  'window.dialogStyle': 'custom',
  'workbench.colorTheme': THEMES[theme],
};

/** VS Code's workbench on a folder of some files, with the packaged extension installed. */
export async function openWorkbench(files: Record<string, string>, { isTrusted = true } = {}) {
  const home = folderWith({
    'config.yaml': 'auth: none\n',
    'data/User/settings.json': JSON.stringify(SETTINGS),
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`desk/${name}`, text])),
  });
  const folder = join(home, 'desk');
  const env = { PATH: process.env.PATH, HOME: home, HISTFILE: '/dev/null', EXTENSIONS_GALLERY: '{}' };
  const args = [ENTRY, '--config', join(home, 'config.yaml'), '--user-data-dir', join(home, 'data')];
  args.push('--extensions-dir', join(home, 'extensions'), '--disable-telemetry', '--disable-update-check');
  execFileSync(process.execPath, [...args, '--install-extension', VSIX], { env });
  args.push('--bind-addr', '127.0.0.1:0', '--disable-proxy', ...(isTrusted ? ['--disable-workspace-trust'] : []));
  const server = spawn(process.execPath, args, { env, detached: true });
  onTestFinished(() => void process.kill(-server.pid!, 'SIGKILL'));
  let log = '';
  server.stdout.on('data', (piece) => (log += piece));
  await expect.poll(() => log).toMatch(/http:\/\/127\.0\.0\.1:\d+/);

  const { page } = await openPage(`${/http:\/\/127\.0\.0\.1:\d+/.exec(log)![0]}/?folder=${folder}`);
  const sideBarIcon = page.locator('.activitybar [aria-label^="ODSL"]').first();
  await sideBarIcon.waitFor();
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  const row = (within: string, text: string | RegExp) =>
    page.locator(`${within} .monaco-list-row`, { hasText: text }).first();
  const screenshot = async (name: string) => {
    if (!process.env.SCREENSHOTS) return;
    await page.waitForFunction(() =>
      document
        .getAnimations()
        .every((each) => each.playState !== 'running' || each.effect?.getTiming().iterations === Infinity),
    );
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${theme}.png`) });
  };
  onTestFinished(({ task }) => screenshot(`end-${task.name.split(/\W/)[0]}`));
  const command = async (title: string) => {
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(`>${title}`);
    await row('.quick-input-list', title).click();
  };
  return {
    page,
    folder,
    row,
    command,
    screenshot,
    processGroup: server.pid!,
    async open(name: string) {
      await row('.explorer-folders-view', name).dblclick();
      await page.locator(`.monaco-editor.focused[data-uri$="${name}"] .view-line`).first().waitFor();
    },
    async goTo(line: number, column: number) {
      await page.keyboard.press('Control+G');
      await page.locator('.quick-input-box input').fill(`:${line}:${column}`);
      await row('.quick-input-list', `line ${line}`).waitFor();
      await page.keyboard.press('Enter');
      await page.locator('.statusbar', { hasText: `Ln ${line}, Col ${column}` }).waitFor();
    },
    /** Waits for a page of the extension that is on show and has an element, perhaps with a text, and gives that page. */
    async view(selector: string, hasText?: string | RegExp) {
      let found: Frame | undefined;
      const shows = async (frame: Frame) =>
        (await frame.locator(selector, { hasText }).count()) > 0 &&
        (await (await frame.frameElement()).isVisible()) &&
        (await frame.parentFrame()!.frameElement()).isVisible();
      await expect
        .poll(
          async () => {
            for (const frame of page.frames().slice(1)) if (await shows(frame).catch(() => false)) found = frame;
            return found !== undefined;
          },
          { message: `a page with ${selector} ${hasText ?? ''}` },
        )
        .toBe(true);
      return found!;
    },
    /** Chooses from the menu of a row. */
    async menu(of: Locator, name: string) {
      await of.click({ button: 'right' });
      await page.getByRole('menuitem', { name, exact: true }).hover();
      await page.keyboard.press('Enter');
    },
    /** Answers the question where to save a file, and gives the file once it is there. */
    async saveAs(name: string) {
      const input = page.locator('.quick-input-box input');
      await expect.poll(() => input.inputValue()).toContain(folder);
      await input.fill(join(folder, name));
      await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
      await expect.poll(() => existsSync(join(folder, name)) && readFileSync(join(folder, name)).length).toBeTruthy();
      return readFileSync(join(folder, name));
    },
    clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
    /** The lines of the script that has the focus, each with the result at its end. */
    lines: () =>
      page
        .locator('.editor-group-container:first-of-type .view-lines')
        .first()
        .evaluate((all) =>
          [...(all.children as HTMLCollectionOf<HTMLElement>)]
            .sort((a, b) => a.offsetTop - b.offsetTop)
            .map((line) => {
              const results = [...line.querySelectorAll('span')].map(
                (each) => getComputedStyle(each, '::after').content,
              );
              const result = results.find((each) => each !== 'none');
              return line.textContent.replaceAll('\u00a0', ' ') + (result ? ` ⇒ ${JSON.parse(result)}` : '');
            }),
        ),
    showSideBar: () => sideBarIcon.click(),
  };
}
