import { isJsonObject, type Json, listAt, stringAt, tryParseJson, valueAt } from '../../../core/index.js';
import { closest, compileSelector, type ElementNode, selectAll, textContent } from '../../../dom/index.js';
import { nestByParent } from '../data.js';
import { attributeAt, first, outermost, type SitePage, textAt } from '../page.js';
import type { Post, Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';
import { postOf } from './api.js';
import { fileToMarkdown } from './code.js';

const BODY = '.comment-body, [data-testid="markdown-body"]';
const AUTHOR =
  'a.author, [data-testid="issue-body-header-author"], [data-testid="avatar-link"], a[data-hovercard-type="user"]:not(:has(> img:only-child))';
const FOLDED = 'GitHub folds some comments of this page away, and they were not read.';

const embeddedData = (tree: ElementNode): Json | undefined =>
  tryParseJson(outermost(tree, 'script[data-target="react-app.embeddedData"]').map(textContent)[0] ?? '');

/** An issue's page shows its comments only through scripts, but carries them as JSON. */
function fromIssueData(data: Json | undefined): Reading | undefined {
  const issue = listAt(data, 'payload.preloadedQueries')
    .map((query) => valueAt(query, 'result.data.repository.issue'))
    .find((one) => stringAt(one, 'title'));
  if (!issue) return undefined;
  const events = ['frontTimelineItems', 'backTimelineItems'].flatMap((end) => listAt(issue, `${end}.edges`));
  const comments = events
    .map((edge) => valueAt(edge, 'node'))
    .filter((node) => stringAt(node, '__typename') === 'IssueComment');
  return {
    ...postOf(issue),
    title: stringAt(issue, 'title'),
    details: [stringAt(issue, 'state')?.toLowerCase()],
    replies: [...new Map(comments.map((comment) => [stringAt(comment, 'id') ?? comment, postOf(comment)])).values()],
    missing: Number(stringAt(issue, 'frontTimelineItems.totalCount')) > events.length ? [FOLDED] : [],
  };
}

/** Each comment's body, with the name and date that are nearest above it. */
export function commentsIn(tree: ElementNode): Post[] {
  const isNested = compileSelector('[id^="child-comments-"], .js-child-comments-container');
  const dated = new Set<ElementNode>();
  for (const time of selectAll(tree, 'relative-time'))
    for (let outer = time.parent; outer && !dated.has(outer); outer = outer.parent) dated.add(outer);
  let top: string | undefined;
  const posts = outermost(tree, BODY).flatMap((element, index) => {
    const box = closest(element.parent, (outer) => dated.has(outer), 12);
    // The form for editing a comment has a body of its own, for its preview.
    if (!box || element.attributes.class?.includes('js-preview-body')) return [];
    const post = { author: textAt(box, AUTHOR), published: attributeAt(box, 'relative-time', 'datetime'), element };
    if (closest(element, isNested)) return { parent: top, post };
    top = String(index);
    return { id: top, post };
  });
  return nestByParent(posts);
}

/** For a saved page, and for when the API cannot be used. */
export function readPage({ tree }: SitePage, { url, replies: wantsReplies }: ReaderContext): Reading | undefined {
  const data = embeddedData(tree);
  const [, repository, kind, path] = /\.com\/([^/]+\/[^/?#]+)(?:\/(\w+)\/?([^?#]*))?/.exec(url) ?? [];
  if (/^(issues|pull|discussions)$/.test(kind ?? '')) {
    const [opening, ...replies] = commentsIn(tree);
    const title = textAt(tree, '[data-testid="issue-title"], .js-issue-title, h1 .markdown-title');
    const missing = selectAll(tree, '.ajax-pagination-btn').length > 0 ? [FOLDED] : [];
    const reading = fromIssueData(data) ?? (opening && { ...opening, title, replies, missing });
    const lacks = [
      ...(wantsReplies ? (reading?.missing ?? []) : []),
      ...(kind === 'pull' ? ['The diff is not on this page.'] : []),
    ];
    return reading && { ...reading, site: 'GitHub', missing: lacks };
  }
  // The key above a file's lines is the name of a route, which GitHub changes.
  const payload = valueAt(data, 'payload');
  const lines = Object.values(isJsonObject(payload) ? payload : {}).flatMap((route) => listAt(route, 'rawLines'));
  const element = kind === 'releases' ? undefined : first(tree, 'article.markdown-body');
  if (!element && lines.length === 0) return undefined;
  const content = element ? { element } : { markdown: fileToMarkdown(path ?? '', lines.join('\n')) };
  return { title: [repository, path?.replace(/^[^/]*\/?/, '')].filter(Boolean).join('/'), site: 'GitHub', ...content };
}
