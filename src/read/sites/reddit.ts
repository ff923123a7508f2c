import { type Json, listAt, numberAt, stringAt, valueAt } from '../../core/index.js';
import { closest, type ElementNode, hasClass, named, parseHtml, selectAll } from '../../dom/index.js';
import { parseFeed } from '../feed.js';
import { counted, nestByParent, unread } from './data.js';
import { attributeAt, first, outermost, type SitePage, textAt } from './page.js';
import type { Post, Reading } from './reading.js';
import type { ReaderContext } from './site-reader.js';
import { imageOf, linkTo } from './write.js';

const HELD_BACK = 'Reddit loads them only on demand';
const FROM_FEED = "The comments come from the thread's feed, which may not hold all, nor say which answers which.";

const threadUrl = (url: string, ending: string): string =>
  `${new URL(url).pathname.replace(/\/?(\.json)?\/?$/, '/')}${ending}`;

/** A link post's link. A text post links to itself. */
const outboundLink = (href: string | undefined): string | undefined =>
  href?.startsWith('http') && !/\/comments\//.test(href)
    ? /\.(png|jpe?g|gif|webp)$/.test(href)
      ? imageOf(href)
      : linkTo(href)
    : undefined;

function postOf(data: Json | undefined): Post {
  // The Markdown is Reddit's own dialect, so its HTML is the surer source.
  const html = stringAt(data, 'body_html') ?? stringAt(data, 'selftext_html');
  return {
    author: stringAt(data, 'author'),
    published: stringAt(data, 'created_utc'),
    details: [
      stringAt(data, 'title') && stringAt(data, 'subreddit_name_prefixed'),
      counted(stringAt(data, 'score'), 'point'),
    ],
    html,
    markdown: html ? undefined : (stringAt(data, 'body') ?? stringAt(data, 'selftext')),
  };
}

async function fromJson(context: ReaderContext): Promise<Reading | undefined> {
  const json = await context.json(threadUrl(context.url, `.json?raw_json=1&limit=${context.replies ? 500 : 1}`));
  const data = valueAt(json, '0.data.children.0.data');
  if (!stringAt(data, 'title')) return undefined;
  let heldBack = 0;
  const repliesIn = (listing: Json | undefined): Post[] =>
    listAt(listing, 'data.children').flatMap((child) => {
      if (stringAt(child, 'kind') === 't1')
        return { ...postOf(valueAt(child, 'data')), replies: repliesIn(valueAt(child, 'data.replies')) };
      heldBack += numberAt(child, 'data.count') || 1;
      return [];
    });
  const post = postOf(data);
  const gallery = listAt(data, 'gallery_data.items').map((item) => {
    const source = stringAt(data, `media_metadata.${stringAt(item, 'media_id')}.s.u`);
    return source && imageOf(source, stringAt(item, 'caption'));
  });
  const replies = context.replies ? repliesIn(valueAt(json, '1')) : [];
  return {
    ...post,
    title: stringAt(data, 'title'),
    site: 'Reddit',
    markdown: [post.markdown, ...(gallery.length > 0 ? gallery : [outboundLink(stringAt(data, 'url'))])]
      .filter(Boolean)
      .join('\n\n'),
    replies,
    missing: unread(heldBack, 'comment', HELD_BACK),
  };
}

/** The thread's feed has the post and then its comments, without their points or nesting. */
async function fromFeed(context: ReaderContext): Promise<Reading | undefined> {
  const response = await context.fetch(threadUrl(context.url, '.rss'));
  const { entries } = await parseFeed(response.status === 200 ? response.text : '', response.url);
  const [post, ...replies] = entries.map(({ author, published, html }) => ({
    author: author?.replace('/u/', ''),
    published,
    html,
  }));
  if (!post) return undefined;
  // The post's text is followed by its writer's name, its link and a link to the thread.
  const body = parseHtml(post.html ?? '');
  return {
    ...post,
    title: entries[0]?.title,
    site: 'Reddit',
    html: undefined,
    element: first(body, '.md'),
    markdown: outboundLink(outermost(body, 'span > a').at(-2)?.attributes.href),
    replies,
    missing: context.replies && replies.length > 0 ? [FROM_FEED] : [],
  };
}

