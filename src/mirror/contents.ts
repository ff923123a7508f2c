import { posix } from 'node:path';
import { squash } from '../core/index.js';
import { escapeLinkText, escapeUrl } from '../markdown/index.js';
import type { ManifestPage } from './manifest.js';

const MAX_DESCRIPTION = 200;

type Entry = Pick<ManifestPage, 'url' | 'file' | 'title' | 'description' | 'section'>;

const asText = (text: string): string => escapeLinkText(squash(text));

/** The address by which one file of a mirror links to another. */
export const relativeLink = (from: string, to: string): string =>
  escapeUrl(posix.relative(`/${posix.dirname(from)}`, `/${to}`));

/** An llms.txt that lists pages in the order given. The first speaks for the site. */
export function* formatContents(pages: Iterable<Entry>): Generator<string> {
  const [front] = pages;
  if (!front) return;
  yield `# ${asText(front.title ?? new URL(front.url).host)}\n`;
  yield `\n> ${asText(front.description ?? `A Markdown mirror of ${front.url}`)}\n`;
  let heading: string | undefined;
  for (const { file, title, description, section = 'Pages' } of pages) {
    if (section !== heading) yield `\n## ${asText(section)}\n\n`;
    heading = section;
    // Many sites give every page the same description.
    const isTelling = description && description !== front.description && description.length <= MAX_DESCRIPTION;
    yield `- [${asText(title ?? file)}](${escapeUrl(file)})${isTelling ? `: ${asText(description)}` : ''}\n`;
  }
}
