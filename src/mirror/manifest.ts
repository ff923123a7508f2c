import { existsSync } from 'node:fs';
import * as z from 'zod';
import { isJsonObject, SitesiftError, tryParseJson } from '../core/index.js';
import { pathInside, readText } from '../store/index.js';

export const MANIFEST = 'sitesift.json';
const MAX_BYTES = 500 * 1024 * 1024;

const text = z.string().optional();
const flag = z.boolean().optional();
const texts = z.array(z.string()).optional();
const webUrl = z.string().refine((url) => /^https?:\/\//.test(url) && URL.canParse(url));

/** A manifest may come from anyone, so it cannot name a file outside its folder, or a hidden one. */
const isPageFile = (file: string): boolean =>
  file.endsWith('.md') && file.split('/').every((name) => /^[^.\\:][^\\:]*$/.test(name));

/** What decides which pages a mirror holds and what they say. Credentials are never among them. */
export const optionsSchema = z.object({
  limit: z.int().optional(),
  depth: z.int().optional(),
  include: texts,
  exclude: texts,
  scope: texts,
  subdomains: flag,
  pdfs: flag,
  documents: flag,
  pageMarkers: flag,
  ocr: flag,
  language: text,
  sitemaps: flag,
  order: z.enum(['breadth', 'depth', 'best']).optional(),
  query: text,
  ignoreRobots: flag,
  select: text,
  remove: text,
  full: flag,
  keep: z.enum(['less', 'normal', 'more']).optional(),
  images: flag,
  links: flag,
  singleFile: flag,
  siteMarkdown: flag,
  media: flag,
  maxMediaBytes: z.int().optional(),
  siteReaders: flag,
  siteTemplate: flag,
  encoding: text,
});

const pageSchema = z.object({
  url: webUrl,
  file: z.string().refine(isPageFile),
  hash: z.string(),
  etag: text,
  lastModified: text,
  title: text,
  description: text,
  /** Its place in the site's navigation. */
  parent: text,
  section: text,
  /** Other URLs that redirect to it or say the same. */
  aliases: texts,
  /** The site itself gave it as Markdown. */
  isMarkdown: flag,
  // The rest lets an update do without the HTML of a page that has not changed.
  identities: texts,
  depth: z.int().optional(),
  deadFragments: texts,
  media: texts,
  leads: z.object({ next: text, menu: texts, links: texts }).optional(),
});

const mediaSchema = z.object({
  url: webUrl,
  file: z.string().regex(/^media\/[^./\\:][^/\\:]*$/),
  hash: z.string(),
  etag: text,
  lastModified: text,
});

const hashes = z.string();
const templateSchema = z.object({
  version: z.literal(1),
  names: hashes,
  content: hashes,
  chrome: hashes,
  repeated: hashes,
});

const manifestSchema = z.object({
  version: z.literal(1),
  generator: z.string(),
  source: z.array(webUrl).min(1),
  options: optionsSchema,
  scope: z.array(webUrl).min(1),
  /** What the pages have in common. One of another version is learnt anew. */
  template: templateSchema.optional().catch(undefined),
  /** The hashes of the files that are not pages. */
  files: z.object({ 'llms.txt': text, 'llms-full.txt': text }),
  /** In the order of the site's navigation. */
  pages: z.array(pageSchema),
  failed: z.array(z.object({ url: z.string(), error: z.object({ code: z.string(), message: z.string() }) })),
  dead: z.array(z.string()),
  /** The images and videos that were saved. Equal ones share a file. */
  media: z.array(mediaSchema).optional(),
});

export type Manifest = z.output<typeof manifestSchema>;
export type ManifestPage = z.output<typeof pageSchema>;
export type ManifestMedia = z.output<typeof mediaSchema>;
export type StreamedManifest = Omit<Manifest, 'pages'> & { pages: Iterable<ManifestPage> };
export type StoredOptions = z.output<typeof optionsSchema>;

/** The manifest of the mirror in a folder, if there is one. */
export async function readManifest(folder: string): Promise<Manifest | undefined> {
  const path = pathInside(folder, MANIFEST);
  if (!existsSync(path)) return undefined;
  const json = tryParseJson(await readText(path, MAX_BYTES));
  if (isJsonObject(json) && typeof json.version === 'number' && json.version > 1)
    throw new SitesiftError('NEWER_FORMAT', `${path} was written by a newer sitesift. Upgrade to use it.`);
  const { data, error } = manifestSchema.safeParse(json);
  if (data) return data;
  const place = error.issues[0]?.path.join('.');
  const fault = json === undefined ? 'is not JSON' : `is not a mirror's manifest${place ? ` (see ${place})` : ''}`;
  throw new SitesiftError('BAD_MANIFEST', `${path} ${fault}. Restore it, or crawl into a new folder.`);
}

/** One line for each page, so that a change shows as one line and no large string is built. */
export function* formatManifest({ pages, failed, dead, media, ...head }: StreamedManifest): Generator<string> {
  yield JSON.stringify(head, null, 2).slice(0, -2);
  for (const [name, items] of Object.entries({ pages, failed, dead, ...(media && { media }) })) {
    yield `,\n  "${name}": [`;
    let count = 0;
    for (const item of items) yield `${count++ > 0 ? ',' : ''}\n    ${JSON.stringify(item)}`;
    yield count > 0 ? '\n  ]' : ']';
  }
  yield '\n}\n';
}
