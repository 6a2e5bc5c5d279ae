import { existsSync } from 'node:fs';
import { constants, copyFile, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { commands, Uri, window, workspace, type ExtensionContext } from 'vscode';
import { registerTrusted } from './commands.js';
import type { Disposable } from './disposable.js';
import { folderFor } from './program.js';

const [SAMPLE, SAMPLE_ZONE] = ['power.csv', 'Europe/Amsterdam'];

/** Copies the sample to the workspace, under another name if a different file has its own. */
async function copySample(context: ExtensionContext): Promise<Uri> {
  const sample = context.asAbsolutePath(`media/walkthrough/${SAMPLE}`);
  for (let count = 1; ; count++) {
    const path = join(folderFor(undefined), count === 1 ? SAMPLE : SAMPLE.replace('.', `-${count}.`));
    if (!existsSync(path)) await copyFile(sample, path, constants.COPYFILE_EXCL);
    if ((await readFile(path)).equals(await readFile(sample))) return Uri.file(path);
  }
}

async function openScript(content: string): Promise<void> {
  await window.showTextDocument(await workspace.openTextDocument({ language: 'odsl', content }));
}

/** The commands of the walkthrough and of the empty views. */
export function registerFirstRun(context: ExtensionContext): Disposable[] {
  return [
    commands.registerCommand('odsl.newFile', () => openScript('')),
    commands.registerCommand('odsl.openWalkthrough', () =>
      commands.executeCommand('workbench.action.openWalkthrough', `${context.extension.id}#start`),
    ),
    commands.registerCommand('odsl.openTutorial', () =>
      commands.executeCommand('markdown.showPreview', Uri.joinPath(context.extensionUri, 'docs/tutorial.md')),
    ),
    ...registerTrusted({
      importSample: async () => commands.executeCommand('odsl.importFile', await copySample(context), SAMPLE_ZONE),
      async openSampleScript() {
        const name = basename((await copySample(context)).fsPath);
        const script = await readFile(context.asAbsolutePath('media/walkthrough/first-steps.odsl'), 'utf8');
        await openScript(script.replace(SAMPLE, name));
      },
    }),
  ];
}
