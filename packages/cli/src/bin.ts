import { loadProgram } from './launcher.js';

process.exitCode = loadProgram(__dirname, require).program.main(process.argv.slice(2));
