import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { decodeText } from '@odsl/formats';
import { format } from '@odsl/syntax';
import { EXIT, type ExitStatus } from '../exit.js';
import { STANDARD_INPUT, type Script } from '../host/scripts.js';
import { writeAtomically } from '../output/files.js';
import { counted, escapeControlCharacters, printErrors, syntaxDiagnostics } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';

export interface FormatOptions {
  readonly check?: true;
}

/** A script with a syntax error is reported, and left as it is. */
export function formatScripts(scripts: readonly Script[], { check }: FormatOptions): ExitStatus {
  const results = scripts.map(({ source, problems }) => ({
    source,
    problems,
    text: problems.length > 0 ? undefined : format(source.text),
  }));
  let changed = 0;
  for (const { source, problems, text } of results) {
    printErrors(syntaxDiagnostics(source, problems));
    if (text === undefined) continue;
    if (source.name === STANDARD_INPUT && !check) write(STDOUT, text);
    else if (text !== source.text) {
      if (!check) writeAtomically(source.name, encodeLike(readFileSync(source.name), text));
      write(STDOUT, `${check ? 'Would format' : 'Formatted'} ${escapeControlCharacters(source.name)}\n`);
      changed++;
    }
  }
  const isFaulty = results.some(({ text }) => text === undefined);
  if (!isFaulty && changed === 0 && scripts.every(({ source }) => source.name !== STANDARD_INPUT))
    write(STDOUT, `Nothing to change in ${counted(scripts.length, 'file')}.\n`);
  return isFaulty || (check && changed > 0) ? EXIT.failure : EXIT.success;
}

/** Encodes the text in the encoding of the file's old content. */
function encodeLike(old: Buffer, text: string): Buffer {
  const mark = old.toString('hex', 0, 3);
  if (mark.startsWith('fffe')) return Buffer.from(`\ufeff${text}`, 'utf16le');
  if (mark.startsWith('feff')) return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
  if (isUtf8(old)) return Buffer.from(mark === 'efbbbf' ? `\ufeff${text}` : text);
  const characters = decodeText(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Buffer.from(Array.from(text, (character) => characters.indexOf(character)));
}
