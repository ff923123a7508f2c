import { posix } from 'node:path';
import { addTo, percentDecode } from '../core/index.js';
import { splitFragment } from '../crawl/index.js';
import { splitFrontMatter } from '../read/index.js';
import { hashOf } from '../store/index.js';
import { markMarkdown, toDraft } from './drafts/draft.js';
import { markedLinks } from './drafts/marks.js';
import type { Outline } from './drafts/outline.js';
import type { ManifestPage } from './manifest.js';
import type { PageIndex } from './page-index.js';
import type { Fate } from './page-store.js';
import type { Session } from './session.js';

export function conditionsFor({
  etag,
  lastModified,
}: Pick<ManifestPage, 'etag' | 'lastModified'>): Record<string, string> | undefined {
  if (etag) return { 'if-none-match': etag };
  return lastModified ? { 'if-modified-since': lastModified } : undefined;
}

/** The headers that let a site say that a page has not changed. Its file must still be there to stand for it. */
export function validatorsOf(page: ManifestPage | undefined, { files }: Session): Record<string, string> | undefined {
  // A site's Markdown can change without its HTML.
  if (!page || (page.isMarkdown && !/\.mdx?$/.test(page.url)) || !(page.etag || page.lastModified)) return undefined;
  if (files.stateOf(page.file).hash !== page.hash) return undefined;
  return conditionsFor(page);
}

/** Reads the pages that were not fetched whole back from their files, so that their links can be settled anew. */
function keepPages(pages: ManifestPage[], { files, store, before, previous }: Session): void {
  const mediaFiles = new Map(previous?.media?.map(({ url, file }) => [url, file]));
  const urls = new Map(Array.from(before.values(), ({ file, url }) => [file, url]));
  for (const page of pages) {
    const { url, file, title, description, etag, lastModified, isMarkdown, depth, identities = [] } = page;
    const text = files.read(file);
    if (text === undefined) continue;
    const marked = markMarkdown(splitFrontMatter(text).body.replace(/\n$/, ''), (target) => {
      if (/^[a-z][a-z\d+.-]*:/i.test(target)) return target;
      const [, path = '', fragment = ''] = /^([^#]*)(.*)/s.exec(target) ?? [];
      const linked = posix.join(posix.dirname(file), percentDecode(path));
      const found = path ? (urls.get(linked) ?? page.media?.find((one) => mediaFiles.get(one) === linked)) : url;
      return found?.concat(fragment);
    });
    const outline: Outline = {
      ...page.leads,
      links: [...(page.leads?.links ?? []), ...markedLinks(marked).map((link) => splitFragment(link)[0])],
      parents: page.parent ? [[url, page.parent]] : [],
      sections: page.section ? [[url, page.section]] : [],
    };
    // A run that was killed may have written the file, with links that this manifest cannot explain.
    const validators = hashOf([text]) === page.hash ? { etag, lastModified } : {};
    const record = { url, title, description, ...validators, isMarkdown, depth, identities, isKept: true };
    store.addPage(record, toDraft(marked), outline);
  }
}

/** Dead links and aliases stand until they answer otherwise. A limit or a failure can keep them from that. */
function recallFates(fates: Map<string, Fate>, fetched: Set<string>, { previous }: Session): void {
  const recall = (url: string, fate: Fate): unknown =>
    (fates.get(url)?.kind ?? 'failed') !== 'failed' || fetched.has(url) || fates.set(url, fate);
  for (const url of previous?.dead ?? []) recall(url, { kind: 'dead' });
  for (const { url: to, aliases = [] } of previous?.pages ?? [])
    for (const url of aliases) recall(url, { kind: 'alias', to });
}

/** Brings back the mirrored pages that this run did not fetch whole, unless they are gone, moved or ruled out. */
export function keepUnfetched(fates: Map<string, Fate>, isWanted: (url: string) => boolean, session: Session): void {
  const { store, before } = session;
  const fetched = new Set(Array.from(store.pages(), ({ url }) => url));
  const kept = [...before.values()].filter(({ url }) => {
    const fate = fates.get(url);
    if (fetched.has(url) || fate?.kind === 'dead') return false;
    if (fate?.kind === 'alias') return !fetched.has(fate.to) && fates.get(fate.to)?.kind !== 'unchanged';
    return fate !== undefined || isWanted(url);
  });
  store.together(() => keepPages(kept, session));
  recallFates(fates, fetched, session);
}

/** A link in a file names its target's file, not the URL that it had. That is lost once those URLs go separate ways. */
function pagesWithLostLinks(index: PageIndex, { store, before }: Session): string[] {
  const unsettled = new Set<string>();
  for (const { url, aliases = [] } of before.values()) {
    const page = index.find(url);
    if (!page || aliases.some((alias) => index.find(alias) !== page)) unsettled.add(url);
  }
  if (unsettled.size === 0) return [];
  const leadsThere = (url: string): boolean =>
    markedLinks(store.markdown(url)).some((link) => unsettled.has(splitFragment(link)[0]));
  return index.pages.flatMap(({ url, isKept }) => (isKept && leadsThere(url) ? url : []));
}

/**
 * A file holds only the anchors that were linked to, and only the fragments that led somewhere. These are the kept
 * pages for which that is no longer enough, because a page that did change links to them or has gained an anchor, and
 * those whose links can no longer be told from their files.
 */
export function pagesToRefetch(index: PageIndex, session: Session): string[] {
  const { store, before } = session;
  const wanted = new Set(pagesWithLostLinks(index, session));
  const lost = new Map<string, string[]>();
  for (const { url, isKept } of index.pages) {
    for (const link of isKept ? (before.get(url)?.deadFragments ?? []) : []) addTo(lost, link, url);
  }
  const knownDead = new Set([...before.values()].flatMap(({ deadFragments = [] }) => deadFragments));
  for (const { url, isKept, fragments = new Map() } of index.pages) {
    for (const [id, isThere] of isKept ? fragments : [])
      if (!isThere && !knownDead.has(`${url}#${encodeURIComponent(id)}`)) wanted.add(url);
  }
  for (const [url, ids] of lost.size > 0 ? store.lists('ids') : [])
    for (const id of ids) for (const holder of lost.get(`${url}#${encodeURIComponent(id)}`) ?? []) wanted.add(holder);
  return [...wanted];
}
