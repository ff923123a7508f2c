import { inflateSync } from 'node:zlib';
import { listAt, stringAt, tryParseJson } from '../../core/index.js';
import type { Site } from '../site.js';
import type { StartPage } from '../start-page.js';
import type { DocsGenerator, DocsPage } from './generator.js';

const STATIC_SCRIPT = /_static\/(documentation_options|doctools|sphinx_highlight)\.js.*/;
const INVENTORY_HEADER = /^# Sphinx inventory version 2\r?\n(?:#.*\r?\n){3}/;
const DOCUMENT = /^(.+?) std:doc -?\d+ (\S*) (.*)$/gm;

async function fromInventory(site: Site, root: string): Promise<DocsPage[]> {
  const bytes = Buffer.concat((await site.download(`${root}objects.inv`, 'guessed'))?.chunks ?? []);
  const header = INVENTORY_HEADER.exec(bytes.toString('latin1', 0, 2000));
  if (!header) return [];
  const inventory = inflateSync(bytes.subarray(header[0].length), { maxOutputLength: site.maxBytes }).toString();
  return [...inventory.matchAll(DOCUMENT)].map(([, name = '', location = '', title]) => ({
    url: `./${location.endsWith('$') ? location.slice(0, -1) + name : location}`,
    title: title === '-' ? name : title,
  }));
}

async function fromSearchIndex(site: Site, root: string, { base }: StartPage): Promise<DocsPage[]> {
  const script = (await site.text(`${root}searchindex.js`, 'guessed'))?.text ?? '';
  // Older releases leave keys unquoted, so the whole is not JSON.
  const strings = (key: string) =>
    listAt(
      tryParseJson(new RegExp(`[{,]\\s*"?${key}"?:\\s*(\\["(?:[^\\\\]|\\\\.)*?"\\])\\s*[,}]`).exec(script)?.[1] ?? ''),
    );
  const titles = strings('titles');
  const hasFolders =
    base !== root && new URL(base).pathname.endsWith('/') && !script.includes(`"${base.slice(root.length)}index"`);
  return strings('docnames').map((name, index) => ({
    url: hasFolders ? `./${name}/`.replace(/\/index\/$/, '/') : `./${name}.html`,
    title: stringAt(titles[index])?.replace(/<[^<>]*>/g, ''),
  }));
}

export const sphinx: DocsGenerator = {
  name: 'sphinx',
  built: (page) => sphinx.root?.(page) !== undefined || /sphinx/i.test(page.generator),
  root: ({ html, assets }) =>
    html?.attributes['data-content_root'] ?? assets.find((url) => STATIC_SCRIPT.test(url))?.replace(STATIC_SCRIPT, ''),
  async list(site, root, page) {
    const pages = await fromInventory(site, root);
    return pages.length > 0 ? pages : fromSearchIndex(site, root, page);
  },
};
