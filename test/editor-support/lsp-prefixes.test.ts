import { Console } from 'node:console';
import { PassThrough } from 'node:stream';
import { serve } from '@odsl/language-server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { editorHost } from '../../packages/cli/src/host/editor.js';
import { folderWith } from '../support/command.js';
import { examplesOf, filesIn } from '../support/corpus.js';
import { connectEditor } from '../support/editor.js';

const OPTIONS = { options: { tabSize: 2, insertSpaces: true } };

/** With this many requests, a real pipe would take longer than the server does. */
function startEditorInProcess() {
  const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
  vi.stubGlobal('console', new Console(stderr));
  onTestFinished(() => void vi.unstubAllGlobals());
  serve(stdin, stdout, editorHost(undefined));
  return connectEditor({ stdin, stdout, stderr }, folderWith());
}

test('no request fails on any prefix of an example', async () => {
  const { write, state } = await startEditorInProcess();
  const examples = [
    ...filesIn('examples', '.odsl').map(({ text }) => text),
    ...filesIn('packages/syntax/test', '.odsl').flatMap(({ text }) => text.split('\n\n')),
    ...filesIn('docs', '.md').flatMap(({ text }) => examplesOf(text)),
  ];
  const methods = [
    'completion',
    'hover',
    'signatureHelp',
    'definition',
    'references',
    'documentHighlight',
    'prepareRename',
    'documentSymbol',
    'foldingRange',
    'inlayHint',
    'codeAction',
    'formatting',
    'semanticTokens/full',
  ];
  const more = { ...OPTIONS, context: { includeDeclaration: true, diagnostics: [] } };
  // Every prefix is checked. Each gets some of the requests, or all of them if RUNS asks for a thorough test.
  const share = process.env.RUNS ? 1 : 5;
  for (const text of examples.map((each) => each.replace(/ *\/\/>.*/g, '').replaceAll('\n', '\r\n'))) {
    for (let end = 0; end <= text.length; end++) {
      const { ask } = write(text.slice(0, end));
      const asked = methods
        .filter((_, at) => (at + end) % share === 0)
        .map((method) =>
          ask(method, more).catch((error) => expect.fail(`${method}: ${error.message}\n${text.slice(0, end)}`)),
        );
      await Promise.all(asked);
    }
  }
  expect(state.stderr).toBe('');
}, 900_000);
