import { vi } from 'vitest';
import { read } from '../../../src/index.js';
import { plainTransport } from '../../../src/net/index.js';
import { toDocument } from '../../../src/read/index.js';
import { reply, serve } from '../../support/server.js';

const remote = vi.hoisted(() => ({ origin: '' }));

// Whatever host a reader asks for, the request goes to the test's own server, as /host/path.
vi.mock('../../../src/net/transport.js', async (original) => {
  const real = await original();
  const transport = (hop) =>
    real.plainTransport({
      ...hop,
      url: new URL(`${remote.origin}/${hop.url.host}${hop.url.pathname}${hop.url.search}`),
      mayBePrivate: true,
    });
  return { ...real, plainTransport: Object.assign(transport, { isStandIn: true }), impersonatingTransport: transport };
});

/** Stands in for the web. `routes` are keyed by `host/path`; an object or a list is sent as JSON. */
export async function web(routes) {
  if (!plainTransport.isStandIn) throw new Error('Import support.js first, or requests would leave this machine.');
  const entries = Object.entries(routes).map(([key, value]) => [
    `/${key}`,
    typeof value === 'object' ? json(value) : value,
  ]);
  const site = await serve(Object.fromEntries(entries));
  remote.origin = site.url;
  const warnings = [];
  // `allowPrivate` spares the look-up of each host's name.
  const settings = {
    tier: 'http',
    cache: 'off',
    retries: 0,
    allowPrivate: true,
    onWarning: (text) => warnings.push(text),
  };
  return { requests: site.requests, warnings, read: (url, options) => read(url, { ...settings, ...options }) };
}

export const json = (value, headers = {}, status = 200) =>
  reply(JSON.stringify(value), { 'content-type': 'application/json', ...headers }, status);

export const saved = (source, url, options) =>
  toDocument({ bytes: Buffer.from(source), name: 'saved' }, { url, ...options });

export const outcomes = ({ attempts }) => attempts.map(({ reader, tier, outcome }) => `${reader ?? tier}: ${outcome}`);

export const blocks = (...parts) => parts.join('\n\n');
