import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { codeOf, SitesiftError, tryParseJson } from '../core/index.js';
import { splitFrontMatter, withFrontMatter } from '../read/index.js';
import { type DocPage, isSafePath } from '../skill/index.js';
import { fileError, homePath, readText, safeFileName, shortHash } from '../store/index.js';
import { type Entry, entrySchema } from './entry.js';
import { namesIn, objectOf } from './project.js';

const FORMAT = 1;
const ENTRY_FILE = 'library.json';
/** The pages in the order of their navigation. Apart, so that listing the shelf need not read it. */
const CONTENTS_FILE = 'contents.json';

const optional = z.string().optional();
const contentsSchema = z.array(
  z.object({
    file: z.string().refine(isSafePath),
    title: z.string(),
    ...{ url: optional, description: optional, parent: optional, section: optional },
  }),
);

type Draft = Omit<Entry, 'dir' | 'pages' | 'revision'>;

function folderOf({ ecosystem, name, version, origin, copyOf }: Draft): string {
  const key = origin ?? `${name}@${version}${copyOf ?? ''}`;
  // Two names may have the same safe spelling, or differ only in case.
  const safe = safeFileName(origin ? name : `${name}@${version}`);
  return homePath('docs', ecosystem, safe === key.toLowerCase() && !origin ? safe : `${safe}-${shortHash(key)}`);
}

async function readEntry(dir: string): Promise<Entry> {
  const path = join(dir, ENTRY_FILE);
  const json = objectOf(tryParseJson(await readText(path)));
  if (Number(json.format) > FORMAT)
    throw new SitesiftError('NEWER_FORMAT', `${path} was written by a newer sitesift. Upgrade to open it.`);
  const { data } = entrySchema.safeParse(json);
  if (data) return { ...data, dir };
  throw new SitesiftError('BAD_MANIFEST', `${path} is damaged. Add the library again, or delete its folder.`);
}

/** Every library on the shelf, by name and then from the newest version down. One that cannot be read is told of. */
export async function listShelf(warn: (message: string) => void): Promise<Entry[]> {
  const folders = namesIn(homePath('docs'))
    .flatMap((ecosystem) => namesIn(homePath('docs', ecosystem)).map((name) => [ecosystem, name]))
    .flatMap(([ecosystem = '', name = '']) => (name.startsWith('.') ? [] : homePath('docs', ecosystem, name)));
  const entries = await Promise.all(
    folders.map((dir) => readEntry(dir).catch((error: SitesiftError) => void warn(error.template))),
  );
  const order = new Intl.Collator('en', { numeric: true }).compare;
  // 1.0.0 is newer than 1.0.0-beta.
  const rank = ({ version }: Entry): string =>
    version.replace(/(?<=\d)-?(?=[a-z])|$/, (mark, at) => (at === version.length ? 'z' : `a${mark}`));
  return entries.flatMap((entry) => entry ?? []).sort((a, b) => order(a.name, b.name) || order(rank(b), rank(a)));
}

/** Moved aside first, so that nobody reads half of it. */
export async function removeEntry({ dir }: Pick<Entry, 'dir'>, replacement?: string): Promise<void> {
  const trash = await mkdtemp(join(dirname(dir), '.old-'));
  try {
    await rename(dir, join(trash, 'entry')).catch((error) => codeOf(error) === 'ENOENT' || Promise.reject(error));
    // If another process has just put the same library there, that copy is as good.
    if (replacement) await rename(replacement, dir).catch((error) => existsSync(dir) || Promise.reject(error));
  } finally {
    await rm(trash, { recursive: true, force: true });
  }
}

/** Writes a library beside its place, and then moves it there. */
export async function saveEntry(draft: Draft, pages: DocPage[], dir = folderOf(draft)): Promise<Entry> {
  if (existsSync(dir)) await readEntry(dir).catch((error) => codeOf(error) !== 'NEWER_FORMAT' || Promise.reject(error));
  const files = new Map(
    pages.map(({ file, title, url, markdown }) => [file, withFrontMatter({ title, url }, `${markdown.trimEnd()}\n`)]),
  );
  const entry = entrySchema.parse({ ...draft, pages: files.size, revision: shortHash([...files].join()) });
  files.set(CONTENTS_FILE, JSON.stringify(contentsSchema.parse(pages)));
  files.set(ENTRY_FILE, `${JSON.stringify({ format: FORMAT, ...entry }, null, 2)}\n`);
  let work: string | undefined;
  try {
    await mkdir(dirname(dir), { recursive: true });
    work = await mkdtemp(join(dirname(dir), '.new-'));
    for (const folder of new Set([...files.keys()].map(dirname))) await mkdir(join(work, folder), { recursive: true });
    for (const [file, text] of files) await writeFile(join(work, file), text);
    await removeEntry({ dir }, work);
    return { ...entry, dir };
  } catch (error) {
    throw fileError('write', dir, error);
  } finally {
    if (work) await rm(work, { recursive: true, force: true });
  }
}

export async function readPages({ dir }: Entry): Promise<DocPage[]> {
  const { data } = contentsSchema.safeParse(tryParseJson(await readText(join(dir, CONTENTS_FILE))));
  if (!data) throw new SitesiftError('BAD_MANIFEST', `${join(dir, CONTENTS_FILE)} is damaged. Add the library again.`);
  const pages: DocPage[] = [];
  for (const page of data)
    pages.push({ ...page, markdown: splitFrontMatter(await readText(join(dir, page.file), Infinity)).body });
  return pages;
}
