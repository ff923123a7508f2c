import { setImmediate as nextTurn } from 'node:timers/promises';
import { throwIfAborted } from '../core/index.js';
import { formatContents } from './contents.js';
import { FileNames, rootOf } from './file-names.js';
import { formatManifest, MANIFEST, type Manifest, type ManifestPage } from './manifest.js';
import { MirrorMedia } from './media.js';
import { navigate, type Stop } from './navigation.js';
import { byPlainness, type Page, type PageIndex } from './page-index.js';
import { formatBundle, renderPage } from './render.js';
import { GENERATOR, type Session } from './session.js';

/** What a run did to the mirror's pages, by file. */
export interface Changes {
  added: string[];
  changed: string[];
  removed: string[];
  unchanged: number;
  /** Would have been changed or removed, but a person has edited them. */
  edited: string[];
}

type Findings = Pick<Manifest, 'scope' | 'failed' | 'dead'>;

/** Files are written in one go, with a pause now and then for Ctrl-C and a server's other callers. */
const PAGES_PER_TURN = 50;

const nonEmpty = (items: Iterable<string> = []): string[] | undefined => {
  const sorted = [...items].sort();
  return sorted.length > 0 ? sorted : undefined;
};

function nameFiles(pages: Page[], scope: string[], { files, previous, before }: Session): void {
  const root = rootOf(scope);
  const names = new FileNames(root, (file) => files.isForeign(file));
  const keepsNames = previous && rootOf(previous.scope) === root;
  for (const page of keepsNames ? pages : [])
    page.file = before.has(page.url) ? names.keep(before.get(page.url)?.file as string) : '';
  for (const page of pages.toSorted((a, b) => byPlainness(a.url, b.url))) page.file ||= names.assign(page.url);
}

function orderPages(index: PageIndex, { source, store, before }: Session): Stop[] {
  const listings = store.listings();
  const starts = source.map((url) => index.find(url, true));
  // Pages that no link reaches keep their places, or else take those that the site's lists give them.
  const others = [...before.keys(), ...listings.keys()].map((url) => index.find(url));
  const roots = [...starts, ...others, ...index.pages].filter((page) => page !== undefined);
  const stops = navigate(index, roots, ({ url }) => store.outline(url));
  for (const stop of stops) stop.section ??= listings.get(stop.page.url)?.section ?? before.get(stop.page.url)?.section;
  return stops;
}

function entryOf({ page, parent, section, next, menu, links }: Stop, media: MirrorMedia): ManifestPage {
  const { url, file, hash, etag, lastModified, title, description, isMarkdown, depth, deadFragments } = page;
  const urlsOf = (stops: Stop[] | undefined) => stops?.map((stop) => stop.page.url);
  return {
    url,
    file,
    hash,
    etag,
    lastModified,
    title,
    description,
    parent: parent?.page.url,
    section,
    aliases: nonEmpty(page.aliases),
    isMarkdown,
    identities: nonEmpty(page.identities),
    depth,
    deadFragments,
    media: media.urlsOf(page),
    leads: (next ?? menu ?? links) && { next: next?.page.url, menu: urlsOf(menu), links: urlsOf(links) },
  };
}

function writePage(
  page: Page,
  index: PageIndex,
  media: MirrorMedia,
  { before, store, files }: Session,
  changes: Changes,
): void {
  const old = before.get(page.url);
  // Such a page was read back from a person's text, which must not come to count as sitesift's.
  if (old && page.isKept && files.stateOf(old.file).state === 'edited') {
    Object.assign(page, { hash: old.hash, deadFragments: old.deadFragments, etag: undefined, lastModified: undefined });
    changes.unchanged++;
    return;
  }
  const deadFragments = new Set(page.isKept ? old?.deadFragments : []);
  const text = media.rewrite(page, renderPage(page, index, store, deadFragments));
  const { hash, outcome } = files.put(page.file, () => [text]);
  page.hash = hash;
  page.deadFragments = nonEmpty(deadFragments);
  if (outcome === 'edited' && hash !== old?.hash) {
    // The manifest goes on describing what sitesift last wrote there.
    Object.assign(page, { hash: old?.hash ?? hash, etag: undefined, lastModified: undefined });
    changes.edited.push(page.file);
  } else if (old?.file !== page.file) changes.added.push(page.file);
  else if (hash !== old.hash || outcome === 'written') changes.changed.push(page.file);
  else changes.unchanged++;
}

/** Settles names, order and links, and brings the folder in line with them. */
export async function publish(
  index: PageIndex,
  { scope, failed, dead }: Findings,
  session: Session,
  media = new MirrorMedia(session),
): Promise<Changes> {
  const { source, options, files, store, previous } = session;
  const changes: Changes = { added: [], changed: [], removed: [], unchanged: 0, edited: [] };
  nameFiles(index.pages, scope, session);
  // Removed first: where case does not count, a new file may be an old one under another name.
  const wanted = new Set([...index.pages.map(({ file }) => file), 'llms.txt', options.singleFile && 'llms-full.txt']);
  for (const file of files.known)
    if (!wanted.has(file)) (files.remove(file) ? changes.removed : changes.edited).push(file);

  await media.place();
  const stops = orderPages(index, session);
  for (const [count, { page }] of stops.entries()) {
    if (count % PAGES_PER_TURN === 0) throwIfAborted(await nextTurn(session.signal));
    writePage(page, index, media, session, changes);
  }
  await media.sweep(changes.edited);
  // Made anew for each reading, since a large site's entries would not be small.
  const pages = {
    *[Symbol.iterator]() {
      for (const stop of stops) yield entryOf(stop, media);
    },
  };
  function putIndex(file: keyof Manifest['files'], content: () => Iterable<string>): string | undefined {
    const { hash, outcome } = files.put(file, content);
    if (outcome === 'edited' && hash !== previous?.files[file]) changes.edited.push(file);
    return outcome === 'edited' ? previous?.files[file] : hash;
  }
  const hashes = {
    'llms.txt': putIndex('llms.txt', () => formatContents(pages)),
    'llms-full.txt': options.singleFile
      ? putIndex('llms-full.txt', () =>
          formatBundle(
            index,
            stops.map(({ page }) => page),
            store,
          ),
        )
      : undefined,
  };
  const manifest = {
    version: 1 as const,
    generator: GENERATOR,
    source,
    options,
    scope,
    template: session.template?.toJSON(),
    files: hashes,
    pages,
    failed,
    dead,
    media: media.entries,
  };
  files.commit(MANIFEST, () => formatManifest(manifest));
  return changes;
}
