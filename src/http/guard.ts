import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { Context, MiddlewareHandler } from 'hono';
import { SitesiftError, tryParseUrl } from '../core/index.js';
import type { ServeInput } from './definition.js';

const forbidden = (message: string): SitesiftError => new SitesiftError('FORBIDDEN', message);

/** A host in one spelling, without its port. */
function nameOf(host: string): string {
  const url = host.includes('://') ? host : `http://${isIP(host) === 6 ? `[${host}]` : host}`;
  return tryParseUrl(url)?.hostname.replace(/^\[|\]$|\.$/g, '') ?? '';
}

export const isLoopback = (host: string): boolean => /^(localhost|::1|127(\.\d+){3})$/.test(nameOf(host));

/** A page of another site can load a URL as an image or a frame, and then sends no Origin. Following a link is fine. */
function isEmbedded({ req }: Context): boolean {
  const isForeign = /^(cross|same)-site$/.test(req.header('sec-fetch-site') ?? '');
  return isForeign && req.header('sec-fetch-dest') !== 'document';
}

/** Keeps out web pages: those of other sites, and those whose own name was pointed at this machine. */
export function refuseForeigners({ host, allowHost, allowOrigin }: ServeInput): MiddlewareHandler {
  const isPublic = !isLoopback(host);
  const names = new Set([...allowHost, host, ...(isPublic ? [hostname()] : [])].map(nameOf).filter(Boolean));
  const origins = new Set(allowOrigin.map((url) => new URL(url).origin));
  const isOurs = (name: string): boolean => names.has(name) || isLoopback(name) || (isPublic && isIP(name) > 0);

  return async (c, next) => {
    const [asked = '', origin] = [c.req.header('host'), c.req.header('origin')];
    if (!isOurs(nameOf(asked)))
      throw forbidden(`This server does not answer to the name "${asked}". To add it, start it with --allow-host.`);
    if (origin === undefined || !origins.has(origin)) {
      if (origin === undefined ? isEmbedded(c) : tryParseUrl(origin)?.host !== asked.toLowerCase())
        throw forbidden('Pages of other sites may not call this server. To let one, start it with --allow-origin.');
      return next();
    }
    if (c.req.method === 'OPTIONS') c.res = new Response(null, { status: 204 });
    else await next();
    const { headers } = c.res;
    headers.set('access-control-allow-origin', origin);
    headers.set('access-control-allow-methods', 'GET, POST, DELETE');
    headers.set('access-control-allow-headers', c.req.header('access-control-request-headers') ?? '');
    headers.set('access-control-expose-headers', '*');
    headers.append('vary', 'origin');
  };
}

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

export function requireToken({ token }: ServeInput): MiddlewareHandler {
  return (c, next) => {
    const given = /^Bearer +(.+)$/i.exec(c.req.header('authorization') ?? '')?.[1] ?? '';
    if (token === undefined || timingSafeEqual(digestOf(given), digestOf(token))) return next();
    throw new SitesiftError('UNAUTHORIZED', 'Send the server\'s token, as "Authorization: Bearer <token>".');
  };
}
