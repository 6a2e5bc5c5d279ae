import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { odsl, pandas, python, type Command } from '../measure.js';

/** What a tool does for a job. The `work` is timed, and `result` is numbers that all tools must agree on. */
export interface Program {
  readonly setUp: string;
  readonly work: string;
  readonly result: readonly string[];
}

export type Tool = 'odsl' | 'pandas' | 'Polars' | 'CPython' | 'loop';

const POLARS = { folder: resolve('node_modules/.cache/polars'), version: '0.25.2' };

/** It is no dependency of the project. On Node 20 its native part must be asked for by name. */
function polars(): string {
  const { folder, version } = POLARS;
  const main = join(folder, 'node_modules', 'nodejs-polars');
  if (!existsSync(main)) {
    const native = `nodejs-polars-${process.platform}-${process.arch}${process.platform === 'linux' ? '-gnu' : ''}`;
    mkdirSync(folder, { recursive: true });
    execFileSync('npm', [
      'install',
      '--prefix',
      folder,
      '--silent',
      `nodejs-polars@${version}`,
      `${native}@${version}`,
    ]);
  }
  return main;
}

const indented = (text: string, by: string): string => text.replace(/^/gm, by);

/** Python's variables are quickest inside a function. */
const inPython = ({ setUp, work, result }: Program, times: number): string => `import time
def main():
${indented(setUp, '  ')}
  for lap in range(${times + 1}):
    if lap == 1: started = time.perf_counter()
${indented(work, '    ')}
  elapsed = (time.perf_counter() - started) * 1000
  print(${result.join(', ')}, elapsed)
main()`;

const inNode = ({ setUp, work, result }: Program, times: number): Command => ({
  program: process.execPath,
  args: ['-'],
  input: `${setUp}
    let started, r;
    const work = () => { ${work} };
    for (let lap = 0; lap <= ${times}; lap++) { if (lap === 1) started = performance.now(); work(); }
    const elapsed = performance.now() - started;
    console.log([${result.join(', ')}, elapsed].join(' '));`,
});

/** It does the work once, and then so many times by its own clock. It prints its result, and the milliseconds. */
export function commandFor(tool: Tool, program: Program, times: number): Command {
  const { setUp, work, result } = program;
  switch (tool) {
    case 'odsl':
      return odsl(`${setUp}
        for lap = 0 to ${times}
          if lap == 1
            started = TimeStamp().getMillis()
          end
          ${work}
        next
        elapsed = TimeStamp().getMillis() - started
        set precision 12
        print ${result.map((each) => `(${each}) + " " + `).join('')}elapsed`);
    case 'pandas':
      return pandas(`import numpy as np, pandas as pd\n${inPython(program, times)}`);
    case 'CPython':
      return python(inPython(program, times));
    case 'Polars':
      return inNode({ ...program, setUp: `const pl = require(${JSON.stringify(polars())});\n${setUp}` }, times);
    case 'loop':
      return inNode(program, times);
  }
}
