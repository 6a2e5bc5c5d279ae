import { Sandbox, type CheckerHost } from '../flow/sandbox.js';

/** The names of the schedules, frames and lenses in the default environment. */
export const storedNamesIn = (host: CheckerHost): string[] => new Sandbox(host, new Set()).storedIds('tau');
