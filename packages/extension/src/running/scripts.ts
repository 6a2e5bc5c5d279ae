import { isAbsolute } from 'node:path';
import type { RunProblem } from '@odsl/explorer/protocol';
import { Range, Uri, window, workspace, type TextDocument, type TextEditor } from 'vscode';

/** The name of a script in a run: its path, or the editor's URI for it if it has never been saved. */
export const programOf = ({ uri }: TextDocument): string => (uri.scheme === 'file' ? uri.fsPath : uri.toString());

/** The open script that a run knows by a name. */
export const documentOf = (program: string): TextDocument | undefined =>
  workspace.textDocuments.find((each) => programOf(each) === program);

/** The script that is being edited. Any visible editor counts, as a chart beside it may have taken the focus. */
export const scriptEditor = (): TextEditor | undefined =>
  [window.activeTextEditor, ...window.visibleTextEditors].find((each) => each?.document.languageId === 'odsl');

/** The script that a menu was opened on, or else the one being edited. */
export async function scriptAt(uri?: Uri): Promise<TextDocument | undefined> {
  if (uri instanceof Uri) return workspace.openTextDocument(uri);
  const editor = scriptEditor();
  if (!editor) void window.showErrorMessage('Open an .odsl script first.');
  return editor?.document;
}

/** Undefined for a problem in a saved script or expression, which has no file. */
export function placeOf({ path, start, end }: RunProblem): { uri: Uri; range: Range } | undefined {
  const uri = documentOf(path)?.uri ?? (isAbsolute(path) ? Uri.file(path) : undefined);
  return uri && { uri, range: new Range(start.line - 1, start.column - 1, end.line - 1, end.column - 1) };
}
