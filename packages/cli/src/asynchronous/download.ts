import { STATUS_CODES } from 'node:http';
import { unescape } from 'node:querystring';
import { OdslError } from '@odsl/model';

export interface Limits {
  readonly seconds: number;
  readonly bytes: number;
  /** The code of the error that any failure is. */
  readonly code: number;
}

function adviceOn(status: number): string {
  if (status === 401 || status === 403 || status === 407)
    return 'It needs a login or a key. Put them in the URL, or download the file yourself.';
  if (status === 404 || status === 410) return 'Check the address. A file for today may not be published yet.';
  if (status === 429 || status === 408) return 'Wait, and try again.';
  return status >= 500 ? 'The fault is at the server. Try again later.' : 'Check the address and its parameters.';
}

/** The body at a URL, after at most 20 redirects, with the character set that its server names. */
export async function download(
  address: string,
  limits: Limits,
): Promise<{ name: string; bytes: Uint8Array; charset: string | undefined }> {
  if (!URL.canParse(address))
    throw new OdslError(limits, 'This is not a valid URL', 'Check it for spaces and a whole host name.');
  const url = new URL(address);
  // A password, or a key among the parameters, must stay out of messages.
  const name = url.origin + url.pathname;
  const refuse = (reason: string, hint: string): OdslError => new OdslError(limits, `${name} ${reason}`, hint);
  const login = url.username && Buffer.from(`${unescape(url.username)}:${unescape(url.password)}`).toString('base64');
  url.username = url.password = '';
  try {
    const response = await fetch(url, {
      signal: AbortSignal.timeout(limits.seconds * 1000),
      headers: login ? { authorization: `Basic ${login}` } : {},
    });
    const { status } = response;
    if (status !== 200 && status !== 203) {
      await response.body?.cancel();
      throw refuse(
        `answered ${status} ${STATUS_CODES[status] ?? ''}`.trim(),
        status < 300 ? 'It sent no whole file. It may not be ready yet.' : adviceOn(status),
      );
    }
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const part of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += part.length) > limits.bytes)
        throw refuse(`is larger than ${limits.bytes / 1e6} MB`, 'Download it yourself, or raise ODSL_HTTP_MEGABYTES.');
      parts.push(part);
    }
    return {
      name,
      bytes: Buffer.concat(parts),
      charset: /charset="?([\w-]+)/i.exec(response.headers.get('content-type') ?? '')?.[1],
    };
  } catch (error) {
    if (error instanceof OdslError) throw error;
    const { name: kind, cause, message } = error as Error & { cause?: NodeJS.ErrnoException };
    if (kind === 'TimeoutError')
      throw refuse(`did not arrive within ${limits.seconds} s`, 'Try again, or raise ODSL_HTTP_SECONDS.');
    if (cause?.message.includes('redirect'))
      throw refuse('redirects without end', 'It may need a login. Download the file yourself.');
    throw refuse(`cannot be read (${cause?.code ?? cause?.message ?? message})`, 'Check the address and the network.');
  }
}
