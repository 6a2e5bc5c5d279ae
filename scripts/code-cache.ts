// Runs an example, so that the code that a typical script needs is compiled, and saves V8's cache of it.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CODE_CACHE, loadProgram } from '../packages/cli/src/launcher.js';

const { script, program } = loadProgram(resolve('dist'), require);
process.exitCode = program.main(['run', 'examples/gas-prices.odsl']);
writeFileSync(join('dist', CODE_CACHE), script.createCachedData());
