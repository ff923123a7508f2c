import { isJsonObject, type Json, listAt, numberAt, stringAt, tryParseJson, valueAt } from '../../core/index.js';
import { createElement, type ElementNode, hasClass, textContent } from '../../dom/index.js';
import { counted, nestByParent, unread } from './data.js';
import { attributeAt, type Change, copyOf, first, outermost, type SitePage, textAt } from './page.js';
import { bodyIn } from './parts.js';
import type { Post, Reading } from './reading.js';
import type { ReaderContext } from './site-reader.js';

const POSTS_PER_REQUEST = 20;
const MAX_POSTS = 1000;
/** The others are notices, such as that the topic was closed. */
const SMALL_ACTION = 3;

const tidy: Change = (element, children) => {
  const { alt = '', href, 'data-onebox-src': previewed } = element.attributes;
  if (element.name === 'img') return hasClass(element, 'emoji') ? [alt] : hasClass(element, 'avatar') ? [] : undefined;
  // The file's name and size, which show on hovering over a picture.
  if (hasClass(element, 'meta') || (element.name === 'a' && hasClass(element, 'anchor'))) return [];
  if (element.name !== 'aside') return undefined;
  if (!hasClass(element, 'onebox')) return [createElement('div', {}, children())];
  const address = previewed ?? href ?? attributeAt(element, 'a', 'href');
  return [
    createElement('p', {}, [createElement('a', { href: address }, [textAt(element, 'h3, h4') ?? address ?? ''])]),
  ];
};

const bodyOf = (element: ElementNode | undefined): ElementNode | undefined => element && copyOf(element, tidy);

/** The page carries the topic's first posts as JSON, for its scripts. */
function preloadedTopic(tree: ElementNode): Json | undefined {
  const holder = first(tree, '#data-preloaded');
  const store = holder && tryParseJson(holder.attributes['data-preloaded'] ?? textContent(holder));
  const [, topic] = Object.entries(isJsonObject(store) ? store : {}).find(([key]) => /^topic_\d+$/.test(key)) ?? [];
  return typeof topic === 'string' ? tryParseJson(topic) : topic;
}

function postOf(post: Json | undefined): Post {
  const likes = listAt(post, 'actions_summary').find((action) => numberAt(action, 'id') === 2);
  return {
    author: stringAt(post, 'username'),
    published: stringAt(post, 'created_at'),
    details: [counted(stringAt(likes, 'count'), 'like'), valueAt(post, 'accepted_answer') === true && 'solution'],
    element: bodyOf(bodyIn(stringAt(post, 'cooked'))),
  };
}

type Posts = Map<number, Json>;

const numberOf = (post: Json | undefined): number => numberAt(post, 'post_number');

/** How to ask for the posts that are not in hand, and how many those are. */
function lackOf(topic: Json, posts: Posts, wantsReplies: boolean): { count: number; query: string } {
  const stream = listAt(topic, 'post_stream.stream').map(Number);
  if (stream.length > 0) {
    const absent = stream.slice(0, wantsReplies ? undefined : 1).filter((id) => !posts.has(id));
    const ids = absent.slice(0, POSTS_PER_REQUEST).map((id) => `post_ids[]=${id}`);
    return { count: absent.length, query: ids.join('&') };
  }
  // A topic of 10,000 posts or more lists no ids. It is read onward from a post's number.
  const numbers = [...posts.values()].map(numberOf);
  const isWhole = !wantsReplies || posts.has(numberAt(topic, 'post_stream.lastId'));
  return {
    count: isWhole ? 0 : numberAt(topic, 'posts_count') - posts.size,
    query: `post_number=${Math.max(...numbers)}&asc=true`,
  };
}

async function fromTopic(topic: Json, root: string, context: ReaderContext): Promise<Reading> {
  const posts: Posts = new Map(listAt(topic, 'post_stream.posts').map((post) => [numberAt(post, 'id'), post]));
  const limit = posts.size + MAX_POSTS;
  let lack = lackOf(topic, posts, context.replies);
  let why = context.isSaved ? 'the saved page does not hold them' : `the limit is ${MAX_POSTS}`;
  while (lack.count > 0 && posts.size < limit && !context.isSaved) {
    const more = await context.json(`${root}/t/${numberAt(topic, 'id')}/posts.json?${lack.query}`).catch(() => null);
    const before = posts.size;
    for (const post of listAt(more, 'post_stream.posts')) posts.set(numberAt(post, 'id'), post);
    lack = lackOf(topic, posts, context.replies);
    if (posts.size > before) continue;
    why = 'the forum did not give them';
    break;
  }
  const [opening, ...rest] = [...posts.values()]
    .filter((post) => numberAt(post, 'post_type') !== SMALL_ACTION)
    .sort((a, b) => numberOf(a) - numberOf(b));
  return {
    ...postOf(opening),
    title: stringAt(topic, 'title'),
    replies: nestByParent(
      rest.map((post) => ({
        id: stringAt(post, 'post_number'),
        parent: stringAt(post, 'reply_to_post_number'),
        post: postOf(post),
      })),
    ),
    missing: unread(lack.count, 'post', why),
  };
}

/** The posts as the forum writes them for crawlers, or as a browser showed them. */
function fromMarkup(tree: ElementNode, { replies: wantsReplies }: ReaderContext): Reading | undefined {
  const [opening, ...replies] = outermost(tree, '.crawler-post, .topic-post').flatMap((post) => {
    const element = bodyOf(first(post, '.post, .cooked'));
    const published = attributeAt(post, 'time', 'datetime') ?? attributeAt(post, '[data-time]', 'data-time');
    return element
      ? { author: textAt(post, '.creator [itemprop="name"], .names .username, .creator'), published, element }
      : [];
  });
  const hasMore = wantsReplies && first(tree, 'link[rel="next"], .crawler-post a[rel="next"]');
  const missing = hasMore ? ['The topic has further pages, which were not read.'] : [];
  return opening && { ...opening, title: textAt(tree, '#topic-title h1, h1'), replies, missing };
}

export async function readPage({ tree }: SitePage, context: ReaderContext): Promise<Reading | undefined> {
  // A forum may live in a folder of its site.
  const [, root = '', id] = /^([^?#]*?)\/t\/(?:(?!\d+(?:\/|$))[^/?#]+\/)?(\d+)/.exec(context.url) ?? [];
  const inPage = preloadedTopic(tree);
  // A link into the middle of a topic that lists no ids gives no way back to its start.
  const isMiddle = !valueAt(inPage, 'post_stream.stream') && numberOf(valueAt(inPage, 'post_stream.posts.0')) !== 1;
  const topic = (isMiddle && id && (await context.json(`${root}/t/${id}.json`).catch(() => undefined))) || inPage;
  return topic && listAt(topic, 'post_stream.posts').length > 0
    ? fromTopic(topic, root, context)
    : fromMarkup(tree, context);
}
