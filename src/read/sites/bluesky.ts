import { type Json, listAt, numberAt, SitesiftError, stringAt, tryParseJson, valueAt } from '../../core/index.js';
import { createElement, type ElementNode } from '../../dom/index.js';
import { statusError } from '../../net/index.js';
import { counted, unread } from './data.js';
import { together, withLineBreaks } from './page.js';
import { answered, link, nameWithHandle, paragraph, quotation } from './parts.js';
import type { Post, Reading } from './reading.js';
import type { ReaderContext } from './site-reader.js';

const API = 'https://public.api.bsky.app/xrpc/app.bsky.feed.getPostThread';
const MAX_DEPTH = 100;

/** The API gives these posts to anyone, and trusts its clients to heed the writer's wish. */
const isForMembers = (post: Json | undefined): boolean =>
  listAt(post, 'author.labels').some((label) => stringAt(label, 'val') === '!no-unauthenticated');

const isShown = (post: Json | undefined): boolean =>
  stringAt(post, 'author.handle') !== undefined && !isForMembers(post);

/** The text shortens its links. Their whole addresses come apart, by their place in its UTF-8 bytes. */
function textOf(record: Json | undefined): ElementNode {
  const bytes = Buffer.from(stringAt(record, 'text') ?? '');
  const startOf = (facet: Json): number => numberAt(facet, 'index.byteStart');
  const parts: (ElementNode | string)[] = [];
  let done = 0;
  for (const facet of listAt(record, 'facets').toSorted((a, b) => startOf(a) - startOf(b))) {
    const [start, end] = [startOf(facet), numberAt(facet, 'index.byteEnd')];
    const [href] = listAt(facet, 'features').flatMap((feature) => stringAt(feature, 'uri') ?? []);
    if (!href || start < done || end <= start) continue;
    parts.push(bytes.subarray(done, start).toString(), link(href, bytes.subarray(start, end).toString()));
    done = end;
  }
  return withLineBreaks(createElement('p', {}, [...parts, bytes.subarray(done).toString()]));
}

function quotedIn(record: Json | undefined): ElementNode {
  if (valueAt(record, 'value') && isShown(record)) return quotation(postOf(record));
  // Lists, feeds and starter packs are embedded in the same way as posts.
  const name = stringAt(record, 'displayName') ?? stringAt(record, 'name') ?? stringAt(record, 'record.name');
  return quotation({ element: paragraph(name ?? 'The quoted post is not public.') });
}

function embedded(embed: Json | undefined): ElementNode[] {
  if (!embed) return [];
  if (valueAt(embed, 'media')) return [...embedded(valueAt(embed, 'media')), ...embedded(valueAt(embed, 'record'))];
  if (valueAt(embed, 'record')) return [quotedIn(valueAt(embed, 'record'))];
  if (valueAt(embed, 'external')) return [link(stringAt(embed, 'external.uri'), stringAt(embed, 'external.title'))];
  if (valueAt(embed, 'playlist')) return [link(stringAt(embed, 'playlist'), stringAt(embed, 'alt') || 'Video')];
  const pictures = listAt(embed, 'images').map((image) =>
    createElement('img', { src: stringAt(image, 'fullsize'), alt: stringAt(image, 'alt') }),
  );
  return pictures.length > 0 ? pictures : [paragraph('(an attachment)')];
}

function postOf(post: Json | undefined): Post {
  // A quoted post names the same things differently.
  const record = valueAt(post, 'value') ?? valueAt(post, 'record');
  return {
    author: nameWithHandle(stringAt(post, 'author.displayName'), stringAt(post, 'author.handle')),
    published: stringAt(record, 'createdAt'),
    details: [numberAt(post, 'likeCount') > 0 && counted(stringAt(post, 'likeCount'), 'like')],
    element: together([textOf(record), ...embedded(valueAt(post, 'embed') ?? valueAt(post, 'embeds.0'))]),
  };
}

async function threadOf(context: ReaderContext): Promise<Json | undefined> {
  const [, , actor = '', , key] = new URL(context.url).pathname.split('/');
  const uri = `at://${decodeURIComponent(actor)}/app.bsky.feed.post/${key}`;
  const query = new URLSearchParams({ uri, depth: String(context.replies ? MAX_DEPTH : 0) });
  const { status, text } = await context.fetch(`${API}?${query}`);
  const answer = tryParseJson(text);
  if (status === 200) return valueAt(answer, 'thread');
  const said = stringAt(answer, 'message');
  throw said ? new SitesiftError('HTTP_ERROR', `Bluesky says: ${said}`, { status }) : statusError(API, status);
}

export async function readUrl(context: ReaderContext): Promise<Reading> {
  const thread = await threadOf(context);
  const post = valueAt(thread, 'post');
  if (!post) throw new SitesiftError('NO_CONTENT', 'Bluesky says that the post is gone, or not public.');
  if (isForMembers(post))
    throw new SitesiftError('LOGIN_REQUIRED', 'The writer shows this post only to those who are signed in to Bluesky.');

  let heldBack = 0;
  const repliesTo = (node: Json | undefined): Post[] => {
    const shown = listAt(node, 'replies').filter((reply) => isShown(valueAt(reply, 'post')));
    heldBack += Math.max(0, numberAt(node, 'post.replyCount') - shown.length);
    return shown.map((reply) => ({ ...postOf(valueAt(reply, 'post')), replies: repliesTo(reply) }));
  };
  const earlier: Post[] = [];
  let top = thread;
  for (; isShown(valueAt(top, 'parent.post')); top = valueAt(top, 'parent'))
    earlier.unshift(postOf(valueAt(top, 'parent.post')));
  const replies = context.replies ? repliesTo(thread) : [];
  return {
    ...postOf(post),
    title: `Post by @${stringAt(post, 'author.handle')}`,
    site: 'Bluesky',
    language: stringAt(post, 'record.langs.0'),
    sections: answered(earlier),
    replies,
    missing: [
      ...(valueAt(top, 'post.record.reply') ? ['The start of the thread was not read: Bluesky does not show it.'] : []),
      ...unread(heldBack, 'post', 'Bluesky does not show them to everyone'),
    ],
  };
}
