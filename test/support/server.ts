import { start } from './command.js';
import { newLocation } from './stores.js';

export const TOKEN = 'open-sesame';

/** Starts `odsl serve` on a free port of loopback. */
export async function startServer({ store = newLocation(), flags = [] as string[], token = TOKEN } = {}) {
  const server = start(['serve', '--port', '0', ...flags], { env: { ODSL_STORE: store, ODSL_TOKEN: token } });
  const banner = await new Promise<string>((resolve, reject) => {
    server.child.stdout.once('data', (text) => resolve(String(text)));
    void server.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  const url = /http\S+/.exec(banner)![0];

  async function ask(method: string, path: string, given?: unknown, headers: Record<string, string> = {}) {
    const body = typeof given === 'object' ? JSON.stringify(given) : (given as string | undefined);
    const response = await fetch(url + path, {
      method,
      body,
      headers: { authorization: `Bearer ${token}`, ...headers },
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      body: isJson ? JSON.parse(text) : text,
      total: response.headers.get('x-total-count'),
      etag: response.headers.get('etag'),
    };
  }

  return {
    ...server,
    store,
    url,
    banner,
    ask,
    get: (path: string, headers = {}) => ask('GET', `/api/${path}`, undefined, headers),
    post: (body: unknown, query = '', headers = {}) => ask('POST', `/api/object/v1${query}`, body, headers),
    tau: (text: string) => ask('POST', '/api/tau/v1', text),
  };
}

export const seriesOf = (start: string, data: unknown[], calendar = 'DAILY') => ({
  _type: 'VarTimeSeries',
  calendar,
  start,
  data,
});

export const valuesOf = ({ body }: { body: { data: { value: unknown }[] } }) => body.data.map(({ value }) => value);
