import { type Json, listAt, numberAt, stringAt, valueAt } from '../../../core/index.js';
import { unread } from '../data.js';
import type { Reading } from '../reading.js';
import { type Api, postOf } from './api.js';

const MAX_PAGES = 20;
const POST = 'body createdAt author { login }';
const QUERY = `query($owner: String!, $name: String!, $number: Int!, $after: String) {
  repository(owner: $owner, name: $name) { discussion(number: $number) {
    title ${POST} category { name }
    comments(first: 50, after: $after) {
      totalCount pageInfo { hasNextPage endCursor }
      nodes { ${POST} isAnswer replies(first: 100) { totalCount nodes { ${POST} } } }
    }
  } }
}`;

/** Only the GraphQL API has discussions, and it needs a token. Without one, the page is read. */
export async function readDiscussion(
  api: Api,
  repository: string,
  number: string,
  wantsReplies: boolean,
): Promise<Reading | undefined> {
  if (!api.isSignedIn) return undefined;
  const [owner, name] = repository.split('/');
  const ask = async (after?: string) =>
    valueAt(await api.query(QUERY, { owner, name, number: Number(number), after }), 'data.repository.discussion');
  const discussion = await ask();
  if (!discussion) return undefined;
  const comments: Json[] = [];
  let page: Json | undefined = discussion;
  for (let count = 1; page && wantsReplies; count++) {
    comments.push(...listAt(page, 'comments.nodes'));
    if (!valueAt(page, 'comments.pageInfo.hasNextPage') || count === MAX_PAGES) break;
    page = await api.optional('Later comments', ask(stringAt(page, 'comments.pageInfo.endCursor')));
  }
  const left = comments.reduce<number>(
    (sum, comment) => sum + numberAt(comment, 'replies.totalCount') - listAt(comment, 'replies.nodes').length,
    page && wantsReplies ? numberAt(discussion, 'comments.totalCount') - comments.length : 0,
  );
  api.missing.push(...unread(left, 'comment', 'the discussion is too long'));
  return {
    ...postOf(discussion),
    title: stringAt(discussion, 'title'),
    details: [`discussion ${repository}#${number}`, stringAt(discussion, 'category.name')],
    replies: comments.map((comment) => ({
      ...postOf(comment),
      details: [valueAt(comment, 'isAnswer') === true && 'accepted answer'],
      replies: listAt(comment, 'replies.nodes').map(postOf),
    })),
  };
}
