import { folderOf, scopeOf } from '../../crawl/index.js';
import { DOCS_FOLDER, isEdition } from './leave-out.js';

/** A page's navigation makes up most of its links. */
const SHARE_OF_LINKS = 0.7;

function foldersAbove(folder: string): string[] {
  const { origin, pathname } = new URL(folder);
  return [...pathname.matchAll(/\//g)].map(({ index }) => origin + pathname.slice(0, index + 1));
}

/**
 * The folder that holds all the documentation which a page is part of: the one that its generator states, or one
 * called docs, or the deepest that holds most of its links.
 */
export function docsRootOf(url: string, links: string[], stated?: string): string {
  const own = /\/(?:docs?|documentation)$/i.test(url) ? `${url}/` : scopeOf(url, links);
  if (stated && own.startsWith(stated)) return stated;
  const folders = foldersAbove(own);
  const nameOf = (index: number): string => folders[index]?.split('/').at(-2) ?? '';
  const local = links.filter((link) => link.startsWith(folders[0] ?? '') && !link.startsWith(`${url}#`));
  const holdsMost = (folder: string): boolean =>
    local.filter((link) => `${link}/`.startsWith(folder)).length > local.length * SHARE_OF_LINKS;
  // A link up to a folder's own page shows that the page is part of it, unless that is the site's home.
  const linked = folders.findIndex(
    (folder, index) => index > 0 && local.some((link) => link.replace(/index\.html?$/, '') === folder),
  );
  const named = folders.findLastIndex((_, index) => index > 0 && DOCS_FOLDER.test(nameOf(index)));
  const byLinks = local.length === 0 ? folders.length - 1 : Math.max(0, folders.findLastIndex(holdsMost));
  let root =
    named >= 0 ? named : /^docs?\./.test(new URL(url).hostname) ? 0 : linked > 0 ? Math.min(linked, byLinks) : byLinks;
  while (isEdition(nameOf(root + 1))) root++;
  return folders[root] ?? folderOf(url);
}
