import { basename, posix } from 'node:path';
import { percentDecode, plural, SitesiftError } from '../../core/index.js';
import { mirrorPages, rewriteLinks } from '../../mirror/index.js';
import { type DocPage, type Docs, isHomeFile } from '../docs.js';
import type { Recipe } from '../manifest.js';
import type { Job } from './job.js';
import { chooseFiles, type LocalFile, MARKDOWN_OR_HTML, readFiles } from './local-files.js';
import { inScratchFolder, readMirror } from './mirrored.js';
import { LOCAL, readNavigation } from './navigation.js';
import { withPartials } from './partials.js';

const HOME = /(?:^|\/)(?:index|readme)\.\w+$/i;
/** What a link may leave off a file's name. */
const ENDINGS = [
  '',
  '.md',
  '.mdx',
  '.html',
  '/index.md',
  '/index.mdx',
  '/README.md',
  '/index.html',
  '.rst',
  '.adoc',
  '.ipynb',
];
const LOCAL_LINK =
  /!?\[((?:\\.|[^[\]\\]){0,500})\]\(<?https:\/\/local\.invalid\/((?:[^\s()]|\([^\s()]*\))*)[^)\n]{0,300}\)/g;

const urlOf = (path: string): string => LOCAL + path.replace(/[^/]+/g, encodeURIComponent);
const pathOf = (url: string): string => percentDecode(url.slice(LOCAL.length));

/** A converted file is a page of Markdown. It keeps its own extension too where the name would be taken. */
function pagePath(path: string, pages: Set<string>): string {
  if (MARKDOWN_OR_HTML.test(path)) return path;
  const stem = path.replace(/\.\w+$/, '');
  const isTaken = [...pages].some(
    (other) => other !== path && other.startsWith(stem) && /^\.\w+$/.test(other.slice(stem.length)),
  );
  return `${isTaken ? path : stem}.md`;
}

