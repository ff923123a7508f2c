import { isJsonObject, type Json, listAt, numberAt, stringAt, tryParseJson, valueAt } from '../../core/index.js';
import { createElement, type ElementNode, hasClass, parseHtml, textContent } from '../../dom/index.js';
import { counted, nestByParent, unread } from './data.js';
import { attributeAt, type Change, copyOf, first, outermost, type SitePage, textAt } from './page.js';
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
    element: bodyOf(first(parseHtml(stringAt(post, 'cooked') ?? ''), 'body')),
  };
}

async function fromTopic(topic: Json, root: string, context: ReaderContext): Promise<Reading> {
  const posts = new Map(listAt(topic, 'post_stream.posts').map((post) => [numberAt(post, 'id'), post]));
  const stream = listAt(topic, 'post_stream.stream').map(Number);
  const absent = (): number[] => stream.slice(0, context.replies ? undefined : 1).filter((id) => !posts.has(id));
  const wanted = absent().slice(0, MAX_POSTS);
  let why = context.isSaved ? 'the saved page does not hold them' : `the limit is ${MAX_POSTS}`;
  for (let start = 0; start < wanted.length && !context.isSaved; start += POSTS_PER_REQUEST) {
    const ids = wanted.slice(start, start + POSTS_PER_REQUEST).map((id) => `post_ids[]=${id}`);
    const more = await context
      .json(`${root}/t/${numberAt(topic, 'id')}/posts.json?${ids.join('&')}`)
      .catch(() => undefined);
    const found = listAt(more, 'post_stream.posts');
    for (const post of found) posts.set(numberAt(post, 'id'), post);
    if (found.length > 0) continue;
    why = 'the forum did not give them';
    break;
  }
  const [opening, ...rest] = [...posts.values()]
    .filter((post) => numberAt(post, 'post_type') !== SMALL_ACTION)
    .sort((a, b) => numberAt(a, 'post_number') - numberAt(b, 'post_number'));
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
    missing: unread(absent().length, 'post', why),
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
  const topic = preloadedTopic(tree) ?? (id && (await context.json(`${root}/t/${id}.json`).catch(() => undefined)));
  return topic && listAt(topic, 'post_stream.posts').length > 0
    ? fromTopic(topic, root, context)
    : fromMarkup(tree, context);
}
