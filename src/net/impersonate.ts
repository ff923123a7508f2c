import { Readable } from 'node:stream';
import type { HttpMethod, Impit } from 'impit';
import { messageOf, option, SitesiftError } from '../core/index.js';
import { Guard } from './guard.js';
import { ACCEPT_MARKDOWN, DEFAULT_HEADERS, toText } from './headers.js';
import type { Hop, Transport } from './transport.js';

const BROWSER = 'chrome151';
// The client's one deadline covers the whole exchange.
const NO_TIMEOUT_MS = 2 ** 31 - 1;
const TELLTALES = new Set([...Object.values(DEFAULT_HEADERS), ACCEPT_MARKDOWN]);

// Shared by all clients, like the plain transport's connections.
const agents = new Map<string, Promise<{ impit: Impit; guard?: Guard }>>();

async function createAgent({ proxy, mayBePrivate }: Hop): Promise<{ impit: Impit; guard?: Guard }> {
  const { Impit } = await import('impit').catch((cause) => {
    const message = `Impersonation is not available on ${process.platform}-${process.arch}. Reinstall with optional packages, or pass ${option('tier', 'stealth')}.`;
    throw new SitesiftError('NO_IMPERSONATION', message, { cause });
  });
  // impit cannot check the address that it connects to, so a guard connects for it.
  const guard = proxy ? undefined : await Guard.start(async () => ({ mayBePrivate }));
  const proxyUrl = (guard?.url ?? proxy)?.href.replace(/^socks5:/, 'socks5h:');
  return { impit: new Impit({ browser: BROWSER, proxyUrl, followRedirects: false, timeout: NO_TIMEOUT_MS }), guard };
}

/** impit's errors are pages of Rust. This keeps what `networkError` needs to name them. */
function summarise(error: unknown): Error {
  const text = messageOf(error);
  const certificate = /InvalidCertificate\(\s*(\w+)/.exec(text)?.[1];
  if (certificate) return Object.assign(new Error(`invalid certificate (${certificate})`), { code: 'CERT_INVALID' });
  if (/IncompleteMessage|ConnectionReset|UnexpectedEof/.test(text))
    return Object.assign(new Error('the connection closed'), { code: 'ECONNRESET' });
  return new Error(/message: "([^"]+)"/.exec(text)?.[1] ?? text.split('\n')[0]?.replace(/[.:]$/, ''));
}

/** Sends a request with Chrome's TLS handshake, HTTP/2 settings and headers. */
export const sendAsChrome: Transport = async (hop) => {
  const { url, method, body, signal } = hop;
  const key = hop.proxy?.href ?? String(hop.mayBePrivate);
  const agent = agents.get(key) ?? createAgent(hop);
  agents.set(key, agent);
  const { impit, guard } = await agent;

  const headers = Object.entries(hop.headers).flatMap(([name, value]): [string, string][] =>
    TELLTALES.has(value) ? [] : [[name, toText(value)]],
  );
  const reply = await impit.fetch(url.href, { method: method as HttpMethod, headers, body, signal }).catch((error) => {
    throw guard?.failureAt(url) ?? summarise(error);
  });
  // The body arrives decompressed.
  const { 'set-cookie': _cookies, 'content-encoding': _encoding, ...rest } = Object.fromEntries(reply.headers);
  return {
    status: reply.status,
    headers: rest,
    setCookies: reply.headers.getSetCookie(),
    body: Readable.from(reply.body, { objectMode: false }).on('error', () => undefined),
  };
};
