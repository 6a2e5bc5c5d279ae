import { decodeText } from '@odsl/formats';
import { SYNTAX_LIMITS } from '@odsl/syntax';
import { readSome, STDIN } from '../output/streams.js';
import type { ReplSession } from './session.js';

/** Answers each line as soon as it has come, so that another program can hold a conversation. */
export function servePipe(session: ReplSession): void {
  for (const line of inputLines()) if (session.take(line) === 'nothing') return;
  session.end();
}

/** In any encoding that a script may have. A line that is far past the limit of a script is cut short, and still refused. */
function* inputLines(): Generator<string> {
  let bytes = readSome(STDIN);
  if (bytes.length === 1 && (bytes[0] as number) >= 0xfe) bytes = Buffer.concat([bytes, readSome(STDIN)]);
  const wide = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const decoder = wide === undefined ? undefined : new TextDecoder(wide);
  // Otherwise lines are found among the bytes, and each is decoded when it is whole.
  const decoded = (line: string): string => (decoder ? line : decodeText(Buffer.from(line, 'latin1')));
  let [rest, afterReturn] = ['', false];
  for (; bytes.length > 0; bytes = readSome(STDIN)) {
    const text = decoder?.decode(bytes, { stream: true }) ?? bytes.toString('latin1');
    const [first = '', ...more] = (afterReturn ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/);
    afterReturn = text.endsWith('\r');
    if (rest.length <= SYNTAX_LIMITS.scriptBytes * 4) rest += first;
    for (const line of more) {
      yield decoded(rest);
      rest = line;
    }
  }
  if (rest !== '') yield decoded(rest);
}
