import { verifyStore } from '@odsl/store';
import { EXIT, type ExitStatus } from '../exit.js';
import { withStore } from '../host/stores.js';
import { counted, escapeControlCharacters } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';

export interface VerifyOptions {
  readonly store?: string;
}

export function verify({ store }: VerifyOptions): ExitStatus {
  const { items, hasChecksums, damage } = withStore(store, (open) => verifyStore(open()));
  const lines = damage.map(
    ({ environment, problem }) =>
      `${environment === undefined ? '' : `${environment}: `}[${problem.code}] ${problem.message}`,
  );
  if (!hasChecksums) lines.push('The store has format 1, which has no checksums, so only its structure was checked.');
  lines.push(
    damage.length > 0
      ? `Damage in ${counted(damage.length, 'place')}. Restore the store from a backup.`
      : `Checked ${counted(items, 'item').toLowerCase()}, and found no damage.`,
  );
  write(STDOUT, escapeControlCharacters(`${lines.join('\n')}\n`));
  return damage.length > 0 ? EXIT.failure : EXIT.success;
}
