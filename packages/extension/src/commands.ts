import { messageOf } from '@odsl/explorer/protocol';
import { commands, Uri, window } from 'vscode';
import type { Disposable } from './disposable.js';
import { folderFor, mayRun } from './program.js';
import { fileNameOf, withoutLinks } from './text.js';

export function showError(error: unknown): void {
  void window.showErrorMessage(withoutLinks(messageOf(error)));
}

/** Registers commands that run scripts or open data. They refuse in an untrusted workspace, and show their errors. */
export function registerTrusted(all: Record<string, (...args: never[]) => unknown>): Disposable[] {
  return Object.entries(all).map(([name, action]) =>
    commands.registerCommand(`odsl.${name}`, async (...args: never[]) => {
      try {
        if (mayRun()) await action(...args);
      } catch (error) {
        showError(error);
      }
    }),
  );
}

export const TABLE_FORMATS = { Excel: ['xlsx'], CSV: ['csv'], Parquet: ['parquet'] };

/** Asks where to save a file. The first of `formats` is offered. */
export async function askWhereToSave(title: string, formats: Record<string, string[]>): Promise<Uri | undefined> {
  const name = `${fileNameOf(title)}.${Object.values(formats)[0]?.[0]}`;
  return window.showSaveDialog({ defaultUri: Uri.joinPath(Uri.file(folderFor(undefined)), name), filters: formats });
}
