import { createReadStream } from 'node:fs';
import { isJsonObject, plural, SitesiftError, tryParseJson } from '../core/index.js';
import { fileError } from '../store/index.js';
import type { Listing } from './listing.js';
import { webUrl } from './site.js';
import { decodeChunks, lineSplitter, unzipped } from './text-stream.js';

interface Visit {
  method: unknown;
  target: unknown;
  status: unknown;
  /** Few formats log it. */
  host?: unknown;
}

const COMMON_FORMAT = /\] "(?:([A-Z]+) ((?:[^\s"\\]|\\.)+)(?: HTTP\/[\d.]+)?|(?:[^"\\]|\\.)*)" (\d{3})\b/;
const VIRTUAL_HOST = /^([a-z][\w.-]*):\d+ \S+ \S+ \S+ \[/i;

function fromCommonFormat(line: string): Visit | undefined {
  const [, method, escaped, status] = COMMON_FORMAT.exec(line) ?? [];
  const target = escaped?.replace(/\\x([\da-f]{2})|\\(.)/gi, (_, hex, character) =>
    hex ? `%${hex.toUpperCase()}` : character,
  );
  return status ? { method, target, status, host: VIRTUAL_HOST.exec(line)?.[1] } : undefined;
}

/** Caddy nests the request, and nginx logs it as one line or under the names of its variables. */
function fromJson(line: string): Visit | undefined {
  const entry = tryParseJson(line);
  if (!isJsonObject(entry) || entry.status === undefined) return undefined;
  const request = isJsonObject(entry.request) ? entry.request : entry;
  const [method, target] = typeof entry.request === 'string' ? entry.request.split(' ') : [];
  return {
    method: method ?? request.method ?? request.request_method,
    target: target ?? request.request_uri ?? request.uri ?? request.url ?? request.path,
    status: entry.status,
    host: request.host ?? request.http_host,
  };
}

/** The W3C format of IIS and CloudFront, whose `#Fields:` line names the columns. */
function fromColumns(line: string, fields: string[]): Visit | undefined {
  const cells = line.split(/[ \t]/);
  const [method, path, query, status] = ['cs-method', 'cs-uri-stem', 'cs-uri-query', 'sc-status'].map(
    (name) => cells[fields.indexOf(name)],
  );
  return path ? { method, target: query && query !== '-' ? `${path}?${query}` : path, status } : undefined;
}

const bareHost = (host: string): string => host.toLowerCase().replace(/^www\.|:\d+$/g, '');

/** The URL of a visit that read something on this site. Errors are mostly scanners guessing. */
function urlOf({ method, target, status, host }: Visit, site: URL): string | undefined {
  if (method !== 'GET' || typeof target !== 'string' || !/^[23]\d\d$/.test(String(status))) return undefined;
  if (typeof host === 'string' && /[a-z]/i.test(host) && bareHost(host) !== bareHost(site.host)) return undefined;
  return webUrl(target.startsWith('/') ? site.origin + target : target);
}

async function* linesOf(path: string): AsyncGenerator<string[]> {
  const split = lineSplitter();
  try {
    for await (const text of decodeChunks(unzipped(createReadStream(path)))) yield split(text);
  } catch (error) {
    throw fileError('read', path, error);
  }
  yield split('\n');
}

/** The URLs that a web server's access log shows were read, in batches. The log may be gzipped, and of any size. */
export async function* logListings(
  path: string,
  site: URL,
  warn?: (message: string) => void,
): AsyncGenerator<Listing[]> {
  let fields: string[] | undefined;
  let [understood, skipped] = [0, 0];
  for await (const lines of linesOf(path)) {
    const urls = new Set<string | undefined>();
    for (const line of lines) {
      if (line.startsWith('#Fields:')) fields = line.split(/\s+/).slice(1);
      if (line.startsWith('#')) continue;
      const visit = fields ? fromColumns(line, fields) : line.startsWith('{') ? fromJson(line) : fromCommonFormat(line);
      if (visit) {
        understood++;
        urls.add(urlOf(visit, site));
      } else skipped++;
    }
    yield [...urls].flatMap((url) => (url ? { url, source: 'log' } : []));
  }
  if (understood === 0 && skipped > 0) {
    throw new SitesiftError(
      'BAD_LIST',
      `${path} is not an access log. Give one in the common, combined, W3C or JSON format.`,
    );
  }
  if (skipped > 0) warn?.(`Skipped ${plural(skipped, 'line')} of ${path} that named no request.`);
}
