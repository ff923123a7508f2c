const LANGUAGE =
  /^(?:ar|bg|bn|cs|da|de|el|en|es|fa|fi|fr|he|hi|hu|id|it|ja|ko|nb|nl|no|pl|pt|ro|ru|sv|th|tr|uk|vi|zh)(?:[-_][a-z]{2,4})?$/i;
const VERSION = /^(?:v\d+(?:\.[\dx]+)*|(?:version-)?\d+(?:\.[\dx]+)+|latest|stable|next|nightly|devel|current)$/i;
export const DOCS_FOLDER = /^(?:docs?|documentation|manual|handbook)$/i;

/** Matched against a page's path below the docs root, without its extension. */
const BY_PATH: [reason: string, pattern: RegExp][] = [
  ['blog', /^(?:blogs?|news|_posts)(?:\/|$)/i],
  [
    'legal',
    /^(?:legal|privacy|terms|tos|imprint|impressum)(?:\/|$)|^(?:about\/)?licen[cs]e$|(?:^|\/)(?:legal-?notices?|(?:privacy|cookie)-(?:policy|notice|statement)|terms-(?:of-service|of-use|and-conditions))$/i,
  ],
  ['other versions', /^versioned_docs\//],
  ['other languages', /^i18n\/|^readme[._-](?!en$)[a-z]{2}(?:[-_][a-z]{2,4})?$/i],
  // A generator's own lists and listings, for which a skill has its indexes.
  ['generated lists', /^(?:genindex(?:-\w+)?|py-modindex|bookindex|404)$|^_(?:modules|sources)\//],
];
/** Where mdBook, and manuals such as that of Node.js, repeat every page. */
const WHOLE_BOOK = /^(?:print|all)\.html$/;

const KINDS = [
  ['other languages', LANGUAGE],
  ['other versions', VERSION],
] as const;

export const isOtherLanguage = (folder: string): boolean => LANGUAGE.test(folder) && !/^en\b/i.test(folder);
export const isEdition = (folder: string): boolean => LANGUAGE.test(folder) || VERSION.test(folder);

/** The folders that lead a path and choose an edition, as in docs/fr/2.0/, and the rest of it. */
function splitEdition(path: string): { editions: string[]; rest: string } {
  const segments = path.split('/');
  const count = segments.slice(0, -1).findIndex((one) => !isEdition(one) && !DOCS_FOLDER.test(one));
  const editions = segments.slice(0, count < 0 ? -1 : count);
  return { editions, rest: segments.slice(editions.length).join('/') };
}

/** The edition that most of some paths are in. Empty when most are in none. */
function commonest(paths: string[], kind: RegExp): string {
  const counts = new Map([['', 0]]);
  for (const path of paths) {
    const edition = splitEdition(path).editions.find((one) => kind.test(one)) ?? '';
    counts.set(edition, (counts.get(edition) ?? 0) + 1);
  }
  const favour = (edition: string): number => (/^(?:en\b|latest$|stable$|$)/.test(edition) ? 2 : 1);
  return [...counts].reduce((best, one) => (one[1] * favour(one[0]) > best[1] * favour(best[0]) ? one : best))[0];
}

/**
 * Gives the reason to leave out a path below the docs root, if there is one. The language and version to keep are
 * those of the start page, or else of most of `others`: its links, or a folder's files.
 */
export function createLeaveOut(start: string, others: string[]): (path: string) => string | undefined {
  const kept = KINDS.map(([, kind]) => commonest([start], kind) || commonest(others, kind));
  // A lone v4/ whose pages have no counterparts outside it is a part of the docs, such as the notes on that release.
  const split = others
    .map(splitEdition)
    .map(({ editions, rest }) => ({ version: editions.find((one) => VERSION.test(one)), rest }));
  const [lone = '', ...more] = new Set(split.flatMap(({ version }) => version ?? []));
  const inside = split.filter(({ version, rest }) => version && !/^(?:index|readme)\b|^$/i.test(rest));
  const outside = new Set(split.flatMap(({ version, rest }) => (version ? [] : rest)));
  const isPart =
    more.length === 0 &&
    /^v\d+$/.test(lone) &&
    inside.length <= outside.size / 2 &&
    inside.filter(({ rest }) => outside.has(rest)).length < inside.length / 2;
  const byPath = (path: string): string | undefined => {
    const { rest } = splitEdition(path);
    if (WHOLE_BOOK.test(rest)) return 'all-in-one pages';
    const page = rest.replace(/(?:\/index)?\.(?:html?|mdx?|markdown|rst|adoc)$|\/$/i, '');
    return BY_PATH.find(([, pattern]) => pattern.test(page))?.[0];
  };
  // Whoever starts in the blog wants the blog.
  const wanted = byPath(start);
  return (path) => {
    const { editions } = splitEdition(path);
    const other = KINDS.find(([, kind], index) =>
      editions.some((one) => kind.test(one) && one !== kept[index] && !(isPart && one === lone)),
    );
    const reason = other?.[0] ?? byPath(path);
    return reason === wanted ? undefined : reason;
  };
}
