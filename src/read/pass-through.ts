import { assessQuality, createResolver } from '../content/index.js';
import {
  countWords,
  type Document,
  type Link,
  type Metadata,
  proseLines,
  squash,
  withoutControls,
} from '../core/index.js';
import { readFrontMatter, splitFrontMatter } from './front-matter.js';
import type { TextKind } from './kind.js';

const INLINE_LINK = /(?<!!)\[([^[\]\n]{0,300})\]\(<?((?:[^\s()<>]|\([^\s()]{0,200}\)){1,2000})/g;

async function frontMatterFields(markdown: string): Promise<Partial<Metadata>> {
  const entries = Object.entries(await readFrontMatter(markdown));
  return Object.fromEntries(entries.filter(([name]) => /^(title|description|author)$/.test(name)));
}

export function linksIn(prose: string, url: string | undefined): Link[] {
  const resolve = createResolver(url);
  const links = new Map<string, Link>();
  for (const [, text = '', reference] of prose.matchAll(INLINE_LINK)) {
    const target = resolve(reference);
    if (target && !links.has(target)) links.set(target, { url: target, text });
  }
  return [...links.values()];
}

/** The Document for Markdown, plain text or JSON, whose text is kept as it is. */
export async function passThrough(
  source: string,
  kind: Exclude<TextKind, 'html'>,
  url: string | undefined,
): Promise<Document> {
  const markdown = withoutControls(source).trimEnd();
  const body = kind === 'markdown' ? splitFrontMatter(markdown).body : markdown;
  const prose = kind === 'json' ? '' : proseLines(body).join('\n');
  const heading = /^# (.{1,300})$/m.exec(prose)?.[1];
  return {
    url: url ?? '',
    markdown,
    metadata: {
      ...(heading && { title: squash(heading) }),
      ...(kind === 'markdown' && (await frontMatterFields(markdown))),
      wordCount: countWords(body),
    },
    links: linksIn(prose, url),
    quality: assessQuality(markdown),
    attempts: [],
  };
}
