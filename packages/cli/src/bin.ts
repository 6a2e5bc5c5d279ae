import { loadProgram } from './launcher.js';

const { program } = loadProgram(__dirname, require);
void program.main(process.argv.slice(2)).then((status) => (process.exitCode = status));
