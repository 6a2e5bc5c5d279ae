import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { check } from '@odsl/checker';
import { storeAt } from '@odsl/store';
import { parse, Source } from '@odsl/syntax';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node.js';

// One side of a comparison, run as a process of its own: `parse`, `check` or `edit`, and a number of lines. It prints
// the number of errors that it saw, and then the median milliseconds.

const ROUNDS = 15;
const WARM_UP = 10;

/** Twenty lines of ordinary work, with one date off its calendar. */
const part = (n: number): string => `function margin${n}(power, gas)
    spread = power - gas / 0.5
    if mean(spread) > ${n}
        return spread
    end
    margin${n} = spread * 2
end
desk${n} = BusinessCalendar()
desk${n}.addRule("25th of December")
power${n} = TimeSeries("2024-01-04", desk${n}, [71.5, 72, ${n}])
power${n}.currency = "EUR"
power${n}.add("2024-01-13", 70, ["Valid"])
hub${n} = {name: "Hub " + ${n}, SPOT: power${n}}
hub${n}.MARGIN = margin${n}(power${n}, power${n} * 0.4)
total${n} = 0
for point in hub${n}.MARGIN.values
    total${n} = total${n} + point.value
next
print format(Date("2024-01-31") + 1M, "dd/MM/yyyy") + ": " + total${n}
print scale(hub${n}.MARGIN, "MONTHLY", "averaged").values
`;

const [job, lines] = process.argv.slice(2);
const text = Array.from({ length: Number(lines) / 20 }, (_, n) => part(n)).join('');

async function median(prepare: () => () => number | Promise<number>): Promise<void> {
  const times: number[] = [];
  let errors = 0;
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    const work = prepare();
    const start = performance.now();
    errors = await work();
    times.push(performance.now() - start);
  }
  console.log(`${errors}\n${times.slice(WARM_UP).sort((a, b) => a - b)[ROUNDS >> 1]}`);
}

async function editing(): Promise<void> {
  const server = spawn(process.execPath, ['dist/odsl.cjs', 'lsp', '--stdio', '--store', ':memory:']);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const answers = new EventTarget();
  let errors = 0;
  connection.onNotification(
    'textDocument/publishDiagnostics',
    ({ diagnostics }: { diagnostics: { severity: number }[] }) => {
      errors = diagnostics.filter(({ severity }) => severity === 1).length;
      answers.dispatchEvent(new Event('diagnostics'));
    },
  );
  const send = async (method: string, params: object): Promise<number> => {
    await Promise.all([once(answers, 'diagnostics'), connection.sendNotification(method, params)]);
    return errors;
  };
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, capabilities: {} });
  await connection.sendNotification('initialized', {});
  const uri = 'untitled:bench';
  await send('textDocument/didOpen', { textDocument: { uri, languageId: 'odsl', version: 0, text } });
  let version = 0;
  const start = { line: 1, character: 0 };
  await median(
    () => (): Promise<number> =>
      send('textDocument/didChange', {
        textDocument: { uri, version: ++version },
        contentChanges: [{ range: { start, end: start }, text: ' ' }],
      }),
  );
  server.kill();
}

if (job === 'parse') await median(() => (): number => parse(text).problems.length);
else if (job === 'edit') await editing();
else {
  await median(() => {
    const unit = { ...parse(text), source: new Source('bench.odsl', text) };
    return (): number =>
      check(unit, { store: () => storeAt(':memory:') }).diagnostics.filter(({ severity }) => severity === 'error')
        .length;
  });
}