/** The page that a link means. One from the site's root may start with the folder that the docs are served in. */
function findPage(path: string, pages: Set<string>): string | undefined {
  const stem = posix.normalize(path).replace(/\/$|\.html$/, '');
  const stems = [stem, ...(stem.startsWith('/') ? [stem.replace(/^\/[^/]*/, '')] : [])];
  const candidates = stems.flatMap((one) => ENDINGS.map((ending) => (one + ending).replace(/^\.?\//, '')));
  return candidates.find((candidate) => pages.has(candidate));
}

function toMirrorPage({ path, text }: LocalFile, pages: Set<string>) {
  if (/\.html?$/i.test(path)) return { url: urlOf(path), html: text };
  const markdown = rewriteLinks(text.replace(/\r\n?/g, '\n'), (target) => {
    const [, written, fragment = ''] = /^(?![a-z][\w+.-]*:|\/\/)([^?#]+)[^#]*(#.*)?$/i.exec(target) ?? [];
    const page =
      written &&
      findPage(posix.join(written.startsWith('/') ? '/' : posix.dirname(path), percentDecode(written)), pages);
    return page ? urlOf(pagePath(page, pages)) + fragment : undefined;
  });
  return { url: urlOf(pagePath(path, pages)), markdown };
}

/** A folder's own page first, then the position that front matter gives, then the name. */
function sortKey({ path, fields }: LocalFile): string {
  const position = Number(fields.sidebar_position ?? fields.nav_order ?? fields.weight ?? fields.order);
  const rank = HOME.test(path)
    ? `0${Number(/readme/i.test(basename(path)))}`
    : `1${String(Number.isFinite(position) ? Math.round(position * 10) : 999_999).padStart(6, '0')}`;
  const folders = path
    .split('/')
    .slice(0, -1)
    .map((name) => `2${name}`);
  return [...folders, rank + basename(path)]
    .join('\0')
    .replace(/(?<=\D)\d+/g, (number) => number.padStart(9, '0'))
    .toLowerCase();
}

export interface FolderPlace {
  /** The project that the folder is part of, whose files its pages may include. */
  root?: string;
  /** The address of the folder on a forge. */
  web?: string;
  /** The files to read, in place of all. */
  only?: string[];
  /** The folder holds code too. */
  isProject?: boolean;
}

/** Reads the documents below a folder, in whatever format they are. */
export async function readFolder(
  folder: string,
  recipe: Recipe,
  job: Job,
  { root = folder, web, only, isProject }: FolderPlace = {},
): Promise<Omit<Docs, 'source'>> {
  const { paths, leftOut, unreadable } = only
    ? { paths: only, leftOut: {}, unreadable: [] }
    : chooseFiles(folder, recipe, isProject);
  const { found, failed, contents } = await readFiles(folder, root, paths, job);
  const unread = failed + unreadable.length;
  if (unread > found.length) {
    const kinds = [...new Set(unreadable.map((path) => posix.extname(path)))].join(', ');
    const advice = kinds
      ? `sitesift does not read ${kinds} files. Build their HTML, and name that folder.`
      : 'Each failure gives its cause.';
    throw new SitesiftError(
      'NO_CONTENT',
      `${unread} of the ${unread + found.length} documents in ${recipe.source} went unread. ${advice}`,
    );
  }
  const known = new Set(found.map(({ path }) => path));
  const navigation = only ? { title: undefined, entries: [] } : await readNavigation(folder, job.warn);
  const { title, entries } = { ...navigation, ...(navigation.entries.length === 0 && { entries: contents }) };
  const listed = new Map(
    entries.map((entry, place) => [findPage(entry.path, known), { ...entry, place }] as const).reverse(),
  );
  const keyed = withPartials(found).map((file) => [`${sortKey(file)}\0${file.path}`, file] as const);
  const read = keyed.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, file]) => file);
  const placeOf = ({ path }: LocalFile): number =>
    isHomeFile(path) ? -1 : (listed.get(path)?.place ?? entries.length);
  const files = read.toSorted((a, b) => placeOf(a) - placeOf(b)).slice(0, recipe.limit);
  if (files.length === 0)
    throw new SitesiftError('NO_CONTENT', `${recipe.source} has no document to make a skill from.`);

  const mirrored = await inScratchFolder(async (scratch) => {
    await mirrorPages(
      scratch,
      LOCAL,
      files.map((file) => toMirrorPage(file, known)),
    );
    return readMirror(scratch);
  });
  const order = new Map(files.map((file, place) => [pagePath(file.path, known), { ...file, place }]));
  const fileOf = (page: DocPage) => order.get(pathOf(page.url ?? ''));
  // A mirror of HTML has found the order of its navigation.
  if (files.some(({ path }) => !/\.html?$/i.test(path)))
    mirrored.sort((a, b) => (fileOf(a)?.place ?? 0) - (fileOf(b)?.place ?? 0));
  const pages = mirrored.map((page) => {
    const { path = '', fields = {} } = fileOf(page) ?? {};
    // What is no page stays behind, so a link to it is only its text unless a forge shows it.
    const markdown = web
      ? page.markdown.replaceAll(LOCAL, () => web)
      : page.markdown.replace(LOCAL_LINK, '$1').replace(LOCAL_LINK, '$1');
    const url = /^https?:/.test(fields.url ?? '') ? fields.url : web && urlOf(path).replace(LOCAL, () => web);
    return { ...page, markdown, url, section: listed.get(path)?.section ?? page.section };
  });
  const lacking = files.filter(({ missing }) => missing.length > 0);
  const caveat = `${plural(lacking.length, 'page')} of ${files.length} lack${lacking.length === 1 ? 's' : ''} some text, and a note in each says which.`;
  if (lacking[0]) job.warn(`${caveat} In ${lacking[0].path}: ${lacking[0].missing[0]}`);
  return {
    title,
    pages,
    leftOut,
    isIncomplete: files.length < read.length || failed > 0,
    caveats: lacking[0] && [caveat],
  };
}
