import { addTo, toFailure } from '../core/index.js';
import { fillMarks } from './drafts/marks.js';
import type { Fate, PageRecord } from './page-store.js';
import type { Session } from './session.js';
import { judgeVersions, losesMany, suspectChange, unmoved, type Version } from './suspect.js';

/** What each mirrored URL now shows, beside what its file holds, and then the pages that are new. */
function* versionsOf(
  fetched: Map<string, PageRecord>,
  fates: Map<string, Fate>,
  { store, files, before }: Session,
): Generator<Version> {
  const fileOf = (url: string): string | undefined => {
    const page = before.get(url);
    return page && files.stateOf(page.file).state === 'intact' ? files.read(page.file) : undefined;
  };
  for (const name of before.keys()) {
    const fate = fates.get(name);
    const url = !fetched.has(name) && fate?.kind === 'alias' ? fate.to : name;
    const now = fetched.has(url) ? fillMarks(store.markdown(url)) : url === name ? undefined : fileOf(url);
    const old = now === undefined ? undefined : fileOf(name);
    if (now !== undefined && old !== undefined) yield { name, old, now };
  }
  for (const name of fetched.keys())
    if (!before.has(name) || fileOf(name) === undefined) yield { name, now: fillMarks(store.markdown(name)) };
}

/** A site that is reorganised without redirects has lost only the pages that are not found again elsewhere. */
function lostOf(gone: string[], fetched: Map<string, PageRecord>, { store, files, before }: Session): string[] {
  const textOf = (url: string): string => files.read(before.get(url)?.file ?? '') ?? '';
  const added = [...fetched.keys()].filter((url) => !before.has(url));
  return unmoved(
    new Map(gone.map((url) => [url, textOf(url)])),
    added.map((url) => fillMarks(store.markdown(url))),
  );
}

/** A notice may link to pages that are no part of the site, such as its status page. */
function forgetFoundOn(
  held: Set<string>,
  fetched: Map<string, PageRecord>,
  fates: Map<string, Fate>,
  { store }: Session,
): void {
  const found = new Map<string, string[]>();
  for (const [url, one] of [...fetched, ...fates]) {
    const from = 'foundOn' in one ? one.foundOn : undefined;
    if (from) addTo(found, from, url);
  }
  const doubtful = new Set(held);
  for (const from of doubtful) for (const url of found.get(from) ?? []) doubtful.add(url);
  for (const url of doubtful) {
    store.removePage(url);
    fates.delete(url);
  }
}

/** Turns the changes of an update that cannot be believed into failures, so that their files stay. Returns how many. */
export function holdBackSuspects(fates: Map<string, Fate>, session: Session): number {
  const { store, before } = session;
  const fetched = new Map(Array.from(store.pages(), (page) => [page.url, page]));
  const faults = judgeVersions(versionsOf(fetched, fates, session));
  const gone = [...before.keys()].filter((url) => fates.get(url)?.kind === 'dead');
  const lost = losesMany(gone.length, before.size) ? lostOf(gone, fetched, session) : [];
  if (losesMany(lost.length, before.size))
    for (const url of lost) faults.set(url, `is one of ${lost.length} pages that are gone at once`);
  if (faults.size === 0) return 0;

  // A redirect to a notice says nothing about where its URL really leads.
  for (const [url, fate] of fates)
    if (fate.kind === 'alias' && faults.has(fate.to) && !faults.has(url))
      faults.set(url, 'leads to a page that has failed');
  store.together(() => forgetFoundOn(new Set(faults.keys()), fetched, fates, session));
  const mirrored = [...faults].filter(([url]) => before.has(url));
  for (const [url, fault] of mirrored)
    fates.set(url, { kind: 'failed', error: toFailure(url, suspectChange(url, fault)).error });
  return mirrored.length;
}
