import { UriUtils } from 'langium';

const URI_FIELDS: ReadonlySet<string> = new Set(['uri', 'targetUri']);

/**
 * One file has many URIs, such as `file:///C:/a+b` and `file:///c%3A/a%2Bb`. Langium uses the second throughout, while
 * many clients compare URIs as text. So each URI is sent back as the client wrote it.
 */
export class UriSpellings {
  private readonly documents = new Map<string, string>();
  /** Maps a folder's normalised URI to the client's spelling. Both end with a slash. */
  private readonly folders = new Map<string, string>();

  noteDocument(uri: string): void {
    this.documents.set(UriUtils.normalize(uri), uri);
  }

  noteFolder(uri: string): void {
    const folder = uri.replace(/\/?$/, '/');
    this.folders.set(UriUtils.normalize(folder), folder);
  }

  /** A copy of a part of a message, with each URI in the client's spelling. */
  respell(part: unknown): unknown {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map((item) => this.respell(item));
    const copy: Record<string, unknown> = { ...part };
    for (const name in copy) copy[name] = this.respellField(name, copy[name]);
    return copy;
  }

  private respellField(name: string, value: unknown): unknown {
    if (URI_FIELDS.has(name) && typeof value === 'string') return this.spellingOf(value);
    // The changes of an edit are keyed by URI.
    if (name !== 'changes' || typeof value !== 'object' || value === null) return this.respell(value);
    return Object.fromEntries(Object.entries(value).map(([uri, edits]) => [this.spellingOf(uri), edits]));
  }

  /** A file that the client has never named is spelt like its folder. */
  private spellingOf(uri: string): string {
    const known = this.documents.get(uri);
    if (known !== undefined) return known;
    const [folder, spelling] = [...this.folders].findLast(([each]) => uri.startsWith(each)) ?? [];
    return folder === undefined ? uri : `${spelling}${uri.slice(folder.length)}`;
  }
}
