import { vi } from 'vitest';
import { dispatch } from '../../packages/cli/src/entry-points/program.js';
import { exitStatusAfter } from '../../packages/cli/src/output/guard.js';
import * as streams from '../../packages/cli/src/output/streams.js';
import { folderWith } from './command.js';

/**
 * As `odsl`, but runs the command's source in this process, which is far quicker. It suits `run`, `import`, `export` and
 * `ls` on local files. Whatever needs a thread, a signal or a real pipe needs the built command.
 */
export function odslInProcess(
  args: string[],
  { cwd = folderWith(), input = '' as string | Uint8Array, env = {} } = {},
) {
  const text = { stdout: '', stderr: '' };
  let unread = Buffer.from(input);
  const take = (most = unread.length) => {
    const taken = unread.subarray(0, most);
    unread = unread.subarray(most);
    return taken;
  };
  const { readSome, readUpTo, STDIN, STDOUT } = streams;
  const spies = [
    vi
      .spyOn(streams, 'write')
      .mockImplementation((to, piece) => void (text[to === STDOUT ? 'stdout' : 'stderr'] += piece)),
    vi.spyOn(streams, 'readSome').mockImplementation((from) => (from === STDIN ? take() : readSome(from))),
    vi
      .spyOn(streams, 'readUpTo')
      .mockImplementation((from, most) => (from === STDIN ? take(most) : readUpTo(from, most))),
  ];
  const home = process.cwd();
  process.chdir(cwd);
  for (const [name, value] of Object.entries<string>(env)) vi.stubEnv(name, value);
  try {
    let status: unknown;
    try {
      status = dispatch(args);
    } catch (error) {
      status = exitStatusAfter(error);
    }
    if (typeof status !== 'number') throw new Error(`odsl ${args.join(' ')} needs a process of its own`);
    return { status, ...text };
  } finally {
    process.chdir(home);
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
  }
}
