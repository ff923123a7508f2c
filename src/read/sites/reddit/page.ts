import { closest, type ElementNode, hasClass, named, selectAll } from '../../../dom/index.js';
import { counted, nestByParent, unread } from '../data.js';
import { attributeAt, first, type SitePage, textAt } from '../page.js';
import type { Post, Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';
import { fromFeed, HELD_BACK, outboundLink, threadOf, unreadPoll } from './api.js';

type Thread = { reading: Reading; comments: Parameters<typeof nestByParent>[0]; total: number };

function fromNewPage(tree: ElementNode, url: string): Thread | undefined {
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
    markdown: outboundLink(attributes['content-href'], attributes.permalink ?? url),
  };
  return { reading, comments, total: Number(attributes['comment-count'] ?? 0) };
}

function fromOldPage(tree: ElementNode, url: string): Thread | undefined {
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
    reading: {
      ...postIn(link),
      title: textAt(link, 'a.title'),
      markdown: outboundLink(link.attributes['data-url'], link.attributes['data-permalink'] ?? url),
    },
    comments: things.map((thing) => ({
      id: ids.get(thing),
      parent: ids.get(closest(thing.parent, (one) => hasClass(one, 'thing'))),
      post: postIn(thing),
    })),
    total: Number(link.attributes['data-comments-count'] ?? 0),
  };
}

export async function readPage({ tree }: SitePage, context: ReaderContext): Promise<Reading | undefined> {
  const { reading, comments = [], total = 0 } = fromNewPage(tree, context.url) ?? fromOldPage(tree, context.url) ?? {};
  if (!reading) return undefined;
  const missing = unreadPoll(reading.element);
  if (!context.replies) return { ...reading, site: 'Reddit', missing };
  const needsFeed = comments.length === 0 && total > 0;
  const feed = needsFeed
    ? await threadOf(context)
        .then((thread) => fromFeed(thread, context))
        .catch(() => undefined)
    : undefined;
  const flat = feed?.replies ?? [];
  return {
    ...reading,
    site: 'Reddit',
    replies: [...nestByParent(comments), ...flat],
    missing: [...(feed?.missing ?? missing), ...unread(total - comments.length - flat.length, 'comment', HELD_BACK)],
  };
}
