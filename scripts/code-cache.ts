// Runs an example, so that the code that a typical script needs is compiled, and saves V8's cache of it.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { BUNDLE, CODE_CACHE, loadProgram } from '../packages/cli/src/launcher.js';

const home = resolve('dist');
const { script, program } = loadProgram(home, createRequire(join(home, BUNDLE)));
void program.main(['run', 'examples/gas-prices.odsl']).then((status) => {
  process.exitCode = status;
  writeFileSync(join(home, CODE_CACHE), script.createCachedData());
});
