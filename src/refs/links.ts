import type { Link } from '../core/index.js';
import { toDocument } from '../read/index.js';
import { readBytes } from '../store/index.js';
import { pageKey, type Reference } from './store.js';

/** The other web pages that a reference's text links to, each once. */
export async function linksOf({ path, url }: Reference): Promise<Link[]> {
  const { links } = await toDocument({ bytes: await readBytes(path), name: path }, { url });
  const pages = new Map<string, Link>();
  for (const link of links) {
    const page = pageKey(link.url);
    if (/^https?:/.test(page) && page !== pageKey(url) && !pages.has(page)) pages.set(page, { ...link, url: page });
  }
  return [...pages.values()];
}
