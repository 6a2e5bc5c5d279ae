import { serve } from '@odsl/language-server';
import { editorHost } from '../host/editor.js';
import { bundleEntry } from './bundle-entry.js';

/** The promise never resolves: the protocol's `exit`, or the end of the input, ends the thread. */
export const serveEditor = bundleEntry((given: string | undefined) => {
  // Standard output belongs to the protocol.
  globalThis.console = new console.Console(process.stderr);
  serve(process.stdin, process.stdout, editorHost(given));
  return new Promise<never>(() => undefined);
});
