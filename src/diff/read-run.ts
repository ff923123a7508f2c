import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type JsonObject, percentDecode, SitesiftError, tryParseJson } from '../core/index.js';
import { markdownLinks, parseSitemap } from '../discover/index.js';
import { decodeText } from '../net/index.js';
import { readBytes } from '../store/index.js';
import { parseTable, type Table } from '../tabular/index.js';

/** A URL, and after a check its status and remarks. */
const URL_LINE = /^(https?:\/\/\S+)(?:\t(\d{3}|-)(?:\t.*)?)?$/i;
const TREE_LINE = /^[-*+] /;

function urlTable(rows: JsonObject[]): Table {
  const columns = ['url', 'status'].filter((name) => rows.some((row) => row[name] !== undefined));
  return { format: 'ndjson', columns, rows, lines: rows.map((_, index) => index + 1) };
}

/** An index is read through the sitemaps that lie beside it, where `map` puts them. */
async function sitemapRows(bytes: Uint8Array, path: string, maxBytes: number, isPart = false): Promise<JsonObject[]> {
  const rows: JsonObject[] = [];
  for await (const entries of parseSitemap([bytes], { url: path, maxBytes })) {
    for (const { location, isSitemap } of entries) {
      const part = isSitemap ? join(dirname(path), basename(percentDecode(location))) : undefined;
      if (!part) rows.push({ url: location });
      else if (isPart || !existsSync(part)) {
        throw new SitesiftError(
          'INVALID_TABLE',
          `${path} is an index of sitemaps, but ${basename(part)} is not a sitemap beside it. Compare two outputs of sitesift map.`,
        );
      } else for (const row of await sitemapRows(await readBytes(part, maxBytes), part, maxBytes, true)) rows.push(row);
    }
  }
  return rows;
}

/** Reads what `map`, `extract` or `places` wrote, in any of their formats. The content tells which. */
export async function parseRun(
  bytes: Uint8Array,
  name: string,
  options: { maxBytes: number; encoding?: string; warn?: (message: string) => void },
): Promise<Table> {
  const { maxBytes, encoding } = options;
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('latin1');
  if (signature === 'PK\x03\x04') return parseTable(bytes, name, options);
  const text = signature.startsWith('\x1f\x8b') ? '<' : decodeText(bytes, { encoding });
  if (/^\s*</.test(text)) return urlTable(await sitemapRows(bytes, name, maxBytes));

  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  if (lines.every((line) => URL_LINE.test(line))) {
    const cells = lines.map((line) => URL_LINE.exec(line) ?? []);
    return urlTable(cells.map(([, url, status]) => ({ url, status: status && (Number(status) || null) })));
  }
  // `extract --css` writes bare strings, one a line, of which the first would pass for a CSV header.
  if (/^\s*[^\s[{]/.test(text) && lines.every((line) => tryParseJson(line) !== undefined))
    return parseTable(Buffer.from(`[${lines.map((line) => `{"value":${line}}`).join()}]`), name);
  if (!lines.every((line) => TREE_LINE.test(line))) return parseTable(bytes, name, options);
  return urlTable([...markdownLinks(text)].map(({ target }) => ({ url: target })));
}
