import { readSync, writeSync } from 'node:fs';
import { isHostedTerminal, terminalStream } from './terminal.js';

// The interpreter is synchronous, so the standard streams are used through their descriptors.

export const STDIN = 0;
export const STDOUT = 1;
/** In an editor's terminal, errors go to standard output too, since with two pipes a prompt could overtake an error. */
export const STDERR = isHostedTerminal ? STDOUT : 2;

/** The reader of the output has closed the pipe, as `head` does. */
export class ClosedPipe extends Error {}

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Retries on EAGAIN, which a descriptor returns instead of waiting if another process made it non-blocking. */
function retryWhileBusy(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      sleep(1);
    }
  }
}

export function write(descriptor: number, text: string | Uint8Array): void {
  // A Windows console reads raw bytes in its own code page. Node's stream sends it UTF-16, and is synchronous.
  const windowsConsole = process.platform === 'win32' ? terminalStream(descriptor) : undefined;
  if (windowsConsole) {
    windowsConsole.write(text);
    return;
  }
  const bytes = typeof text === 'string' ? Buffer.from(text) : text;
  try {
    for (let done = 0; done < bytes.length;) done += retryWhileBusy(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    throw ['EPIPE', 'ECONNRESET', 'EOF'].includes(errorCode(error) ?? '') ? new ClosedPipe() : error;
  }
}

/** Returns the number of bytes read, which is 0 at the end of the input. */
function readInto(descriptor: number, buffer: Buffer): number {
  try {
    return retryWhileBusy(() => readSync(descriptor, buffer));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (errorCode(error) === 'EOF') return 0;
    throw error;
  }
}

/** Blocks until some input arrives. Returns an empty buffer at the end of the input. */
export function readSome(descriptor: number): Buffer {
  const buffer = Buffer.allocUnsafe(1 << 16);
  return buffer.subarray(0, readInto(descriptor, buffer));
}

/** Reads to the end, or until it has `most` bytes. */
export function readUpTo(descriptor: number, most: number): Buffer {
  const buffer = Buffer.allocUnsafe(most);
  let length = 0;
  for (let read = 1; read > 0 && length < most; length += read) read = readInto(descriptor, buffer.subarray(length));
  return buffer.subarray(0, length);
}
