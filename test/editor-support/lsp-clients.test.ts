import { readdirSync, readlinkSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { edited, startEditor } from '../support/editor.js';
import { execute } from '../support/execute.js';
import { odslInProcess } from '../support/in-process.js';
import { openStore } from '../support/stores.js';

const SCRIPT =
  '// Twice a_b.\nfunction twice(x)\n  y = 2 * x\n  return y\nend\ncreate_schedule roof\nunused = twi‸ce(1)';

describe('a client with no capabilities', () => {
  const start = (capabilities = {}) => startEditor(folderWith(), { capabilities });

  test("gets the protocol's first forms", async () => {
    const { write, capabilities } = await start();
    const { ask, uri, diagnostics } = write(SCRIPT);
    expect(capabilities.renameProvider).toBe(true);
    expect(await ask('definition')).toEqual([
      { uri, range: { start: { line: 1, character: 9 }, end: { line: 1, character: 14 } } },
    ]);
    expect((await ask('hover')).contents).toEqual({
      kind: 'plaintext',
      value: 'function twice(x): Number\n\nTwice a_b.',
    });
    expect(await ask('documentSymbol')).toMatchObject([
      { name: 'twice', location: { uri } },
      { name: 'x', containerName: 'twice' },
      { name: 'y', containerName: 'twice' },
      { name: 'roof', kind: 5 },
      { name: 'unused' },
    ]);
    expect(await diagnostics()).toEqual([expect.not.objectContaining({ tags: expect.anything() })]);
    expect(await ask('codeAction', { context: { diagnostics: [] } })).toEqual([]);

    const [signature] = (await write('print left("a", ‸)').ask('signatureHelp')).signatures;
    expect(signature.parameters).toEqual([
      { label: 'text: String', documentation: 'The whole text.' },
      { label: 'amount: Integer', documentation: 'The number of characters.' },
    ]);
    expect(signature.documentation).toBeTypeOf('string');
    const { items } = await write('TimeSeries("‸")').ask('completion');
    expect(items).toContainEqual(expect.objectContaining({ label: 'DAILY', kind: 12 }));
  });

  test('gets quick fixes as commands, if it can apply an edit', async () => {
    const { write, connection } = await start({ workspace: { applyEdit: true } });
    const { ask, text, uri } = write('total = 1\nprint totl');
    const [command] = await ask('codeAction', { context: { diagnostics: [] } });
    let fixed = '';
    connection.onRequest('workspace/applyEdit', ({ edit }) => ({
      applied: !!(fixed = edited(text, edit.changes[uri])),
    }));
    await connection.sendRequest('workspace/executeCommand', command);
    expect(fixed).toBe('total = 1\nprint total');
  });

  test('is asked to register nothing', async () => {
    const { write, connection } = await start({ workspace: { configuration: true, workspaceFolders: true } });
    const asked: string[] = [];
    connection.onRequest((method) => void asked.push(method));
    await write('print 1').diagnostics();
    expect(asked).toEqual([]);
  });
});

test('a request for other kinds of action gets no quick fixes', async () => {
  const { ask } = (await startEditor()).write('total = 1\nprint totl');
  expect(await ask('codeAction', { context: { diagnostics: [], only: ['source'] } })).toEqual([]);
  expect(await ask('codeAction', { context: { diagnostics: [], only: ['quickfix'] } })).not.toEqual([]);
});

describe('folders', () => {
  const LIBRARY = { 'old/lib.odsl': 'function spark(x)\nend' };
  const placesOfSpark = async ({ connection }) =>
    (await connection.sendRequest('workspace/symbol', { query: 'spark' })).map(({ location }) => location.uri);

  test.each(['rootUri', 'rootPath'])('%s alone names the workspace', async (name) => {
    const cwd = folderWith(LIBRARY);
    const root = name === 'rootUri' ? pathToFileURL(cwd).href : cwd;
    const editor = await startEditor(cwd, { workspaceFolders: undefined, [name]: root });
    expect(await placesOfSpark(editor)).toEqual([editor.uriOf('old/lib.odsl')]);
  });

  test('one that is added is searched, until it is removed', async () => {
    const editor = await startEditor();
    const folder = { uri: pathToFileURL(folderWith(LIBRARY)).href, name: 'other' };
    const change = (event) => editor.connection.sendNotification('workspace/didChangeWorkspaceFolders', { event });
    expect(editor.capabilities.workspace.workspaceFolders.changeNotifications).toBe(true);
    await change({ added: [folder], removed: [] });
    expect(await placesOfSpark(editor)).toEqual([`${folder.uri}/old/lib.odsl`]);
    await change({ added: [], removed: [folder] });
    expect(await placesOfSpark(editor)).toEqual([]);
  });

  test.each([
    ['didRenameFiles', (oldUri, newUri) => ({ files: [{ oldUri, newUri }] })],
    [
      'didChangeWatchedFiles',
      (from, to) => ({
        changes: [
          { uri: from, type: 3 },
          { uri: to, type: 1 },
        ],
      }),
    ],
  ])('one that is renamed is followed, by %s', async (method, paramsOf) => {
    const cwd = folderWith(LIBRARY);
    const editor = await startEditor(cwd);
    const { uriOf, write, connection } = editor;
    const main = write('import ${script:"new/lib"}\nspark(1, 2)');
    expect(await main.diagnostics()).toMatchObject([{ code: 4001 }]);
    renameSync(join(cwd, 'old'), join(cwd, 'new'));
    await connection.sendNotification(`workspace/${method}`, paramsOf(uriOf('old'), uriOf('new')));
    expect(await placesOfSpark(editor)).toEqual([uriOf('new/lib.odsl')]);
    expect(await main.diagnostics()).toMatchObject([{ severity: 1 }]);
  });
});

test('URIs come back as the client spelt them', async () => {
  const cwd = folderWith({ 'a+b (2)@é/lib.odsl': 'function spark(x)\nend' });
  const folder = `${pathToFileURL(cwd).href}/a+b%20(2)@%c3%a9`;
  const { write } = await startEditor(cwd, { workspaceFolders: [{ uri: folder, name: 'odd' }] });
  const { ask, uri, diagnostics } = write('import ${script:"lib"}\nprint spa‸rk(nothing)', `${folder}/p&l.odsl`);
  expect(await diagnostics()).toMatchObject([{ code: 2001 }]);
  expect(await ask('definition')).toMatchObject([{ targetUri: `${folder}/lib.odsl` }]);
  expect(Object.keys((await ask('rename', { newName: 'dark' })).changes).sort()).toEqual([`${folder}/lib.odsl`, uri]);
});

test('the store stays open once, and a save shows while it is still in the log, or in a new store', async () => {
  const cwd = folderWith();
  const save = (calendar: string) => `save {id: "A", X: TimeSeries("${calendar}")} replace`;
  odslInProcess(['run', '-'], { cwd, input: save('DAILY') });
  const { write, state, pid } = await startEditor(cwd);
  const script = 'x = ${data:"A:X"}\nx.add("2024-01-06", 1)\n';
  for (let edit = 0; edit < 20; edit++) expect(await write(script + '\n'.repeat(edit)).diagnostics()).toEqual([]);
  if (process.platform === 'linux') {
    const files = readdirSync(`/proc/${pid}/fd`).map((each) => readlinkSync(`/proc/${pid}/fd/${each}`));
    expect(files.filter((path) => path.endsWith('store.db'))).toHaveLength(1);
  }

  const codes = () => [...state.diagnostics.values()].flat().map(({ code }) => code);
  const writer = openStore(join(cwd, '.odsl'));
  execute(save('BUSINESS'), { store: writer });
  await expect.poll(codes, { timeout: 60_000 }).toEqual([9001]);
  writer.close();
  rmSync(join(cwd, '.odsl'), { recursive: true });
  odslInProcess(['run', '-'], { cwd, input: save('DAILY') });
  await expect.poll(codes, { timeout: 60_000 }).toEqual([]);
});
