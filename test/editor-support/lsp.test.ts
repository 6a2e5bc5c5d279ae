import { expect, test } from 'vitest';
import { folderWith, odsl } from '../support/command.js';
import { edited, startEditor, textIn } from '../support/editor.js';

const OPTIONS = { options: { tabSize: 2, insertSpaces: true } };

test('a date off its calendar is underlined, in UTF-16 columns and with CRLF, and its fix clears it', async () => {
  const { write, connection, ended, state } = await startEditor();
  const document = write('ts = TimeSeries("BUSINESS")\r\n/* 🔥 */ ts.add("2021-01-02", 1)\r\n');
  const range = { start: { line: 1, character: 16 }, end: { line: 1, character: 28 } };
  expect(await document.diagnostics()).toMatchObject([
    { range, code: 9001, severity: 1, message: expect.stringContaining('Saturday') },
  ]);
  const actions = await document.ask('codeAction', { range, context: { diagnostics: [] } });
  const fixed = edited(document.text, actions[1].edit.changes[document.uri]);
  expect(fixed).toContain('add("2021-01-04", 1)');
  expect(await write(fixed).diagnostics()).toEqual([]);
  expect(await write('print nothing', 'untitled:1').diagnostics()).toMatchObject([{ code: 2001 }]);
  expect(await write(`x = ${'{a: -'.repeat(100)}1${'}'.repeat(100)}`).diagnostics()).not.toContainEqual(
    expect.objectContaining({ code: 1021 }),
  );

  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  expect({ exit: await ended, stderr: state.stderr }).toEqual({ exit: [0, null], stderr: '' });
});

test('completion works in unfinished code', async () => {
  const cwd = folderWith({ 'spreads.odsl': 'function spark(x)\nend' });
  odsl(['run', '-'], {
    cwd,
    input: 'save {id: "HUB", SPOT: TimeSeries("BUSINESS")}\ncreate_schedule roof\ndesk = BusinessCalendar()\nsave desk',
  });
  const { write } = await startEditor(cwd);
  const TS = 'ts = TimeSeries("DAILY")\r\n';
  const HUB = 'Hub = type\n  region as String() default "EU"\n  cost as function()\n  end\nend\n';
  const cases = [
    [`${TS}ts.‸`, 'addValue', 'year'],
    [`${TS}rolling(ts, 2, "‸`, 'median', 'hour'],
    [`${TS}groupBy(ts, "‸`, 'weekday', 'median'],
    [`${TS}ts.convert("‸`, 'GBX', 'THERM'],
    [`${TS}ts.convert(null, "‸`, 'THERM', 'GBX'],
    ['CountryCalendar("‸', 'FR', 'DAILY'],
    ['CountryCalendar("DE", "‸', 'BY', 'FR'],
    ['TimeSeries("‸', '#NYSE', 'FR'],
    [`${TS}if true\n  print mean(ts.last(1).start.ye‸\nprint 1`, 'year', 'addValue'],
    [`${TS}o = {inner: ts}\nprint [o.‸, 1]`, 'inner', 'size'],
    ['function f(local)\n  ‸\nend\nglobal = 1', 'local', 'year'],
    ['function f(local)\nend\ntotal = 1\nprint to‸', 'total', 'local'],
    ['import ${script:"spreads"}\nprint sp‸', 'spark', 'elseif'],
    ['import ${script:"‸', 'spreads', 'DAILY'],
    [`${HUB}h = Object(Hub)\nprint h.‸`, 'region', 'year'],
    [`${HUB}h = object as Hub\nend\nh.‸`, 'cost', 'year'],
    [`${HUB}h = object as Hub\n  re‸\nend`, 'region', 'cost'],
    [`${HUB}for h in find \${object:"Hub"}\n  print h.‸\nnext`, 'region', 'year'],
    ['print ${‸', 'data', 'print'],
    ['print ${data:"HUB:‸"}', 'HUB:SPOT', 'DAILY'],
    ['print ${object:"HUB"}.SPOT.‸', 'calendar', 'year'],
    ['TimeSeries("2024-01-01", "BUS‸', 'DESK', 'numeric'],
    ['TimeSeries("DAILY", "‸")', 'numeric', 'DAILY'],
    [`${TS}ts.timezone = "Europe/‸`, 'Europe/Paris', 'DAILY'],
    [`${TS}ts.add("2024-01-01", 1, ["Valid", "‸"])`, 'Calculated', 'DAILY'],
    [`${TS}scale(ts, "MONTHLY", "‸`, 'summed', 'DAILY'],
    ['BusinessCalendar().addRule("Every ‸")', 'Monday', 'Good Friday'],
    ['ExpiryCalendar(BusinessCalendar()).addRule("go to the ‸', 'penultimate', 'go'],
    ['CurveDate("2024-01-01", "‸")', '#REOMB', 'DAILY'],
    ["create_lens l 'vt + ro‸", 'roof', 'sma'],
    ['append ‸', 'roof', 'sma'],
    ['set rounding ‸', 'half_even', 'sma'],
  ];
  for (const [text, offered, left] of cases) {
    const { items } = await write(text).ask('completion');
    const labels = items.map(({ label }) => label);
    expect.soft(labels, text).toContain(offered);
    expect.soft(labels, text).not.toContain(left);
  }
  const document = write('Date().inTimezone("Europe/Pa‸")');
  const { items } = await document.ask('completion');
  expect(edited(document.text, [items.find(({ label }) => label === 'Europe/Paris').textEdit])).toBe(
    'Date().inTimezone("Europe/Paris")',
  );
  expect((await write('// ts.‸').ask('completion')).items).toEqual([]);
});

