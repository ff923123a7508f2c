import { matchesAny } from '../../crawl/index.js';
import { parseLlmsFull } from '../../discover/index.js';
import { mirrorPages } from '../../mirror/index.js';
import type { DocPage } from '../docs.js';
import type { Recipe } from '../manifest.js';
import { inScratchFolder, readMirror } from './mirrored.js';

const MOST_PARTS = 200;

/** A page under any of its addresses. */
const keyOf = (url = ''): string => url.replace(/[?#].*/s, '').replace(/(?:\/index)?(?:\.html)?(?:\.mdx?)?\/?$/, '');

/** The pages below `root` that a site's llms-full.txt holds and its crawl did not give, as when they answer 404. */
export async function findBundledPages(
  root: string,
  taken: DocPage[],
  { include, exclude = [], limit = Infinity }: Recipe,
  isWanted: (url: string) => boolean,
  readPlain: (url: string) => Promise<string>,
): Promise<DocPage[]> {
  const keys = new Set(taken.map(({ url }) => keyOf(url)));
  const titles = new Set(taken.map(({ title }) => title));
  const found: { url: string; markdown: string }[] = [];
  const files = new Set([`${root}llms-full.txt`, new URL('/llms-full.txt', root).href]);
  for (const file of files) {
    const { pages, next } = parseLlmsFull(await readPlain(file), file);
    if (next?.startsWith(`${new URL(root).origin}/`) && files.size < MOST_PARTS) files.add(next);
    for (const { url, title = '', markdown } of pages) {
      if (!url?.startsWith(root) || keys.has(keyOf(url)) || titles.has(title) || !isWanted(url)) continue;
      keys.add(keyOf(url));
      if (!matchesAny(url, exclude) && (!include || matchesAny(url, include))) found.push({ url, markdown });
    }
  }
  const room = found.slice(0, Math.max(0, limit - taken.length));
  if (room.length === 0) return [];
  const pages = await inScratchFolder(async (scratch) => {
    await mirrorPages(scratch, root, room);
    return readMirror(scratch);
  });
  const names = new Set(taken.map(({ file }) => file.toLowerCase()));
  return pages.filter(({ file }) => !names.has(file.toLowerCase()));
}
