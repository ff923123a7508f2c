import { type Json, listAt, numberAt, stringAt, valueAt } from '../../../core/index.js';
import { fencedCode } from '../../../markdown/index.js';
import { counted, nestByParent } from '../data.js';
import type { Post, Reading } from '../reading.js';
import { type Api, postOf } from './api.js';

const HUNK_LINES = 4;

/** A remark on a line of code. The first of a thread shows the lines that it is about. */
function remarkOf(json: Json) {
  const [post, parent] = [postOf(json), stringAt(json, 'in_reply_to_id')];
  const hunk = stringAt(json, 'diff_hunk')?.split('\n').slice(-HUNK_LINES).join('\n');
  const place = [stringAt(json, 'path'), stringAt(json, 'line') ?? stringAt(json, 'original_line')]
    .filter(Boolean)
    .join(':');
  const opening = {
    ...post,
    details: [`on ${place}`],
    markdown: [hunk && fencedCode(hunk, 'diff'), post.markdown].join('\n\n'),
  };
  return { id: stringAt(json, 'id'), parent, post: parent ? post : opening };
}

async function reviewsOf(api: Api, pull: string): Promise<Post[]> {
  const verdictOf = (review: Json) => stringAt(review, 'state')?.toLowerCase().replace('_', ' ');
  // Each remark on a line makes a review that says nothing itself.
  const reviews = (await api.list(`${pull}/reviews`, 'reviews'))
    .filter((review) => stringAt(review, 'body') || verdictOf(review) !== 'commented')
    .map((review) => ({ ...postOf(review), details: [`review: ${verdictOf(review)}`] }));
  return [...reviews, ...nestByParent((await api.list(`${pull}/comments`, 'review comments')).map(remarkOf))];
}

/** An issue or a pull request, which share their numbers. */
export async function readIssue(
  api: Api,
  repository: string,
  number: string,
  wantsReplies: boolean,
): Promise<Reading | undefined> {
  const [path, pullPath] = [`/repos/${repository}/issues/${number}`, `/repos/${repository}/pulls/${number}`];
  const issue = await api.json(path);
  if (!issue) return undefined;
  const isPull = valueAt(issue, 'pull_request') !== undefined;
  const pull = isPull ? await api.optional('The branches', api.json(pullPath)) : undefined;
  const diff = isPull ? await api.optional('The diff', api.text(pullPath, '.diff')) : undefined;
  const comments =
    wantsReplies && numberAt(issue, 'comments') > 0 ? await api.list(`${path}/comments`, 'comments') : [];
  const replies = [...comments.map(postOf), ...(wantsReplies && isPull ? await reviewsOf(api, pullPath) : [])];
  const labels = listAt(issue, 'labels').map((label) => stringAt(label, 'name'));
  const state = stringAt(issue, 'pull_request.merged_at')
    ? 'merged'
    : valueAt(issue, 'draft')
      ? 'draft'
      : stringAt(issue, 'state');
  return {
    ...postOf(issue),
    title: stringAt(issue, 'title'),
    modified: stringAt(issue, 'updated_at'),
    details: [
      `${isPull ? 'pull request' : 'issue'} ${repository}#${number}`,
      state,
      pull ? `${stringAt(pull, 'head.label')} into ${stringAt(pull, 'base.ref')}` : undefined,
      counted(stringAt(pull, 'changed_files'), 'file'),
      labels.length > 0 && `labels: ${labels.join(', ')}`,
    ],
    replies: replies.sort((a, b) => Date.parse(a.published ?? '') - Date.parse(b.published ?? '') || 0),
    sections: diff ? [{ title: 'Diff', markdown: fencedCode(diff.trimEnd(), 'diff') }] : [],
  };
}