test('hover', async () => {
  const { write } = await startEditor();
  for (const [text, shown] of [
    ['t‸s = TimeSeries("BUSINESS")', 'ts: TimeSeries<BUSINESS>'],
    ['ts = TimeSeries("HOURLY", "numeric")\nts.currency = "EUR"\nprint t‸s', 'TimeSeries<HOURLY, numeric, EUR>'],
    ['print st‸dev([1])', 'The sample standard deviation.'],
    ['print Date().end‸OfMonth()', "The month's last day"],
    [
      '/**\n * The <b>margin</b>.\n * @param x A price\n */\nfunction f(x)\nend\n‸f(1)',
      'The \\<b\\>margin\\</b\\>.\n- *x*: A price',
    ],
    ['TimeSeries("2024-01‸-06", "DAILY", 1)', 'Saturday 2024-01-06'],
    [
      'TimeSeries("2024-01‸-06[Europe/Paris]", "DAILY", 1)',
      'Saturday 2024-01-06 as written, which is 2024-01-05T23:00:00Z',
    ],
    [
      'print ${data:"A:B"} for bet‸ween("2024-10", "2024Q04", "Europe/Paris")',
      'From 2024-09-30T22:00:00Z to 2024-12-31T22:59:59Z',
    ],
    ['at s 1672531‸200000000001', 'Sunday 2023-01-01T00:00:00.000000001Z'],
  ]) {
    expect((await write(text).ask('hover'))?.contents.value, text).toContain(shown);
  }
});

test('signature help follows the arguments', async () => {
  const { write } = await startEditor();
  for (const [text, parameter] of [
    ['print scale(ts, "A,B", ‸', 'observed: '],
    ['TimeSeries("DAILY").add("2024-01-01", [1, ‸', 'values: '],
    ['function f(a, byref b)\nend\nf(max(1, 2), x‸)', 'byref b'],
  ]) {
    const { signatures, activeSignature, activeParameter } = await write(text).ask('signatureHelp');
    const { label, parameters } = signatures[activeSignature];
    expect(label.slice(...parameters[activeParameter].label).startsWith(parameter), text).toBe(true);
  }
  const { signatures, activeSignature } = await write('TimeSeries("DAILY").last(‸)').ask('signatureHelp');
  expect(signatures[activeSignature].parameters).toMatchObject([
    { documentation: { kind: 'markdown', value: 'The number of observations.' } },
  ]);
});

