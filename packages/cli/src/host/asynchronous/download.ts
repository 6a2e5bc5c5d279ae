import { once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import { unescape } from 'node:querystring';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliDecompressSync, gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { OdslError } from '@odsl/model';
import { proxyAgent, proxyVariableFor } from './proxies.js';

// Node's `fetch` is not used: it accepts a truncated body as complete, ignores proxies, and gives up after 300 s.

export interface Limits {
  readonly seconds: number;
  readonly bytes: number;
  /** The problem code to report if the download fails for any reason. */
  readonly code: number;
}

export interface Downloaded {
  /** The URL without its login and its parameters, which must stay out of messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The character set that the server declared. */
  readonly charset: string | undefined;
}

const MOST_REDIRECTS = 20;
const MOST_RETRIES = 3;
const HEADERS = { accept: '*/*', 'accept-encoding': 'gzip, deflate, br', 'user-agent': 'node' };

type Decompress = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

const DECOMPRESSORS: ReadonlyMap<string, Decompress> = new Map<string, Decompress>([
  ['gzip', gunzipSync],
  ['x-gzip', gunzipSync],
  ['br', brotliDecompressSync],
  // Some servers leave out the zlib header.
  [
    'deflate',
    (bytes, options): Buffer => (((bytes[0] ?? 0) & 0x0f) === 8 ? inflateSync : inflateRawSync)(bytes, options),
  ],
]);

function hintForStatus(status: number, wait: number | undefined): string {
  if (status < 300) return 'It sent no whole file. It may not be ready yet.';
  if (wait !== undefined)
    return `It asks for a wait of ${Math.ceil(wait / 1000)} s. Try again then, or raise ODSL_HTTP_SECONDS.`;
  if (status === 407) return 'The proxy needs a login. Put it in the address of the proxy.';
  if (status === 401 || status === 403)
    return 'It needs a login or a key. Put them in the URL, or download the file yourself.';
  if (status === 404 || status === 410) return 'Check the address. A file for today may not be published yet.';
  if (status === 429 || status === 408) return 'Wait, and try again.';
  return status >= 500 ? 'The fault is at the server. Try again later.' : 'Check the address and its parameters.';
}

/** The wait in milliseconds that a busy server asks for. `Retry-After` is seconds, or a date on the server's clock. */
function waitAskedBy({ statusCode = 0, headers }: http.IncomingMessage): number | undefined {
  const given = headers['retry-after']?.trim();
  if (given === undefined || (statusCode !== 429 && statusCode !== 503)) return undefined;
  const wait = /^\d+(\.\d+)?$/.test(given)
    ? Number(given) * 1000
    : Date.parse(given) - (Date.parse(headers.date ?? '') || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

class Download {
  private readonly name: string;
  private readonly signal: AbortSignal;
  private readonly deadline: number;
  /** The environment variable that names the proxy of the latest request. */
  private proxy: string | undefined;

  constructor(
    private readonly start: URL,
    private readonly limits: Limits,
  ) {
    this.name = start.origin + start.pathname;
    this.signal = AbortSignal.timeout(Math.ceil(limits.seconds * 1000));
    this.deadline = Date.now() + limits.seconds * 1000;
  }

  async run(): Promise<Downloaded> {
    try {
      const response = await this.finalResponse();
      const charset = /charset\s*=\s*["']?([\w:.-]+)/i.exec(response.headers['content-type'] ?? '')?.[1];
      return { name: this.name, bytes: this.decompressed(await this.bodyOf(response), response), charset };
    } catch (error) {
      if (this.signal.aborted)
        throw this.problem(`did not arrive within ${this.limits.seconds} s`, 'Try again, or raise ODSL_HTTP_SECONDS.');
      if (error instanceof OdslError) throw error;
      const { code, message } = error as NodeJS.ErrnoException;
      const hint = `Check the address and the network${this.proxy ? `, and the proxy in ${this.proxy}` : ''}.`;
      throw this.problem(`cannot be read (${code ?? message})`, hint);
    }
  }

  private async finalResponse(): Promise<http.IncomingMessage> {
    for (let [url, redirects, retries] = [this.start, 0, 0]; ;) {
      const response = await this.request(url);
      const { statusCode: status = 0, headers } = response;
      if (status === 200 || status === 203) return response;
      response.destroy();
      const wait = waitAskedBy(response);
      if ([301, 302, 303, 307, 308].includes(status) && headers.location !== undefined) {
        if (++redirects > MOST_REDIRECTS)
          throw this.problem('redirects without end', 'It may need a login. Download the file yourself.');
        // Node reads a header as Latin-1, and servers write addresses in UTF-8.
        url = new URL(Buffer.from(headers.location, 'latin1').toString(), url);
      } else if (wait !== undefined && ++retries <= MOST_RETRIES && Date.now() + wait < this.deadline) {
        await sleep(wait);
      } else {
        throw this.problem(`answered ${status} ${http.STATUS_CODES[status] ?? ''}`.trim(), hintForStatus(status, wait));
      }
    }
  }

  /** The login is sent only to the original URL's origin, even after a redirect. */
  private async request(address: URL): Promise<http.IncomingMessage> {
    const { signal, start } = this;
    const url = Object.assign(new URL(address), { username: '', password: '' });
    if (!/^https?:$/.test(url.protocol))
      throw this.problem(`redirects to a ${url.protocol} address`, 'Only http and https can be read.');
    this.proxy = proxyVariableFor(url);
    const agent = this.proxy === undefined ? false : proxyAgent(url, this.proxy, signal);
    if (agent === undefined)
      throw this.problem(
        `cannot be read, since ${this.proxy} is not an http or https address`,
        'Mend it, or unset it.',
      );
    const auth =
      start.username && url.origin === start.origin ? `${unescape(start.username)}:${unescape(start.password)}` : null;
    const request = (url.protocol === 'https:' ? https : http).get(url, { agent, auth, signal, headers: HEADERS });
    // An error after the headers also ends the body, so `bodyOf` reports it.
    request.on('error', () => undefined);
    const [response] = (await once(request, 'response', { signal })) as [http.IncomingMessage];
    return response;
  }

  private async bodyOf(response: http.IncomingMessage): Promise<Buffer> {
    const parts: Buffer[] = [];
    let size = 0;
    try {
      for await (const part of response as AsyncIterable<Buffer>) {
        if ((size += part.length) > this.limits.bytes) break;
        parts.push(part);
      }
    } catch {
      throw this.truncated();
    }
    // A body with no stated length ends without an error when the time is up.
    this.signal.throwIfAborted();
    if (size > this.limits.bytes) throw this.tooLarge();
    return Buffer.concat(parts);
  }

  private decompressed(body: Buffer, { headers }: http.IncomingMessage): Buffer {
    const codings = (headers['content-encoding'] ?? '').toLowerCase().split(/[\s,]+/);
    try {
      const options = { maxOutputLength: Math.ceil(this.limits.bytes) };
      return codings.reduceRight((bytes, coding) => DECOMPRESSORS.get(coding)?.(bytes, options) ?? bytes, body);
    } catch (error) {
      throw error instanceof RangeError ? this.tooLarge() : this.truncated();
    }
  }

  private truncated(): OdslError {
    return this.problem('was cut short or damaged on its way', 'None of it was used. Try again.');
  }

  private tooLarge(): OdslError {
    return this.problem(
      `is larger than ${this.limits.bytes / 1e6} MB`,
      'Download it yourself, or raise ODSL_HTTP_MEGABYTES.',
    );
  }

  private problem(reason: string, hint: string): OdslError {
    return new OdslError(this.limits, `${this.name} ${reason}`, hint);
  }
}

/** Downloads the whole body at a URL, or throws. */
export async function download(address: string, limits: Limits): Promise<Downloaded> {
  if (URL.canParse(address)) return new Download(new URL(address), limits).run();
  throw new OdslError(limits, 'This is not a valid URL', 'Check it for spaces and a whole host name.');
}
