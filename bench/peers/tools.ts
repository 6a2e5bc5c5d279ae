import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { odsl, python, type Command } from '../measure.js';

/** What a tool does for a job. The `work` is timed, and `result` is numbers that all tools must agree on. */
export interface Program {
  readonly setUp: string;
  readonly work: string;
  readonly result: readonly string[];
}

export type Tool = 'odsl' | 'pandas' | 'Polars' | 'CPython' | 'loop';

/** Installs a peer's packages apart, since they are no dependencies of the project. Returns the path of the first. */
function installed(name: string, version: string, main: string, ...others: string[]): string {
  const folder = resolve('node_modules/.cache', name);
  const path = join(folder, 'node_modules', main);
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    execFileSync('npm', [
      'install',
      '--prefix',
      folder,
      '--silent',
      ...[main, ...others].map((each) => `${each}@${version}`),
    ]);
  }
  return path;
}

const PLATFORM = `${process.platform}-${process.arch}${process.platform === 'linux' ? '-gnu' : ''}`;

/** On Node 20 its native part must be asked for by name. */
export const polars = (): string => installed('polars', '0.25.2', 'nodejs-polars', `nodejs-polars-${PLATFORM}`);

export const duckdb = (): string => resolve('node_modules/@duckdb/node-api');

const indented = (text: string, by: string): string => text.replace(/^/gm, by);

/** Python's variables are quickest inside a function. */
const inPython = ({ setUp, work, result }: Program, times: number): string => `import time
def main():
${indented(setUp, '  ')}
  clock = [time.perf_counter() * 1000]
  for lap in range(${times}):
${indented(work, '    ')}
    clock.append(time.perf_counter() * 1000)
  print(${result.join(', ')})
  print(*clock)
main()`;

const inNode = ({ setUp, work, result }: Program, times: number): Command => ({
  program: process.execPath,
  args: ['-'],
  input: `${setUp}
    let r;
    const work = () => { ${work} };
    const clock = [performance.now()];
    for (let lap = 0; lap < ${times}; lap++) { work(); clock.push(performance.now()); }
    console.log([${result.join(', ')}].join(' ') + '\\n' + clock.join(' '));`,
});

/** It does the work so many times. It prints its result, and then its clock's milliseconds at the start and after each lap. */
export function commandFor(tool: Tool, program: Program, times: number): Command {
  const { setUp, work, result } = program;
  switch (tool) {
    case 'odsl':
      return odsl(`${setUp}
        clock = "" + TimeStamp().getMillis()
        for lap = 1 to ${times}
          ${work}
          clock = clock + " " + TimeStamp().getMillis()
        next
        set precision 12
        print ${result.map((each) => `(${each})`).join(' + " " + ')}
        print clock`);
    case 'pandas':
      return python(`import numpy as np, pandas as pd\n${inPython(program, times)}`);
    case 'CPython':
      return python(inPython(program, times));
    case 'Polars':
      return inNode({ ...program, setUp: `const pl = require(${JSON.stringify(polars())});\n${setUp}` }, times);
    case 'loop':
      return inNode(program, times);
  }
}
