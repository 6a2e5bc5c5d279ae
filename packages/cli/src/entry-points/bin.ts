import { loadProgram } from './launcher.js';

const { program, ensureCache } = loadProgram(__dirname, require);
void program.main(process.argv.slice(2)).then((status) => (process.exitCode = status));
// By now the command has either run or, like a server, begun to wait.
ensureCache();
