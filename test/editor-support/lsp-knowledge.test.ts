import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, odsl } from '../support/command.js';
import { edited, startEditor } from '../support/editor.js';

const LIBRARY = 'function margin(plant, prices)\n  for o in prices\n    print o.value - plant.cost\n  next\nend\n';
const CALLER = 'import ${script:"lib/plants"}\nmargin({costs: 2, name: "A"}, TimeSeries("DAILY"))\n';
const ROWS = 'for row in ${csv:"data/day ahead.csv"}\n  ';
const TRADES = 'trades = [{hub: "TTF", lots: 5}]\n';
const CURVE = 'curve = Curve(CurveDate("2024-10-15", "#REOMB")).add("Q01", 40)\n';

function desk() {
  const cwd = folderWith({
    'data/day ahead.csv': 'Delivery start,Price\n2024-01-04T10:00,5\n',
    'lib/plants.odsl': LIBRARY,
    'uses.odsl': CALLER,
  });
  const input =
    'save {id: "HUB", region: "EU", SPOT: TimeSeries("BUSINESS")}\ntag ${data:"HUB:SPOT"} as EOD\ncreate_lens rise "roof - roof[-1]"';
  odsl(['run', '-'], { cwd, input });
  return cwd;
}

test('completion offers what the checker knows', async () => {
  const { write } = await startEditor(desk());
  for (const [text, offered, left, name] of [
    [`${ROWS}print row.‸`, 'deliveryStart', 'Delivery start'],
    [`${ROWS}print row["Delivery s‸"]\nnext`, 'Delivery start', 'deliveryStart'],
    ['print ${csv:"‸', 'data/', 'uses'],
    ['print ${csv:"data/day a‸"}', 'day ahead.csv', 'data/'],
    ['import ${script:"lib/‸', 'plants', 'uses'],
    ['print ${csv:"a.csv", "‸', 'timezone=', 'selector='],
    ['print ${csv:"a.csv", "types=auto, timezone=Eur‸', 'Europe/Paris', 'timezone='],
    [`${TRADES}print find trades where lo‸`, 'lots', 'region'],
    ['print find ${object} where ‸', 'region', 'lots'],
    [`${TRADES}x = aggregate trades\n  match ‸\nend`, 'hub', 'region'],
    [`${TRADES}x = aggregate trades\n  group _id=hub, total=sum(lots)\n  match ‸ > 1\nend`, 'total', 'lots'],
    [`${TRADES}x = aggregate trades\n  group _id="$‸"\nend`, 'hub', 'trades'],
    [`${TRADES}x = aggregate trades\n  group _id=hub, total=sum(lots)\nend\nprint x[0].‸`, 'total', 'lots'],
    ['for hub in find ${object}\n  print hub.SPOT.‸', 'calendar', 'region'],
    [LIBRARY.replace('plant.cost', 'plant.‸'), 'costs', 'calendar', 'lib/plants.odsl'],
    ['ref("data", "‸', 'HUB:SPOT', 'HUB'],
    ['ref("object", "‸', 'HUB', 'HUB:SPOT'],
    ['save {id: "NEW", X: TimeSeries("DAILY")}\nSmartTimeSeries("‸", "BASE")', 'NEW:X', 'BASE'],
    ['Lens("l", "", "x").addInput("x", "‸', 'HUB:SPOT', 'HUB'],
    ['Lens("l", "", "x").addInput("‸', 'rise', 'HUB'],
    ['print ${data:"HUB:SPOT":‸}', 'EOD', 'sma'],
    ['print ${data:"HUB:SPOT":"‸"}', 'EOD', 'HUB:SPOT'],
    [`${CURVE}curve.add("‸`, '2024M11', 'DAILY'],
    [`${CURVE}print curve["‸`, '2025Q01', 'M01'],
    ['print ${data:"HUB:SPOT"} for ‸', 'between', 'sma'],
    ['print ${data:"HUB:SPOT"} for "‸', 'within', 'sma'],
    ['print ${data:"HUB:SPOT"} for from(‸', 'yesterday', 'between'],
    ['print ${lens:"‸', 'rise', 'HUB'],
  ]) {
    const labels = (await write(text, name).ask('completion')).items.map(({ label }) => label);
    expect.soft(labels, text).toContain(offered);
    expect.soft(labels, text).not.toContain(left);
  }
  const document = write('print ${csv:"data/day a‸"}');
  const { items } = await document.ask('completion');
  expect(edited(document.text, [items[0].textEdit])).toBe('print ${csv:"data/day ahead.csv"}');
});

