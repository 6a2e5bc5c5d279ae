import { readFileSync } from 'node:fs';
import { decodeText } from '@odsl/formats';
import type { Token } from '@odsl/rest-api/server';
import { UsageError } from '../exit.js';
import { errorCode } from '../output/streams.js';

const FORM = 'Each line is NAME TOKEN, or NAME TOKEN read-only. A line that starts with # is a comment.';

/** Reads the file of `--tokens`. No error quotes a line, since any word of a faulty one may be the token. */
export function readTokens(path: string): Token[] {
  let text: string;
  try {
    text = decodeText(readFileSync(path));
  } catch (error) {
    throw new UsageError(`The file of --tokens cannot be read (${errorCode(error) ?? 'it is not text'})`, FORM);
  }
  const lineOf = new Map<string, number>();
  const tokens = text.split(/\r\n?|\n/).flatMap((line, at): Token[] => {
    const [name = '', secret, ...rest] = line.trim().split(/\s+/);
    if (name === '' || name.startsWith('#')) return [];
    const refuse = (reason: string, hint = FORM): UsageError => new UsageError(`${path}:${at + 1}: ${reason}`, hint);
    if (secret === undefined || /^read-?only$/i.test(secret)) throw refuse('The line has no token');
    if (!['', 'read-only'].includes(rest.join(' '))) throw refuse('Only read-only may follow the token');
    if (/[^!-~]/.test(secret) || /\p{Cc}/u.test(name))
      throw refuse('The line has a character that a header cannot hold', 'Keep the token to ASCII.');
    if (lineOf.has(secret))
      throw refuse(`The token is that of line ${lineOf.get(secret)}`, 'Give each line a token of its own.');
    lineOf.set(secret, at + 1);
    return [{ name, secret, isReadOnly: rest.length > 0 }];
  });
  if (tokens.length === 0) throw new UsageError(`${path} has no tokens`, FORM);
  return tokens;
}
