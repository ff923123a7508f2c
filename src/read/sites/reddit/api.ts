import {
  type Json,
  listAt,
  messageOf,
  numberAt,
  SitesiftError,
  stringAt,
  throwIfAborted,
  toSitesiftError,
  tryParseUrl,
  valueAt,
} from '../../../core/index.js';
import type { ElementNode } from '../../../dom/index.js';
import { statusError } from '../../../net/index.js';
import { parseFeed } from '../../feed.js';
import { counted, unread } from '../data.js';
import { first, outermost } from '../page.js';
import { bodyIn, poll } from '../parts.js';
import type { Post, Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';
import { imageOf, linkTo } from '../write.js';

export const HELD_BACK = 'Reddit loads them only on demand';
const FROM_FEED = "The comments come from the thread's feed, which may not hold all, nor say which answers which.";
const WWW = 'https://www.reddit.com';

const threadIdIn = (href: string): string | undefined =>
  /^(?:https?:\/\/(?:\w+\.)?reddit\.com)?(?:\/(?:r|u|user)\/[^/]+)?\/comments\/(\w+)/.exec(href)?.[1];

/** The thread's address, to which the ending of its JSON or feed is added. */
export async function threadOf(context: ReaderContext): Promise<string> {
  const { hostname, origin, pathname } = new URL(context.url);
  const id = hostname === 'redd.it' ? pathname.split('/')[1] : /^\/gallery\/(\w+)/.exec(pathname)?.[1];
  if (id) return `${WWW}/comments/${id}/`;
  // The other hosts send those who are not signed in to a login.
  const root = context.isSignedIn ? origin : WWW;
  // A share link redirects to its thread, which is all that is needed, even if that page is then refused.
  const path = threadIdIn(pathname) ? pathname : new URL((await context.fetch(root + pathname)).url).pathname;
  if (!threadIdIn(path)) throw new SitesiftError('NO_CONTENT', 'Reddit did not lead this share link to a thread.');
  return root + path.replace(/\/?(\.json|\.rss)?\/?$/, '/');
}

/** A link post's link. A text post links to its own thread. */
export function outboundLink(href: string | undefined, thread: string): string | undefined {
  const url = href ? tryParseUrl(href, WWW)?.href : undefined;
  const id = url && threadIdIn(url);
  if (!url || (id && id === (threadIdIn(thread) ?? id))) return undefined;
  return /\.(png|jpe?g|gif|webp)$/.test(url) ? imageOf(url) : linkTo(url);
}

export const unreadPoll = (body: ElementNode | undefined): string[] =>
  first(body, 'a[href*="reddit.com/poll/"]') ? ["The poll's options were not read: only the JSON has them."] : [];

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

/** A thread's first post, with its link, pictures or poll. */
function openingOf(data: Json | undefined): Post {
  const post = postOf(data);
  const gallery = listAt(data, 'gallery_data.items').map((item) => {
    const largest = valueAt(data, `media_metadata.${stringAt(item, 'media_id')}.s`);
    const source = stringAt(largest, 'u') ?? stringAt(largest, 'gif');
    return source && imageOf(source, stringAt(item, 'caption'));
  });
  const options = listAt(data, 'poll_data.options').map((option) => ({
    text: stringAt(option, 'text'),
    votes: stringAt(option, 'vote_count'),
  }));
  const link = outboundLink(stringAt(data, 'url'), stringAt(data, 'permalink') ?? '');
  return {
    ...post,
    element: options.length > 0 ? poll(options, stringAt(data, 'poll_data.total_vote_count')) : undefined,
    markdown: [post.markdown, ...(gallery.length > 0 ? gallery : [link])].filter(Boolean).join('\n\n'),
  };
}

const crossposted = (post: Post, title: string | undefined): Reading['sections'] => [
  { ...post, title: `Crossposted from ${post.author ?? 'another thread'}: ${title}` },
];

async function fromJson(thread: string, context: ReaderContext): Promise<Reading | undefined> {
  const json = await context.json(`${thread}.json?raw_json=1&limit=${context.replies ? 500 : 1}`);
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
  const original = valueAt(data, 'crosspost_parent_list.0');
  const replies = context.replies ? repliesIn(valueAt(json, '1')) : [];
  return {
    ...openingOf(data),
    title: stringAt(data, 'title'),
    site: 'Reddit',
    sections: original ? crossposted(openingOf(original), stringAt(original, 'title')) : [],
    replies,
    missing: unread(heldBack, 'comment', HELD_BACK),
  };
}

/** The thread's feed has the post and then its comments, without their points or nesting. */
async function readFeed(thread: string, context: ReaderContext) {
  const { status, text, url } = await context.fetch(`${thread}.rss`);
  if (status !== 200) throw statusError(`${thread}.rss`, status);
  const { entries } = await parseFeed(text, url);
  const [post, ...replies] = entries.map(({ author, published, html }) => ({
    author: author?.replace('/u/', ''),
    published,
    html,
  }));
  if (!post) throw new SitesiftError('LOGIN_REQUIRED', `${thread}.rss gave no feed. See sitesift login.`);
  // The post's text is followed by its writer's name, its link and a link to the thread.
  const body = bodyIn(post.html);
  const link = outermost(body, 'span > a').at(-2)?.attributes.href;
  const opening = { ...post, html: undefined, element: first(body, '.md'), markdown: outboundLink(link, thread) };
  return { opening, title: entries[0]?.title, replies, originalId: opening.markdown && threadIdIn(link ?? '') };
}

export async function fromFeed(thread: string, context: ReaderContext): Promise<Reading> {
  const { opening, title, replies, originalId } = await readFeed(thread, context);
  const original = originalId && (await readFeed(`${WWW}/comments/${originalId}/`, context).catch(() => undefined));
  return {
    ...opening,
    title,
    site: 'Reddit',
    sections: original ? crossposted(original.opening, original.title) : [],
    replies,
    missing: [
      ...(originalId && !original ? ['The post that this one crossposts was not read: Reddit refused it.'] : []),
      ...unreadPoll(original ? original.opening.element : opening.element),
      ...(context.replies && replies.length > 0 ? [FROM_FEED] : []),
    ],
  };
}

/** Reddit refuses the JSON, and often the page, to those who are not signed in. So the feed's failure is the news. */
export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  const thread = await threadOf(context);
  try {
    return await fromJson(thread, context);
  } catch (refusal) {
    throwIfAborted(context.signal);
    return fromFeed(thread, context).catch((error) => {
      const { code, message, status } = toSitesiftError(error);
      throw new SitesiftError(code, `${message} Before that, ${messageOf(refusal)}`, { status });
    });
  }
}
