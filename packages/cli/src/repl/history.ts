import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const HISTORY_SIZE = 1000;

// History is a convenience, so errors in reading or writing its file are ignored.

const historyFile = (): string => process.env.ODSL_HISTORY ?? join(homedir(), '.odsl_history');

/** Newest first. */
export function readHistory(): string[] {
  try {
    const lines = readFileSync(historyFile(), 'utf8').split('\n').filter(Boolean);
    const kept = lines.slice(-HISTORY_SIZE);
    if (lines.length > 2 * HISTORY_SIZE) writeFileSync(historyFile(), `${kept.join('\n')}\n`);
    return kept.reverse();
  } catch {
    return [];
  }
}

export function remember(line: string): void {
  try {
    if (line.trim() !== '') appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    // The line still runs.
  }
}
