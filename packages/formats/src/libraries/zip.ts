import AdmZip from 'adm-zip';

export interface ZipMember {
  readonly name: string;
  /** The unpacked size that the archive states. `read` stops there. */
  readonly size: number;
  readonly isEncrypted: boolean;
  readonly method: number;
  /** Throws unless the bytes have their checksum. */
  read(): Uint8Array;
}

/** The files in a ZIP archive. */
export const listZip = (bytes: Uint8Array): ZipMember[] =>
  new AdmZip(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))
    .getEntries()
    .filter(({ isDirectory }) => !isDirectory)
    .map((entry) => ({
      name: entry.entryName,
      size: Math.max(entry.header.size, entry.header.compressedSize),
      isEncrypted: entry.header.encrypted,
      method: entry.header.method,
      read: () => entry.getData(),
    }));
