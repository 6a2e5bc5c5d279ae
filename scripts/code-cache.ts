// Runs an example, so that the code that a typical script needs is compiled, and saves V8's cache of it.
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { writeCache } from '../packages/cli/src/entry-points/code-cache.js';
import { BUNDLE, CODE_CACHE, loadProgram } from '../packages/cli/src/entry-points/launcher.js';

const home = resolve('dist');
const { script, program, label } = loadProgram(home, createRequire(join(home, BUNDLE)));
void program.main(['run', 'examples/gas-prices.odsl']).then((status) => {
  process.exitCode = status;
  writeCache(join(home, CODE_CACHE), label, script.createCachedData());
});
