import { gunzipSync } from 'node:zlib';
import { plural, quote, someOf } from '@odsl/model';
import { fileOf, warning, type DataFile, type Note } from '../grid.js';
import { listZip, type ZipMember } from '../libraries/zip.js';
import type { OptionFormatter } from '../options.js';
import { damaged, fileProblem, ImportOptionError, unlessDamaged } from '../problems.js';
import { bytesOf, MOST_BYTES } from '../text.js';
import { formatOf } from './detect.js';

// Archives are unpacked in memory. A member's name is only ever shown and matched, and is never used as a path.

const tooLarge = (name: string): Error =>
  fileProblem(
    'malformed',
    name,
    'It unpacks to more than 256 MB, the limit',
    'Unpack it yourself. A CSV file has no limit.',
  );

export interface Unpacked {
  readonly files: readonly DataFile[];
  readonly notes: readonly Note[];
}

/** The file in a gzip archive, the members of a ZIP archive that match a pattern, or else the file itself. */
export function unpack(file: DataFile, pattern: string | undefined, spell: OptionFormatter): Unpacked {
  const format = formatOf(file);
  if (format === 'zip') return unzip(file, pattern, spell);
  if (pattern !== undefined)
    throw new ImportOptionError(`${file.name} is not a ZIP archive`, `Leave out ${spell('member', pattern)}.`);
  return { files: [format === 'gzip' ? unpackedFile(file, file.name, gunzip(file)) : file], notes: [] };
}

function gunzip(file: DataFile): Uint8Array {
  const bytes = bytesOf(file);
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES, chunkSize: 1 << 20 });
  } catch (error) {
    throw (error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE'
      ? tooLarge(file.name)
      : damaged(file.name, 'gzip archive');
  }
}

function unpackedFile({ onProgress }: DataFile, name: string, bytes: Uint8Array): DataFile {
  const file = { ...fileOf(name, bytes), onProgress, limits: { unpackedBytes: MOST_BYTES, rows: Infinity } };
  if (!['zip', 'gzip'].includes(formatOf(file))) return file;
  throw fileProblem('malformed', name, 'It is an archive inside an archive', 'Unpack the outer one yourself.');
}

/** `*` stands for any text and `?` for one character. The pattern may match the whole name, or the part after its folder. */
function matcherOf(pattern: string): (name: string) => boolean {
  const source = pattern.replace(/\*+|\W/g, (mark) => (mark.startsWith('*') ? '.*' : mark === '?' ? '.' : `\\${mark}`));
  const expression = new RegExp(`^${source}$`, 'is');
  return (name) => expression.test(name) || expression.test(name.slice(name.lastIndexOf('/') + 1));
}

const namesOf = (members: readonly ZipMember[]): string =>
  someOf(
    members.map(({ name }) => quote(name)),
    5,
  );

/** A pattern for the members that have the commonest extension among those of data. */
function likelyPattern(members: readonly ZipMember[]): string {
  const extensions = members.flatMap(({ name }) => /\.(csv|tsv|xlsx?|xml|json|parquet)$/i.exec(name)?.[0] ?? []);
  const count = (extension: string): number => extensions.filter((each) => each === extension).length;
  return `*${[...new Set(extensions)].sort((a, b) => count(b) - count(a))[0] ?? ''}`;
}

function unzip(file: DataFile, pattern: string | undefined, spell: OptionFormatter): Unpacked {
  const bytes = bytesOf(file);
  // macOS adds files of its own.
  const members = unlessDamaged(file.name, 'ZIP archive or workbook', () => listZip(bytes))
    .filter(({ name }) => !/(^|\/)(__MACOSX\/|\.DS_Store$)/.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  if (members.length === 0)
    throw fileProblem('malformed', file.name, 'It is an empty archive', 'Check that it is the right file.');
  const matches = matcherOf(pattern ?? '*');
  const chosen = members.filter(({ name }) => matches(name));
  if (chosen.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) throw tooLarge(file.name);
  if (chosen.length === 0 || (pattern === undefined && chosen.length > 1))
    throw fileProblem(
      'ambiguous',
      file.name,
      `${pattern === undefined ? '' : `No member matches ${quote(pattern)}. `}It holds ${namesOf(members)}`,
      `Give ${spell('member', likelyPattern(members))}, or the name of one.`,
    );
  const others = members.filter(({ name }) => !matches(name));
  return {
    files: chosen.map((member) => unpackedFile(file, `${file.name}/${member.name}`, readMember(member, file.name))),
    notes:
      others.length > 0
        ? [warning(`It passed over ${plural(others.length, 'member')} of ${file.name}: ${namesOf(others)}.`)]
        : [],
  };
}

const [STORED, DEFLATED] = [0, 8];

function readMember(member: ZipMember, archive: string): Uint8Array {
  if (!member.isEncrypted && [STORED, DEFLATED].includes(member.method))
    return unlessDamaged(archive, 'ZIP archive', () => member.read());
  const message = member.isEncrypted ? 'It is protected by a password' : 'It is packed by a method other than Deflate';
  throw fileProblem('malformed', archive, message, 'Unpack it yourself, and import what it holds.');
}
