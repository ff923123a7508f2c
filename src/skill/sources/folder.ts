import { existsSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { messageOf, percentDecode, SitesiftError, throwIfAborted } from '../../core/index.js';
import { matchesAny } from '../../crawl/index.js';
import { mirrorPages, rewriteLinks } from '../../mirror/index.js';
import { decodeText } from '../../net/index.js';
import { readFrontMatter } from '../../read/index.js';
import { listFiles } from '../../search/index.js';
import { readBytes } from '../../store/index.js';
import { type DocPage, type Docs, isHomeFile } from '../docs.js';
import { MANIFEST_FILE, type Recipe } from '../manifest.js';
import { SKILL_FILE } from '../spec.js';
import type { Job } from './job.js';
import { createLeaveOut } from './leave-out.js';
import { inScratchFolder, readMirror } from './mirrored.js';
import { isNavigationFile, LOCAL, readNavigation } from './navigation.js';
import { withPartials } from './partials.js';

const PAGE = /\.(?:mdx?|markdown|html?)$/i;
const OTHER_MARKUP = /\.(?:rst|adoc|asciidoc|ipynb)$/i;
const HOME = /(?:^|\/)(?:index|readme)\.\w+$/i;
const REDIRECT = /<meta[^>]{0,100}refresh[^>]{0,100}url=/i;
/** What a link may leave off a file's name. */
const ENDINGS = ['', '.md', '.mdx', '.html', '/index.md', '/index.mdx', '/README.md', '/index.html'];
const LOCAL_LINK =
  /!?\[((?:\\.|[^[\]\\]){0,500})\]\(<?https:\/\/local\.invalid\/((?:[^\s()]|\([^\s()]*\))*)[^)\n]{0,300}\)/g;

interface LocalFile {
  path: string;
  text: string;
  fields: Record<string, string | undefined>;
}

const urlOf = (path: string): string => LOCAL + path.replace(/[^/]+/g, encodeURIComponent);
const pathOf = (url: string): string => percentDecode(url.slice(LOCAL.length));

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
    return page ? urlOf(page) + fragment : undefined;
  });
  return { url: urlOf(path), markdown };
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

function choose(folder: string, recipe: Recipe): { paths: string[]; leftOut: Docs['leftOut'] } {
  const all = listFiles(folder);
  // A skill may be written into the folder that it is made from.
  const skills = all.filter(
    (path) => path.endsWith(`/${MANIFEST_FILE}`) && existsSync(join(folder, path, '..', SKILL_FILE)),
  );
  const files = all.filter(
    (path) => !isNavigationFile(path) && !skills.some((one) => path.startsWith(one.slice(0, -MANIFEST_FILE.length))),
  );
  const leaveOut = createLeaveOut(
    '',
    files.filter((path) => PAGE.test(path)),
  );
  const leftOut: Docs['leftOut'] = {};
  const paths = files.filter((path) => {
    if (!PAGE.test(path) && !OTHER_MARKUP.test(path)) return false;
    const isExcluded =
      matchesAny(urlOf(path), recipe.exclude ?? []) || (recipe.include && !matchesAny(urlOf(path), recipe.include));
    const reason = !PAGE.test(path)
      ? `${posix.extname(path)} files`
      : isExcluded
        ? 'excluded pages'
        : !recipe.all && leaveOut(path);
    if (reason) leftOut[reason] = (leftOut[reason] ?? 0) + 1;
    return !reason;
  });
  return { paths, leftOut };
}

async function readFiles(folder: string, paths: string[], job: Job): Promise<LocalFile[]> {
  const files = new Map<string, LocalFile>();
  for (const path of paths) {
    throwIfAborted(job.options.signal);
    try {
      const bytes = await readBytes(join(folder, path), job.options.maxBytes);
      const text = decodeText(bytes, { isMarkup: /\.html?$/i.test(path), encoding: job.options.encoding });
      if (REDIRECT.test(text) && /\.html?$/i.test(path)) continue;
      const file = { path, text, fields: await readFrontMatter(text) };
      files.set(`${sortKey(file)}\0${path}`, file);
    } catch (error) {
      job.fail({ url: path, error: { code: 'READ_FAILED', message: messageOf(error) } });
    }
  }
  return [...files].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, file]) => file);
}

/** Reads the Markdown, MDX and HTML files below a folder. `web` is the address of that folder on a forge. */
export async function readFolder(
  folder: string,
  recipe: Recipe,
  job: Job,
  web?: string,
): Promise<Omit<Docs, 'source'>> {
  const { paths, leftOut } = choose(folder, recipe);
  const known = new Set(paths);
  const { title, entries } = await readNavigation(folder, job.warn);
  const listed = new Map(
    entries.map((entry, place) => [findPage(entry.path, known), { ...entry, place }] as const).reverse(),
  );
  const read = withPartials(await readFiles(folder, paths, job));
  const placeOf = ({ path }: LocalFile): number =>
    isHomeFile(path) ? -1 : (listed.get(path)?.place ?? entries.length);
  const files = read.toSorted((a, b) => placeOf(a) - placeOf(b)).slice(0, recipe.limit);
  if (files.length === 0) {
    const hint = Object.keys(leftOut).some((reason) => reason.startsWith('.'))
      ? ' Build its HTML, and name that folder.'
      : '';
    throw new SitesiftError(
      'NO_CONTENT',
      `${recipe.source} has no Markdown, MDX or HTML page to make a skill from.${hint}`,
    );
  }

  const mirrored = await inScratchFolder(async (scratch) => {
    await mirrorPages(
      scratch,
      LOCAL,
      files.map((file) => toMirrorPage(file, known)),
    );
    return readMirror(scratch);
  });
  const order = new Map(files.map((file, place) => [file.path, { ...file, place }]));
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
  return { title, pages, leftOut, isIncomplete: files.length < read.length };
}
