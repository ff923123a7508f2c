import type { ElementNode } from '../../dom/index.js';
import { nestByDepth } from './data.js';
import { attributeAt, first, outermost, SitePage, textAt, without } from './page.js';
import type { Post, Reading } from './reading.js';
import type { ReaderContext } from './site-reader.js';
import { linkTo } from './write.js';

const MAX_PAGES = 10;

function postOf(row: ElementNode | undefined): Post {
  const element = without(first(row, '.commtext, .toptext'), '.reply');
  return {
    author: textAt(row, '.hnuser'),
    // In UTC, and followed by the same in Unix time.
    published: attributeAt(row, '.age', 'title')?.replace(/^(\S+T[\d:]+).*/, '$1Z'),
    element,
    text: element ? undefined : textAt(row, '.comment'),
  };
}

const commentsOf = (tree: ElementNode): [number, Post][] =>
  outermost(tree, 'tr.comtr').map((row) => [
    Number(attributeAt(row, 'td.ind', 'indent') ?? Number(attributeAt(row, 'td.ind img', 'width') ?? 0) / 40),
    postOf(row),
  ]);

/** The page holds the whole tree, in the site's order. Its API would take a request for each comment. */
export async function readPage({ tree }: SitePage, context: ReaderContext): Promise<Reading | undefined> {
  const item = first(tree, '.fatitem');
  if (!item) return undefined;
  const comments = commentsOf(tree);
  let more = context.replies ? attributeAt(tree, 'a.morelink', 'href') : undefined;
  for (let count = 1; more && count < MAX_PAGES; count++) {
    const response = await context.fetch(more).catch(() => undefined);
    if (response?.status !== 200) break;
    const next = new SitePage(response.text).tree;
    comments.push(...commentsOf(next));
    more = attributeAt(next, 'a.morelink', 'href');
  }
  const post = postOf(item);
  const link = attributeAt(item, '.titleline > a', 'href');
  return {
    ...post,
    title: textAt(item, '.titleline > a') ?? `Comment on: ${textAt(item, '.onstory a') ?? 'Hacker News'}`,
    site: 'Hacker News',
    details: [textAt(item, '.score')],
    markdown: link?.startsWith('http') ? linkTo(link) : undefined,
    replies: nestByDepth(comments),
    missing: more ? ['The thread has further pages, which were not read.'] : [],
  };
}
