import type { Agent } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';

// The proxy variables, as curl reads them.

const setting = (name: string): string =>
  [name.toLowerCase(), name].map((each) => process.env[each]?.trim() ?? '').find((value) => value !== '') ?? '';

const withoutBrackets = (host: string): string => host.replace(/^\[|\]$/g, '');

function isInNetwork(host: string, network: string): boolean {
  const [, address = '', bits] = /^(.*)\/(\d+)$/.exec(network) ?? [];
  const version = isIP(address);
  if (version === 0 || version !== isIP(host) || Number(bits) > (version === 4 ? 32 : 128)) return false;
  const [networks, family] = [new BlockList(), version === 4 ? 'ipv4' : 'ipv6'] as const;
  networks.addSubnet(address, Number(bits), family);
  return networks.check(host, family);
}

/**
 * Whether an entry of `NO_PROXY` matches a URL. An entry is `*`, a network such as 10.0.0.0/8, or a host (which
 * includes its subdomains) with an optional port.
 */
function isExempt(url: URL, entry: string): boolean {
  const host = withoutBrackets(url.hostname);
  const [, name = entry, port] = /^([^:]*|\[.*\]):(\d+)$/.exec(entry) ?? [];
  if (port !== undefined && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const domain = withoutBrackets(name).replace(/^\*?\./, '');
  return name === '*' || host === domain || (domain !== '' && host.endsWith(`.${domain}`)) || isInNetwork(host, name);
}

/** The environment variable that names the proxy for a URL, if a proxy applies. */
export function proxyVariableFor(url: URL): string | undefined {
  const variable = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const exemptions = setting('NO_PROXY')
    .toLowerCase()
    .split(/[\s,]+/);
  return setting(variable) === '' || exemptions.some((entry) => isExempt(url, entry)) ? undefined : variable;
}

/** An agent that connects through the proxy in `variable`, or undefined if that is not an http or https address. */
export function proxyAgent(url: URL, variable: string, signal: AbortSignal): Agent | undefined {
  const address = setting(variable).replace(/^(?![a-z\d]+:\/\/)/i, 'http://');
  if (!/^https?:/i.test(address) || !URL.canParse(address)) return undefined;
  return new (url.protocol === 'https:' ? HttpsProxyAgent : HttpProxyAgent)(address, { signal });
}
