import { decodeText } from '@odsl/formats';
import { SYNTAX_LIMITS } from '@odsl/syntax';
import { readSome, STDIN } from '../output/streams.js';
import type { ReplSession } from './session.js';

/** Runs each line as soon as it arrives, so that another program can drive the REPL interactively. */
export function servePipe(session: ReplSession): void {
  for (const line of inputLines()) if (session.take(line) === 'nothing') return;
  session.end();
}

/**
 * The lines of standard input, in any encoding that a script may have. A line far over the size limit of a script is
 * truncated, but stays long enough to be refused.
 */
function* inputLines(): Generator<string> {
  let bytes = readSome(STDIN);
  if (bytes.length === 1 && (bytes[0] as number) >= 0xfe) bytes = Buffer.concat([bytes, readSome(STDIN)]);
  const utf16Encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const decoder = utf16Encoding === undefined ? undefined : new TextDecoder(utf16Encoding);
  // Without a UTF-16 byte order mark, the raw bytes are split into lines, and each complete line is decoded.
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
