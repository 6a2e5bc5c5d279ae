import { execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { folderWith } from '../support/command.js';
import { openPage } from './browser.js';

const version = /^version=(.+)$/m.exec(readFileSync('scripts/install-editors.sh', 'utf8'))![1];
const ENTRY = join(
  process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
  `odsl/code-server-${version}/out/node/entry.js`,
);
const VSIX = resolve('odsl-universal.vsix');

/** `THEME=light` or `dark` chooses the theme, and `SCREENSHOTS=FOLDER` keeps a picture of each step. */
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
  // A test types without looking. If the list of completions happened to open in time, Enter would take its first entry
  // in place of starting a line.
  'editor.acceptSuggestionOnEnter': 'off',
  'files.autoSave': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'terminal.integrated.gpuAcceleration': 'off',
  'chat.commandCenter.enabled': false,
  'workbench.colorTheme': theme === 'light' ? 'Default Light Modern' : 'Default Dark Modern',
};

/** VS Code's workbench on a folder of some files, with the packaged extension installed. */
export async function openWorkbench(files: Record<string, string>, { isTrusted = true } = {}) {
  const home = folderWith({
    'config.yaml': 'auth: none\n',
    'data/User/settings.json': JSON.stringify(SETTINGS),
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`desk/${name}`, text])),
  });
  const folder = join(home, 'desk');
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}' };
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
    /** The chart that is on show. */
    chart: () => page.frameLocator('iframe.webview:visible').frameLocator('#active-frame'),
  };
}
