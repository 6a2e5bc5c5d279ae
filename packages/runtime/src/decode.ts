/** The text of a user's file: UTF-8, UTF-16 with a byte-order mark, or else Windows-1252. The mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Outside streaming mode, some versions of Node take Windows-1252 for Latin-1 and lose € and the curly quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}
