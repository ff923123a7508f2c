import { type Json, listAt, numberAt, stringAt, valueAt } from '../../core/index.js';
import { createElement, type ElementNode } from '../../dom/index.js';
import { counted, nestByParent, unread } from './data.js';
import { copyOf, outermost, type SitePage, together, without } from './page.js';
import { answered, bodyIn, link, nameWithHandle, paragraph, poll, quotation } from './parts.js';
import type { Post, Reading } from './reading.js';
import type { ReaderContext } from './site-reader.js';

const STATUS = /^https?:\/\/[^/]+\/(?:deck\/)?(?:@[^/]+|users\/[^/]+\/statuses)\/(\d+)/;

function attachmentOf(media: Json): ElementNode {
  const [src, alt] = [stringAt(media, 'url') ?? stringAt(media, 'remote_url'), stringAt(media, 'description')];
  return stringAt(media, 'type') === 'image' ? createElement('img', { src, alt }) : link(src, alt);
}

function textOf(status: Json | undefined, showsQuote: boolean): ElementNode | undefined {
  const body = bodyIn(stringAt(status, 'content'));
  // A link to the quoted post stands in for it, in clients that show none.
  const kept = showsQuote ? without(body, '.quote-inline') : body;
  // The ends of a link's text are in spans of the class `invisible`, but belong to it.
  const isPart = new Set(outermost(kept, 'a span'));
  return kept && copyOf(kept, (element, children) => (isPart.has(element) ? children() : undefined));
}

function postOf(status: Json | undefined): Post {
  const [warning, quoted] = [stringAt(status, 'spoiler_text'), valueAt(status, 'quote.quoted_status')];
  const options = listAt(status, 'poll.options').map((option) => ({
    text: stringAt(option, 'title'),
    votes: stringAt(option, 'votes_count'),
  }));
  return {
    author: nameWithHandle(stringAt(status, 'account.display_name'), stringAt(status, 'account.acct')),
    published: stringAt(status, 'created_at'),
    details: [numberAt(status, 'favourites_count') > 0 && counted(stringAt(status, 'favourites_count'), 'favourite')],
    element: together([
      warning ? paragraph(`Content warning: ${warning}`) : undefined,
      textOf(status, Boolean(quoted)),
      options.length > 0 ? poll(options, stringAt(status, 'poll.votes_count')) : undefined,
      ...listAt(status, 'media_attachments').map(attachmentOf),
      quoted ? quotation(postOf(quoted)) : undefined,
    ]),
  };
}

export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  const id = STATUS.exec(context.url)?.[1];
  if (!id) return undefined;
  const named = await context.json(`/api/v1/statuses/${id}`);
  const status = valueAt(named, 'reblog') ?? named;
  if (!valueAt(status, 'account')) return undefined;
  const path = `/api/v1/statuses/${encodeURIComponent(stringAt(status, 'id') ?? id)}/context`;
  const thread = await context.json(path).catch(() => undefined);
  const [earlier, later] = [listAt(thread, 'ancestors'), listAt(thread, 'descendants')];
  const stated = [status, ...later].reduce((sum: number, one) => sum + numberAt(one, 'replies_count'), 0);
  return {
    ...postOf(status),
    title: `Post by @${stringAt(status, 'account.acct')}`,
    language: stringAt(status, 'language'),
    canonical: stringAt(status, 'url'),
    modified: stringAt(status, 'edited_at'),
    sections: answered(earlier.map(postOf)),
    replies: nestByParent(
      later.map((one) => ({ id: stringAt(one, 'id'), parent: stringAt(one, 'in_reply_to_id'), post: postOf(one) })),
    ),
    missing: [
      ...(stringAt(earlier[0] ?? status, 'in_reply_to_id')
        ? ['The start of the thread was not read: the server does not show it.']
        : []),
      ...unread(context.replies ? stated - later.length : 0, 'post', 'the server does not show them to everyone'),
    ],
  };
}

/** A server may have any name, so it is known by its page, which is an empty shell. */
export const readPage = (_page: SitePage, context: ReaderContext): Promise<Reading | undefined> => readUrl(context);
