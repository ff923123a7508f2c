import { type Json, listAt, numberAt, SitesiftError, stringAt, tryParseJson, valueAt } from '../../../core/index.js';
import { decodeEntities } from '../../../dom/index.js';
import { statusError } from '../../../net/index.js';
import { counted } from '../data.js';
import { bodyIn } from '../parts.js';
import type { Post, Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';
import { commentsFirst, withMath } from './page.js';

const API = 'https://api.stackexchange.com/2.3';
const PAGE_SIZE = 100;
/** Without a key, an address may make 300 requests a day. */
const MAX_PAGES = 3;

/** Every text comes escaped for HTML, names and titles too. */
const plainAt = (item: Json | undefined, path: string): string | undefined =>
  decodeEntities(stringAt(item, path) ?? '') || undefined;

async function ask(path: string, query: Record<string, string>, context: ReaderContext): Promise<Json | undefined> {
  const site = new URL(context.url).hostname.replace(/^www\./, '');
  const { status, text } = await context.fetch(
    `${API}/${path}?${new URLSearchParams({ site, filter: 'withbody', ...query })}`,
  );
  const answer = tryParseJson(text);
  const said = plainAt(answer, 'error_message');
  if (said) throw new SitesiftError('HTTP_ERROR', `Stack Exchange's API says: ${said}`, { status });
  if (status !== 200) throw statusError(API, status);
  return answer;
}

/** The items of a list, and whether they are all. An answer with `backoff` asks for a pause, and so ends it. */
async function list(path: string, sort: string, order: string, context: ReaderContext) {
  const items: Json[] = [];
  for (let page = 1; ; page++) {
    const query = { sort, order, pagesize: String(PAGE_SIZE), page: String(page) };
    const answer = await ask(path, query, context).catch(() => undefined);
    items.push(...listAt(answer, 'items'));
    const isWhole = valueAt(answer, 'has_more') === false;
    if (isWhole || !answer || page === MAX_PAGES || valueAt(answer, 'backoff')) return { items, isWhole };
  }
}

const commentOf = (item: Json | undefined): Post => ({
  author: plainAt(item, 'owner.display_name'),
  published: stringAt(item, 'creation_date'),
  element: withMath(bodyIn(stringAt(item, 'body'))),
});

const postOf = (item: Json | undefined): Post => ({
  ...commentOf(item),
  details: [counted(stringAt(item, 'score'), 'vote'), valueAt(item, 'is_accepted') === true && 'accepted answer'],
});

async function discussionOf(question: Json, context: ReaderContext): Promise<Pick<Reading, 'replies' | 'missing'>> {
  const id = numberAt(question, 'question_id');
  const answers =
    numberAt(question, 'answer_count') > 0
      ? await list(`questions/${id}/answers`, 'votes', 'desc', context)
      : { items: [], isWhole: true };
  const ids = [id, ...answers.items.map((answer) => numberAt(answer, 'answer_id'))];
  const comments = await list(`posts/${ids.slice(0, PAGE_SIZE).join(';')}/comments`, 'creation', 'asc', context);
  const commentsOn = (post: number): Post[] =>
    comments.items.filter((comment) => numberAt(comment, 'post_id') === post).map(commentOf);
  return {
    replies: commentsFirst(
      commentsOn(id),
      answers.items.map((answer) => ({ ...postOf(answer), replies: commentsOn(numberAt(answer, 'answer_id')) })),
    ),
    missing: [!answers.isWhole && 'answers', (!comments.isWhole || ids.length > PAGE_SIZE) && 'comments'].flatMap(
      (noun) => (noun ? `There may be more ${noun}: Stack Exchange's API did not give all of them.` : []),
    ),
  };
}

/** The pages challenge every client but a browser. One who has a session has passed that, and may see more there. */
export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  if (context.isSignedIn) return undefined;
  const [, kind, named] = new URL(context.url).pathname.split('/');
  const id = kind === 'a' ? stringAt(await ask(`answers/${named}`, {}, context), 'items.0.question_id') : named;
  const question = id && valueAt(await ask(`questions/${Number(id)}`, {}, context), 'items.0');
  if (!question) return undefined;
  return {
    ...postOf(question),
    title: plainAt(question, 'title'),
    canonical: stringAt(question, 'link'),
    modified: stringAt(question, 'last_edit_date'),
    ...(context.replies && (await discussionOf(question, context))),
  };
}
