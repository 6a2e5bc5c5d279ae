import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { command, scratch, type Command } from './measure.js';

const [CLIENTS, WARM_MILLISECONDS, MILLISECONDS] = [32, 3000, 8000];
const TOKEN = 'bench';

/** It answers every request with a body of the size of odsl's, and does nothing else. */
const BARE = `const server = require('node:http').createServer((request, response) => request.resume().on('end', () => response.end('x'.repeat(600))));
server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));`;

const dayOf = (index: number): string => new Date(index * 86_400_000).toISOString().slice(0, 10);

/** Each client saves a day to its own series, reads its last ten days three times, and starts again. */
async function load({ program, args }: Command, isChecked: boolean): Promise<{ rate: number; slow: number }> {
  const server = spawn(program, args, {
    env: { ...process.env, ODSL_TOKEN: TOKEN },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const url = /http\S+/.exec(String(await once(server.stdout, 'data')))?.[0] ?? '';
  const agent = new Agent({ keepAlive: true });
  const [latencies, start]: [number[], number] = [[], performance.now() + WARM_MILLISECONDS];
  const ask = (path: string, body?: object): Promise<string> =>
    new Promise((resolve, reject) => {
      const sent = performance.now();
      const options = { agent, method: body ? 'POST' : 'GET', headers: { authorization: `Bearer ${TOKEN}` } };
      request(url + path, options, (response) => {
        let text = '';
        response.on('data', (piece: Buffer) => (text += piece.toString()));
        response.on('end', () => {
          if (sent >= start) latencies.push(performance.now() - sent);
          if (response.statusCode === 200) resolve(text);
          else reject(new Error(text));
        });
      })
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
  const client = async (_: unknown, number: number): Promise<number> => {
    let day = 0;
    for (; performance.now() < start + MILLISECONDS; day++) {
      await ask('/api/object/v1', {
        _id: `C${number}`,
        X: { _type: 'VarTimeSeries', calendar: 'DAILY', start: dayOf(day), data: [day] },
      });
      for (let read = 0; read < 3; read++) await ask(`/api/data/v1/private/C${number}:X?_range=last(10)`);
    }
    return day;
  };
  try {
    const saved = await Promise.all(Array.from({ length: CLIENTS }, client));
    const rate = latencies.length / ((performance.now() - start) / 1000);
    const slow = latencies.sort((a, b) => a - b)[Math.floor(latencies.length * 0.99)] ?? NaN;
    for (const [number, days] of isChecked ? saved.entries() : []) {
      const { data } = JSON.parse(await ask(`/api/data/v1/private/C${number}:X`)) as { data: { value: number }[] };
      if (data.length !== days || data.some(({ value }, day) => value !== day)) throw new Error('A write was lost');
    }
    return { rate, slow };
  } finally {
    agent.destroy();
    server.kill();
    await once(server, 'exit');
  }
}

/** `ODSL_BENCH_POSTGRES` may name an empty store on loopback. */
export async function printLoad(): Promise<void> {
  const stores = Object.entries({ SQLite: scratch('load'), PostgreSQL: process.env.ODSL_BENCH_POSTGRES });
  console.log('\n| Server | Requests a second | 99th percentile | Share of the bare rate |\n|---|--:|--:|--:|');
  const bare = await load({ program: process.execPath, args: ['-e', BARE] }, false);
  const print = (name: string, { rate, slow }: typeof bare): void => {
    console.log(`| ${name} | ${rate.toFixed(0)} | ${slow.toFixed(0)} ms | ${(rate / bare.rate).toFixed(2)} |`);
  };
  print('Bare `node:http`', bare);
  for (const [name, store] of stores)
    if (store) print(`\`odsl serve\` on ${name}`, await load(command('serve', '--port', '0', '--store', store), true));
}
