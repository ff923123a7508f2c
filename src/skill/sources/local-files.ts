import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { SitesiftError, throwIfAborted, toFailure } from '../../core/index.js';
import { matchesAny } from '../../crawl/index.js';
import {
  isDocumentName,
  loadMarkup,
  OpenedPage,
  readFrontMatter,
  splitFrontMatter,
  withFrontMatter,
} from '../../read/index.js';
import { listFiles, readBytes } from '../../store/index.js';
import type { Docs } from '../docs.js';
import { MANIFEST_FILE, type Recipe } from '../manifest.js';
import { SKILL_FILE } from '../spec.js';
import { HOUSEKEEPING, NOT_DOCS } from './docs-folder.js';
import type { Job } from './job.js';
import { createLeaveOut } from './leave-out.js';
import { isNavigationFile, LOCAL, type Navigation, readToctrees } from './navigation.js';
import { DocsProject } from './surroundings.js';

export const MARKDOWN_OR_HTML = /\.(?:mdx?|markdown|html?)$/i;
/** Sources of documentation that no reader here knows. */
const UNREADABLE = /\.(?:tex|texi|texinfo|org|pod|dita|docbook|sgml|dox|rdoc|textile|mediawiki|qmd|rmd|typ)$/i;
/** Such a file is a page only if it turns out to describe an API. */
const DATA = /\.(?:json|ya?ml)$/i;
/** A theme's pictures, templates and sample data. */
const ASSETS =
  /(?:^|\/)(?:_static|_templates|_themes|_layouts|_includes|overrides|_build|_site)\/|(?:^|\/)_?(?:images?|img|figures|assets|static)\/.*\.pdf$/;
const REDIRECT = /<meta[^>]{0,100}refresh[^>]{0,100}url=/i;
const TEMPLATE = /^\s*\{%-? *(?:extends|block|macro|import)\b/;
const FILLS_IN = /8<|\{[!*]|\{\{ ?#|^<<< |^::: \w+\./m;

export interface LocalFile {
  path: string;
  /** HTML, or else Markdown. */
  text: string;
  fields: Record<string, string | undefined>;
  /** A sentence for each thing that it lacks. */
  missing: string[];
}

const isPageFile = (path: string): boolean =>
  (MARKDOWN_OR_HTML.test(path) || isDocumentName(path)) && !ASSETS.test(path);

/** The same, where the folder's settings are not known yet. */
export const mayBePage = (path: string): boolean =>
  isPageFile(path) || UNREADABLE.test(path) || /(?:^|\/)docs\/.*\.txt$/.test(path);

/** Sphinx reads .txt files as reStructuredText where its settings say so, as Django's do. */
function readsText(folder: string): boolean {
  const settings = join(folder, 'conf.py');
  return existsSync(settings) && /^source_suffix[^#]{0,80}["']\.txt["']/m.test(readFileSync(settings, 'utf8'));
}

/** The files to read, and those that no reader knows. `isProject` says that the folder holds code too. */
export function chooseFiles(folder: string, recipe: Recipe, isProject = false) {
  const all = listFiles(folder);
  // A skill may be written into the folder that it is made from.
  const skills = all.filter(
    (path) => path.endsWith(`/${MANIFEST_FILE}`) && existsSync(join(folder, path, '..', SKILL_FILE)),
  );
  const files = all.filter(
    (path) => !isNavigationFile(path) && !skills.some((one) => path.startsWith(one.slice(0, -MANIFEST_FILE.length))),
  );
  const hasText = readsText(folder);
  const isPage = (path: string): boolean =>
    isPageFile(path) || (hasText && path.endsWith('.txt') && !/requirements/.test(path) && !ASSETS.test(path));
  const leaveOut = createLeaveOut('', files.filter(isPage));
  const leftOut: Docs['leftOut'] = {};
  const unreadable: string[] = [];
  const paths = files.filter((path) => {
    if (!isPage(path) && !DATA.test(path) && !UNREADABLE.test(path)) return false;
    const url = LOCAL + path.replace(/[^/]+/g, encodeURIComponent);
    const isExcluded = matchesAny(url, recipe.exclude ?? []) || (recipe.include && !matchesAny(url, recipe.include));
    const byRule = isExcluded
      ? 'excluded pages'
      : !recipe.all &&
        (isProject && (NOT_DOCS.test(path) || HOUSEKEEPING.test(path)) ? 'notes for the developers' : leaveOut(path));
    const reason = byRule || (UNREADABLE.test(path) && `${posix.extname(path)} files`);
    if (reason && !byRule) unreadable.push(path);
    if (reason && !DATA.test(path)) leftOut[reason] = (leftOut[reason] ?? 0) + 1;
    return !reason;
  });
  return { paths, leftOut, unreadable };
}

async function convertFile(path: string, page: OpenedPage, project: DocsProject, job: Job): Promise<LocalFile> {
  const surroundings = project.around(path);
  const fields = await readFrontMatter(page.text);
  if (page.format) {
    const missing: string[] = [];
    const onWarning = (message: string) => void missing.push(message.replace(`${page.name}: `, ''));
    const { markdown, metadata } = await page.document({ ...job.options, surroundings, onWarning });
    const { title, description } = metadata;
    if (!markdown && !page.text) throw new SitesiftError('NO_CONTENT', `${path} has no text.`);
    return { path, fields, missing, text: withFrontMatter({ title, description }, splitFrontMatter(markdown).body) };
  }
  if (page.requireText() === 'text' && !MARKDOWN_OR_HTML.test(path) && !/\.(?:text|me)$|^[^.]+$/i.test(path))
    throw new SitesiftError('UNSUPPORTED_CONTENT', `${path} is in no format that sitesift reads.`);
  if (page.kind === 'html' || !FILLS_IN.test(page.text)) return { path, fields, missing: [], text: page.text };
  const { markdown, missing } = (await loadMarkup()).withIncludes(page.text.replace(/\r\n?/g, '\n'), surroundings);
  return { path, fields, missing, text: markdown };
}

/** Reads some files of a folder, and the order that their own tables of contents give them. */
export async function readFiles(folder: string, root: string, paths: string[], job: Job) {
  const { maxBytes, encoding, signal } = job.options;
  let failed = 0;
  async function attempt(path: string, work: () => Promise<unknown>): Promise<void> {
    throwIfAborted(signal);
    try {
      await work();
    } catch (error) {
      throwIfAborted(signal);
      if (DATA.test(path) && !/openapi|swagger/i.test(path)) return;
      failed++;
      job.fail(toFailure(path, error));
    }
  }
  const opened = new Map<string, OpenedPage>();
  for (const path of paths)
    await attempt(path, async () => {
      const bytes = await readBytes(join(folder, path), maxBytes);
      const page = new OpenedPage({ bytes, name: path.replace(/\.txt$/, '.rst').replace(/[?#]/g, '_'), encoding });
      const isStub = /\.html?$/i.test(path) && (REDIRECT.test(page.text) || TEMPLATE.test(page.text));
      if (!isStub && (page.format || !DATA.test(path))) opened.set(path, page);
    });
  const texts = new Map(
    [...opened].flatMap(([path, { kind, text }]) =>
      kind === 'html' ? [] : [[path, text.replaceAll('\r\n', '\n')] as const],
    ),
  );
  const project = new DocsProject(folder, root, texts);
  const found: LocalFile[] = [];
  for (const [path, page] of opened)
    await attempt(path, async () => found.push(await convertFile(path, page, project, job)));
  const contents: Navigation['entries'] = readToctrees(texts, project);
  return { found, failed, contents };
}
