import { stringAt } from '../../core/index.js';
import {
  closest,
  createElement,
  type ElementNode,
  named,
  parseHtml,
  readableText,
  selectAll,
} from '../../dom/index.js';
import { attributeAt, copyOf, first, outermost, type SitePage, textAt, together, withLineBreaks } from './page.js';
import { answered, quotation } from './parts.js';
import type { Post, Reading } from './reading.js';
import type { ReaderContext } from './site-reader.js';

const marked = (name: string): string => `[data-testid="${name}"]`;
const ARTICLE = marked('twitterArticleRichTextView');
// X has two markups. The newer has no test ids, so its parts are known by their place and their links.
const TEXT = `${marked('tweetText')}, div[dir="auto"][lang]`;
const PICTURE = `${marked('tweetPhoto')} img, img[src*="/media/"]`;
const PERMALINK = /^(?:https:\/\/[\w.]+)?\/(\w+)\/status\/\d+\/?(?:[?#]|$)/;
/** The upper bits of an id count the milliseconds since this time. */
const ID_EPOCH = 1_288_834_974_657;

const statusIn = (url: string | undefined): string | undefined => /\/status\/(\d+)/.exec(url ?? '')?.[1];

/** Without a session, X shows a post only through its own embedding service. */
export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  if (context.isSignedIn || !statusIn(context.url)) return undefined;
  const post = `https://twitter.com${/^.*?\/status\/\d+/.exec(new URL(context.url).pathname)?.[0]}`;
  const json = await context.json(`https://publish.x.com/oembed?omit_script=1&dnt=1&url=${encodeURIComponent(post)}`);
  const quote = first(parseHtml(stringAt(json, 'html') ?? ''), 'blockquote');
  const element = first(quote, 'p');
  const text = element ? readableText(element) : '';
  // A post that is only a link stands for an article or a picture, which the page may show.
  if (!element || /^\S*(t\.co|pic\.\w+\.com)\/\w+$/.test(text)) return undefined;
  const handle = stringAt(json, 'author_url')?.split('/').at(-1);
  const date = outermost(quote, 'a').at(-1);
  const lacks = [context.replies && 'replies', /…\s*(\S+\/\w+)?$/.test(text) && 'the rest of this post'].filter(
    Boolean,
  );
  return {
    title: `Post by @${handle}`,
    author: `${stringAt(json, 'author_name')} (@${handle})`,
    published: date && readableText(date),
    site: 'X',
    element,
    missing:
      lacks.length > 0 ? [`X shows ${lacks.join(' and ')} only to those who are signed in: see sitesift login.`] : [],
  };
}

function textOf(element: ElementNode | undefined): ElementNode | undefined {
  const inline = (root: ElementNode): ElementNode =>
    copyOf(root, ({ name, attributes }, children) =>
      name === 'img' ? [attributes.alt ?? ''] : name === 'div' ? children() : undefined,
    );
  return element && withLineBreaks(inline(element));
}

const timeOf = (id: string | undefined): string | undefined =>
  id && /^\d{15,19}$/.test(id) ? new Date(Number(BigInt(id) >> 22n) + ID_EPOCH).toISOString() : undefined;

function authorOf(post: ElementNode, links: ElementNode[], permalink = ''): string | undefined {
  const [, name, handle] = /^([^@]*)(@\w+)/.exec(textAt(post, marked('User-Name')) ?? '') ?? [];
  if (handle) return name ? `${name.trim()} (${handle})` : handle;
  const user = PERMALINK.exec(permalink)?.[1];
  const names = links.filter(({ attributes }) => attributes.href === `/${user}`).map(readableText);
  const shown = names.find((text) => /^[^@]/.test(text));
  return user && (shown ? `${shown} (@${user})` : `@${user}`);
}

function postOf(article: ElementNode, isQuoted = false): Post & { id?: string } {
  // A quoted post is an article too, or has a second name in a box that acts as a link.
  const quoted =
    closest(selectAll(article, marked('User-Name'))[1] ?? null, ({ attributes }) => attributes.role === 'link') ??
    first(article, 'article');
  const own = (css: string) => selectAll(article, css).filter((one) => !closest(one, (outer) => outer === quoted));
  const [[time], links] = [own('time'), own('a[href]')];
  const link =
    closest(time ?? null, named('a')) ?? links.find(({ attributes }) => PERMALINK.test(attributes.href ?? ''));
  const id = statusIn(link?.attributes.href);
  const pictures = own(PICTURE).map(({ attributes: { src, alt } }) => createElement('img', { src, alt }));
  const cards = own(`${marked('card.wrapper')} a[href]`).slice(0, 1);
  return {
    id,
    author: authorOf(article, links, link?.attributes.href),
    published: time?.attributes.datetime ?? timeOf(id),
    element: together([
      textOf(own(TEXT)[0]),
      ...pictures,
      ...cards.map(({ attributes: { href = '' } }) => createElement('a', { href }, [href])),
      quoted && !isQuoted ? quotation(postOf(quoted, true)) : undefined,
    ]),
  };
}

/** Which posts answer the one above: they share an item of a list with it, or no empty cell lies between them. */
function chained(articles: ElementNode[]): boolean[] {
  const cells = articles.map((article) =>
    closest(article, ({ name, attributes }) => name === 'li' || attributes['data-testid'] === 'cellInnerDiv'),
  );
  const all = cells[0]?.parent?.children.filter(({ kind }) => kind === 'element') ?? [];
  const above = new Map(all.map((cell, index) => [cell, all[index - 1]]));
  return cells.map((cell, index) => {
    const before = cells[index - 1];
    return cell !== undefined && before !== undefined && (cell.name === 'li' ? cell : above.get(cell)) === before;
  });
}

/** An article's editor writes emphasis as styles, and wraps every link in a block. */
const articleOf = (body: ElementNode): ElementNode =>
  copyOf(body, ({ name, parent, attributes: { style = '' } }, children) => {
    const tag = /font-weight:\s*bold/.test(style) ? 'b' : /font-style:\s*italic/.test(style) ? 'i' : undefined;
    if (name === 'span' && tag) return [createElement(tag, {}, children())];
    return name === 'div' && parent?.attributes.class?.includes('DraftStyleDefault-block') ? children() : undefined;
  });

export function readPage({ tree }: SitePage, context: ReaderContext): Reading | undefined {
  const shown = outermost(tree, `article, ${marked('cellInnerDiv')} h2, li h2`);
  // What follows a heading, such as "Discover more", is no part of the thread.
  const start = shown.findIndex(named('article'));
  const end = shown.findIndex(({ name }, index) => name === 'h2' && index > start);
  const articles = shown
    .slice(0, end < 0 ? undefined : end)
    .filter(
      (one) =>
        one.name === 'article' && (one.attributes['data-testid'] === 'tweet' || first(one, 'a[href*="/status/"]')),
    );
  const posts = articles.map((article) => postOf(article));
  const at = Math.max(
    0,
    posts.findIndex(({ id }) => id && id === statusIn(context.url)),
  );
  const [post, body] = [posts[at], first(tree, ARTICLE)];
  if (!post && !body) return undefined;

  const replies: Post[] = [];
  const isChained = chained(articles);
  for (let index = at + 1; index < posts.length; index++) {
    const reply = Object.assign(posts[index] as Post, { replies: [] });
    (index > at + 1 && isChained[index] ? posts[index - 1]?.replies : replies)?.push(reply);
  }
  return {
    ...post,
    ...(body && { element: articleOf(body) }),
    title:
      textAt(tree, marked('twitter-article-title')) ?? `Post by ${/@\w+/.exec(post?.author ?? '')?.[0] ?? 'unknown'}`,
    published: post?.published ?? attributeAt(tree, 'time', 'datetime'),
    site: 'X',
    sections: answered(posts.slice(0, at)),
    replies,
  };
}
