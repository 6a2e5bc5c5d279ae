import { isatty } from 'node:tty';
import type { DataFile } from '@odsl/formats';
import { escapeControlCharacters } from '../output/report.js';
import { STDERR, write } from '../output/streams.js';

/** Work that ends sooner shows nothing. */
const QUIET_MILLISECONDS = 300;
/** Some parsers cannot say how far they are, so a file of this size is announced at once. */
const LARGE_BYTES = 1_000_000;

/** Calls `work` with files that show their progress on a terminal, on one line that is cleared afterwards. */
export function withProgress<Result>(
  files: readonly DataFile[],
  work: (files: readonly DataFile[], showStage: (stage: string) => void) => Result,
): Result {
  if (!isatty(STDERR) || process.env.TERM === 'dumb') return work(files, () => undefined);
  const large = files.find(({ size = 0 }) => size > LARGE_BYTES);
  const from = large ? 0 : performance.now() + QUIET_MILLISECONDS;
  let shown = '';
  const show = (text: string): void => {
    if (text !== shown && performance.now() >= from) write(STDERR, `\r\x1b[K${(shown = text)}`);
  };
  const reading = ({ name }: DataFile): string => `Reading ${escapeControlCharacters(name).slice(-50)}`;
  const withShare = (file: DataFile): DataFile => ({
    ...file,
    onProgress: (share): void => {
      show(`${reading(file)}: ${Math.min(100, Math.floor(100 * share))}%`);
    },
  });
  try {
    if (large) show(reading(large));
    return work(files.map(withShare), show);
  } finally {
    if (shown !== '') write(STDERR, '\r\x1b[K');
  }
}