test('hover says what the checker knows', async () => {
  const { write } = await startEditor(desk());
  for (const [text, shown, name] of [
    [`${ROWS}print row.delivery‸Start\nnext`, 'deliveryStart: Date'],
    ['print ${csv:"data/day‸ ahead.csv"}', '{Delivery start: Date, Price: Number}'],
    ['import ${script:"lib/pl‸ants"}', 'function margin(plant, prices)'],
    ['print ${csv:"a.csv", "deci‸mal=,"}', 'The decimal mark'],
    [`${TRADES}print find trades where lo‸ts > 1`, 'lots: Number'],
    [LIBRARY.replace('in prices', 'in pri‸ces'), 'prices: TimeSeries<DAILY>', 'lib/plants.odsl'],
    ['ref("data", "HUB:S‸POT")', 'In the store: TimeSeries\\<BUSINESS\\>'],
    ['print ${data:"HUB:SPOT":E‸OD}', 'A tag of HUB:SPOT'],
    [`${CURVE}print curve["Q‸01"]`, 'delivery from 2025-01-01 to 2025-03-31'],
    ['print ${data:"HUB:SPOT"} for fr‸om(day)', 'from(date, timezone)'],
    ['at ri‸se 5', 'roof - roof[-1]'],
    ["create_lens half 'rise / 2'\ncreate_lens quarter 'ha‸lf / 2'", "create_lens half 'rise / 2'"],
  ])
    expect.soft((await write(text, name).ask('hover'))?.contents.value, text).toContain(shown);
});

test('what a call causes in an imported function is shown at the call, and at the line', async () => {
  const { write, uriOf, state } = await startEditor(desk());
  const related = (name: string, line: number) => [{ location: { uri: uriOf(name), range: { start: { line } } } }];
  expect(await write(LIBRARY, 'lib/plants.odsl').diagnostics()).toEqual([]);
  expect(await write(CALLER, 'uses.odsl').diagnostics()).toMatchObject([
    { code: 2003, range: { start: { line: 1 } }, relatedInformation: related('lib/plants.odsl', 2) },
  ]);
  expect(state.diagnostics.get(uriOf('lib/plants.odsl'))).toMatchObject([
    { code: 2003, range: { start: { line: 2 } }, relatedInformation: related('uses.odsl', 1) },
  ]);
  await write('print 1', 'uses.odsl').diagnostics();
  expect(state.diagnostics.get(uriOf('lib/plants.odsl'))).toEqual([]);
});

test('a file is read again when it changes, and never in an untrusted workspace', async () => {
  const [cwd, script] = [desk(), `${ROWS}print row.prices\nnext`];
  const { write } = await startEditor(cwd);
  expect(await write(script).diagnostics()).toMatchObject([{ code: 2003 }]);
  const untrusted = await startEditor(cwd, { initializationOptions: { trusted: false } });
  expect(await untrusted.write(script).diagnostics()).toEqual([]);
  expect((await untrusted.write('print ${csv:"‸').ask('completion')).items).toEqual([]);
  writeFileSync(join(cwd, 'data/day ahead.csv'), 'Delivery start,Prices\n2024-01-04T10:00,5\n');
  expect(await write(`${script}\n`).diagnostics()).toEqual([]);
});

describe('while a line is typed', () => {
  const FIRST = 'prices = TimeSeries("BUSINESS")\nprint prcies + prices\n';
  const codes = (found: { code: number }[]) => found.map(({ code }) => code);

  /** Types key by key, and returns the text with each different set of codes that was shown on the way. */
  async function type({ write }: Awaited<ReturnType<typeof startEditor>>, start: string, keys: string) {
    const shown = new Set<string>();
    let text = start;
    for (const key of keys) shown.add(codes(await write((text += key)).diagnostics()).join());
    return { text, shown: [...shown] };
  }

  test('correct lines are never red, and an earlier mistake stays', async () => {
    const editor = await startEditor();
    await editor.write(FIRST).diagnostics();
    const keys = 'prices.add("2024-01-05", round(31.5, 1))\nif prices.size > 0\n  print 1\nend';
    expect((await type(editor, FIRST, keys)).shown).toEqual(['2001']);
  });

  test('a mistake is shown when the line is finished, the cursor leaves it, or the typing rests', async () => {
    const editor = await startEditor();
    const line = 'prices.add("2024-01-06", 1)';
    const current = () => codes(editor.state.diagnostics.get(editor.uriOf('main.odsl'))!);
    await editor.write(FIRST).diagnostics();
    let { text, shown } = await type(editor, FIRST, `${line}\n`);
    expect(shown).toEqual(['2001', '2001,9001']);

    ({ text } = await type(editor, text, line));
    await editor.write(`‸${text}`).ask('documentHighlight');
    expect(current()).toEqual([2001, 9001, 9001]);

    ({ shown } = await type(editor, text, `\n${line}`));
    expect(shown).toEqual(['2001,9001,9001']);
    await expect.poll(current, { timeout: 30_000 }).toEqual([2001, 9001, 9001, 9001]);
  });
});
