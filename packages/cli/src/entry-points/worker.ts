import { workerData } from 'node:worker_threads';
import { loadProgram } from './launcher.js';
import type { Job } from './program.js';

const { program } = loadProgram(__dirname, require);
void program.resume(workerData as Job).then((status) => (process.exitCode = status));