/** Reddit refuses the JSON, and often the page, to those who are not signed in. */
export const readUrl = (context: ReaderContext): Promise<Reading | undefined> =>
  fromJson(context).catch(
    async (refusal) => (await fromFeed(context).catch(() => undefined)) ?? Promise.reject(refusal),
  );

type Thread = { reading: Reading; comments: Parameters<typeof nestByParent>[0]; total: number };

function fromNewPage(tree: ElementNode): Thread | undefined {
  const post = first(tree, 'shreddit-post');
  if (!post) return undefined;
  const { attributes } = post;
  const elements = selectAll(tree, 'shreddit-comment');
  const ids = new Map(elements.map((element, index) => [element as ElementNode | undefined, String(index)]));
  const comments = elements.map((comment) => {
    const own = (css: string) => selectAll(comment, css).find((one) => closest(one, named(comment.name)) === comment);
    const { author, score, created } = comment.attributes;
    const published = created ?? own('time')?.attributes.datetime ?? own('faceplate-timeago')?.attributes.ts;
    return {
      id: ids.get(comment),
      parent: ids.get(closest(comment.parent, named(comment.name))),
      post: { author, published, details: [counted(score, 'point')], element: own('[slot="comment"]') },
    };
  });
  const reading = {
    title: attributes['post-title'],
    author: attributes.author,
    published: attributes['created-timestamp'],
    details: [attributes['subreddit-prefixed-name'], counted(attributes.score, 'point')],
    element: first(post, '[slot="text-body"] .md') ?? first(post, '[slot="text-body"]'),
    markdown: outboundLink(attributes['content-href']),
  };
  return { reading, comments, total: Number(attributes['comment-count'] ?? 0) };
}

function fromOldPage(tree: ElementNode): Thread | undefined {
  const link = first(tree, '#siteTable .thing.link');
  if (!link) return undefined;
  const postIn = (thing: ElementNode): Post => {
    const entry = first(thing, '.entry');
    return {
      author: thing.attributes['data-author'] ?? textAt(entry, '.author') ?? '[deleted]',
      published: attributeAt(entry, '.tagline time', 'datetime'),
      details: [
        thing === link && thing.attributes['data-subreddit-prefixed'],
        counted(thing.attributes['data-score'] ?? attributeAt(entry, '.score.unvoted', 'title'), 'point'),
      ],
      element: first(entry, '.usertext-body .md'),
    };
  };
  const things = selectAll(tree, '.commentarea .thing.comment');
  const ids = new Map(things.map((thing, index) => [thing as ElementNode | undefined, String(index)]));
  return {
    reading: { ...postIn(link), title: textAt(link, 'a.title'), markdown: outboundLink(link.attributes['data-url']) },
    comments: things.map((thing) => ({
      id: ids.get(thing),
      parent: ids.get(closest(thing.parent, (one) => hasClass(one, 'thing'))),
      post: postIn(thing),
    })),
    total: Number(link.attributes['data-comments-count'] ?? 0),
  };
}

export async function readPage({ tree }: SitePage, context: ReaderContext): Promise<Reading | undefined> {
  const { reading, comments = [], total = 0 } = fromNewPage(tree) ?? fromOldPage(tree) ?? {};
  if (!reading) return undefined;
  if (!context.replies) return { ...reading, site: 'Reddit' };
  const feed = comments.length === 0 && total > 0 ? await fromFeed(context).catch(() => undefined) : undefined;
  const flat = feed?.replies ?? [];
  return {
    ...reading,
    site: 'Reddit',
    replies: [...nestByParent(comments), ...flat],
    missing: [...unread(total - comments.length - flat.length, 'comment', HELD_BACK), ...(feed?.missing ?? [])],
  };
}