test('definition, references and rename go across imports and into lens strings', async () => {
  const files = {
    'lib.odsl': 'function spark(x)\r\n  spark = x\r\nend\r\ncreate_schedule temp',
    'other.odsl': 'import ${script:"lib"}\nprint spark(1)\ncreate_lens m \'temp\'\nadd_input m temp roof',
    'apart.odsl': 'function spark()\nend',
  };
  const { write, uriOf, connection } = await startEditor(folderWith(files));
  const main =
    'import ${script:"lib"}\nx = spark(2)\nSmartTimeSeries("A:B", "spark(BASE)")\ncreate_lens l \'/*🔥*/ temp - temp[-1]\'\nat temp x';
  const at = (text: string) => write(main.replace(text, `‸${text}`));
  expect(await at('spark(2)').ask('definition')).toMatchObject([
    { targetUri: uriOf('lib.odsl'), targetRange: { start: { line: 0, character: 9 } } },
  ]);
  expect(await at('lib').ask('definition')).toMatchObject([{ targetUri: uriOf('lib.odsl') }]);
  expect(await at('x = ').ask('references', { context: { includeDeclaration: false } })).toMatchObject([
    { range: { start: { line: 4, character: 8 } } },
  ]);

  const renamed = async (text: string, newName: string) => {
    const { changes } = await at(text).ask('rename', { newName });
    return Object.entries({ ...files, 'main.odsl': main }).map(([name, content]) =>
      edited(content, changes[uriOf(name)] ?? []),
    );
  };
  const texts = [...Object.values(files), main];
  expect(await renamed('spark(BASE)', 'clean2')).toEqual(
    texts.map((text, index) => (index === 2 ? text : text.replaceAll('spark', 'clean2'))),
  );
  expect(await renamed('temp[-1]', 'heat')).toEqual(
    texts.map((text, index) => (index === 1 ? text : text.replaceAll('temp', 'heat'))),
  );
  await expect(renamed('spark(2)', 'mean')).rejects.toThrow('in use');
  await expect(renamed('x = ', 'a b')).rejects.toThrow('cannot be a name');
  await expect(write('H‸UB = {a: 1}\nsave HUB').ask('rename', { newName: 'B' })).rejects.toThrow('saved under');
  const refusal = (text: string) => expect(write(text).ask('rename', { newName: 'zz' })).rejects;
  await refusal('function f(‸o)\nsave o\nend\nf({a: 1})').toThrow('saved under');
  await refusal('‸x = 1\nfunction f()\nx = x + 1\nend').toThrow("the script's or the function's own");
  await refusal('create_schedule ‸a\nzz = "q"\nat a 5').toThrow('in use');
  const { changes } = await write('‸price = 1\nprint ? price > price\nprint variable("price")').ask('rename', {
    newName: 'zz',
  });
  expect(Object.values<{ range: { start: object } }[]>(changes)[0].map(({ range }) => range.start)).toEqual([
    { line: 0, character: 0 },
    { line: 1, character: 16 },
    { line: 2, character: 16 },
  ]);
  const parameter = await write('function f(t)\nprint ‸t\nend\nf(TimeSeries("DAILY"))').ask('hover');
  expect(parameter.contents.value).toContain('TimeSeries<DAILY>');
  expect(await write('print me‸an([1])').ask('prepareRename')).toBeNull();
  expect(await connection.sendRequest('workspace/symbol', { query: 'spark' })).toHaveLength(2);
});

test('a script is checked again when what it imports is edited', async () => {
  const { write } = await startEditor(folderWith({ 'lib.odsl': 'function f()\nend' }));
  const main = write('import ${script:"lib"}\nf()');
  expect(await main.diagnostics()).toEqual([]);
  write('function f(a)\nend', 'lib.odsl');
  expect(await main.diagnostics()).toMatchObject([{ code: 2005 }]);
});

test('symbols, folding, inlay hints, formatting and semantic tokens', async () => {
  const { write } = await startEditor();
  const { ask, text } = write(`//#region set-up
function f(a)
if a
end = a.end
else
print 1
end
end
//#endregion
ts = TimeSeries("2024-01-05", "BUSINESS", [1, 2])


create_lens l 'if(vt > 1, abs(x), 0)'`);
  expect(await ask('documentSymbol')).toMatchObject([
    { name: 'f', children: [{ name: 'a' }, { name: 'end' }] },
    { name: 'ts' },
    { name: 'l' },
  ]);
  expect((await ask('foldingRange')).map(({ startLine, endLine }) => `${startLine}-${endLine}`)).toEqual([
    '0-8',
    '1-6',
    '2-3',
    '4-5',
  ]);
  expect(await ask('inlayHint')).toMatchObject([
    { label: '2024-01-05:', position: { line: 9, character: 43 } },
    { label: '2024-01-08:' },
  ]);
  expect(edited(text, await ask('formatting', OPTIONS))).toBe(
    `${text.replace('if a\nend = a.end\nelse\nprint 1\nend', '  if a\n    end = a.end\n  else\n    print 1\n  end').replace('\n\n\n', '\n\n')}\n`,
  );

  const { data } = await ask('semanticTokens/full');
  const types = [
    'keyword',
    'variable',
    'parameter',
    'function',
    'method',
    'property',
    'class',
    'struct',
    'namespace',
    'string',
    'number',
    'operator',
    'comment',
  ];
  const lines: string[][] = [];
  for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
    [line, character] = [line + data[at], (data[at] === 0 ? character : 0) + data[at + 1]];
    (lines[line] ??= []).push(
      `${textIn(text, { start: { line, character }, end: { line, character: character + data[at + 2] } })}:${types[data[at + 3]]}`,
    );
  }
  expect(lines[3].join(' ')).toBe('end:variable =:operator a:parameter end:property');
  expect(lines[6].join(' ')).toBe('end:keyword');
  expect(lines[12].join(' ')).toBe(
    "create_lens:keyword l:struct ':string if:function vt:keyword >:operator 1:number abs:function x:struct 0:number ':string",
  );
});
