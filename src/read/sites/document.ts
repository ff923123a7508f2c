import { assessQuality, type ConvertOptions, convert, rewriteLinks, toIsoDate } from '../../content/index.js';
import { countWords, type Document, squash } from '../../core/index.js';
import { linksIn } from '../pass-through.js';
import type { Reading } from './reading.js';
import { writeReading } from './write.js';

const FIELDS = ['title', 'author', 'description', 'language', 'site', 'image', 'favicon', 'canonical'] as const;
const INCOMPLETE_SCORE = 80;

/** Markdown as HTML again, for the options that work on a tree. */
async function toHtml(markdown: string): Promise<string> {
  const { default: MarkdownIt } = await import('markdown-it');
  return new MarkdownIt({ html: true }).render(markdown);
}

/** The Document for what a reader found. `page` is the general path's, which knows the page's links and metadata. */
export async function readingToDocument(reading: Reading, options: ConvertOptions, page?: Document): Promise<Document> {
  const { url, images, links, formats, select, remove } = options;
  let markdown = writeReading(reading, { url, images, links });
  // A site's own Markdown is kept as it was written, unless something in it must go.
  let isRewritten = Boolean(select || remove);
  if (images === false || links === false)
    rewriteLinks(markdown, (_target, kind) => {
      isRewritten ||= (kind === 'image' ? images : links) === false;
      return undefined;
    });
  const needsTree = isRewritten || formats?.some((format) => format !== 'raw');
  const again = needsTree
    ? convert(await toHtml(markdown), { url, images, links, formats, select, remove, full: true })
    : undefined;
  if (again && isRewritten) markdown = again.markdown;

  const stated = [
    ...FIELDS.map((name) => [name, reading[name] && squash(reading[name])]),
    ['published', toIsoDate(reading.published)],
    ['modified', toIsoDate(reading.modified)],
  ];
  const { score, issues: found } = assessQuality(markdown);
  const issues = [...(reading.issues ?? []), ...found];
  return {
    url: url ?? '',
    markdown,
    metadata: {
      ...page?.metadata,
      ...Object.fromEntries(stated.filter(([, value]) => value)),
      wordCount: countWords(markdown.replace(/\]\([^\s)]{0,2000}\)/g, '')),
    },
    links: [...new Map([...(page?.links ?? []), ...linksIn(markdown, url)].map((link) => [link.url, link])).values()],
    quality: reading.missing?.length
      ? { score: Math.min(score, INCOMPLETE_SCORE), issues: ['incomplete', ...issues] }
      : { score, issues },
    attempts: [],
    ...(again?.text !== undefined && { text: again.text }),
    ...(again?.html !== undefined && { html: again.html }),
  };
}
