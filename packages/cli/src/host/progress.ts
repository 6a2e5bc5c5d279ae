import { isatty } from 'node:tty';
import type { DataFile } from '@odsl/formats';
import { escapeControlCharacters } from '../output/report.js';
import { STDERR, write } from '../output/streams.js';
import type { SizedFile } from './data-files.js';

/** Calls `work` with a file that shows its reading progress on a terminal, on one line that is cleared afterwards. */
export function withProgress<Result>(file: SizedFile, work: (file: DataFile) => Result): Result {
  if (!isatty(STDERR) || process.env.TERM === 'dumb') return work(file);
  let shown = 0;
  function* pieces(): Generator<Uint8Array> {
    let done = 0;
    for (const piece of file.pieces()) {
      yield piece;
      const percent = Math.floor((100 * (done += piece.length)) / file.size);
      if (percent !== shown)
        write(STDERR, `\r\x1b[KReading ${escapeControlCharacters(file.name).slice(-50)}: ${(shown = percent)}%`);
    }
  }
  try {
    return work({ name: file.name, pieces });
  } finally {
    write(STDERR, '\r\x1b[K');
  }
}
