import { closest, createElement, type ElementNode, parseHtml, readableText, selectAll } from '../../dom/index.js';
import { stringAt } from './data.js';
import { attributeAt, copyOf, first, outermost, type SitePage, textAt, together, withLineBreaks } from './page.js';
import type { Post, Reading } from './reading.js';
import type { ReaderContext } from './site-reader.js';

const marked = (name: string): string => `[data-testid="${name}"]`;
const ARTICLE = marked('twitterArticleRichTextView');

const statusIn = (url: string | undefined): string | undefined => /\/status\/(\d+)/.exec(url ?? '')?.[1];

/** Without a session, X shows a post only through its own embedding service. */
export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  if (context.isSignedIn || !statusIn(context.url)) return undefined;
  const post = `https://twitter.com${/^.*?\/status\/\d+/.exec(new URL(context.url).pathname)?.[0]}`;
  const json = await context.json(
    `https://publish.twitter.com/oembed?omit_script=1&dnt=1&url=${encodeURIComponent(post)}`,
  );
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

function authorOf(post: ElementNode | undefined): string | undefined {
  const [, name, handle] = /^(.*?)\s*(@\w+)/.exec(textAt(post, marked('User-Name')) ?? '') ?? [];
  return handle && (name ? `${name} (${handle})` : handle);
}

function postOf(article: ElementNode): Post & { id?: string } {
  // A quoted post has a second name, in a box that acts as a link.
  const quoted = closest(
    selectAll(article, marked('User-Name'))[1] ?? null,
    ({ attributes }) => attributes.role === 'link',
  );
  const own = (css: string) => selectAll(article, css).filter((one) => !closest(one, (outer) => outer === quoted));
  const [time] = own('time');
  const quotation = quoted && [
    createElement('p', {}, [authorOf(quoted) ?? '']),
    together([textOf(first(quoted, marked('tweetText')))]),
  ];
  const pictures = own(`${marked('tweetPhoto')} img`).map(({ attributes: { src, alt } }) =>
    createElement('img', { src, alt }),
  );
  const cards = own(`${marked('card.wrapper')} a[href]`).slice(0, 1);
  return {
    id: statusIn(closest(time ?? null, ({ name }) => name === 'a')?.attributes.href),
    author: authorOf(article),
    published: time?.attributes.datetime,
    element: together([
      textOf(own(marked('tweetText'))[0]),
      ...pictures,
      ...cards.map(({ attributes: { href = '' } }) => createElement('a', { href }, [href])),
      quotation && createElement('blockquote', {}, quotation),
    ]),
  };
}

/** An article's editor writes emphasis as styles, and wraps every link in a block. */
const articleOf = (body: ElementNode): ElementNode =>
  copyOf(body, ({ name, parent, attributes: { style = '' } }, children) => {
    const tag = /font-weight:\s*bold/.test(style) ? 'b' : /font-style:\s*italic/.test(style) ? 'i' : undefined;
    if (name === 'span' && tag) return [createElement(tag, {}, children())];
    return name === 'div' && parent?.attributes.class?.includes('DraftStyleDefault-block') ? children() : undefined;
  });

export function readPage({ tree }: SitePage, context: ReaderContext): Reading | undefined {
  const shown = outermost(tree, `article${marked('tweet')}, ${marked('cellInnerDiv')} h2`);
  // What follows a heading, such as "Discover more", is no part of the thread.
  const end = shown.findIndex(({ name }, index) => name === 'h2' && index > 0);
  const articles = shown.slice(0, end < 0 ? undefined : end).filter(({ name }) => name === 'article');
  const posts = articles.map(postOf);
  const at = Math.max(
    0,
    posts.findIndex(({ id }) => id && id === statusIn(context.url)),
  );
  const [post, body] = [posts[at], first(tree, ARTICLE)];
  if (!post && !body) return undefined;

  // A reply's own replies follow it at once, and an empty cell ends the chain.
  const replies: Post[] = [];
  const cellOf = (index: number) =>
    closest(articles[index] ?? null, ({ attributes }) => attributes['data-testid'] === 'cellInnerDiv');
  for (let index = at + 1; index < posts.length; index++) {
    const cells = cellOf(index)?.parent?.children.filter(({ kind }) => kind === 'element') ?? [];
    const isChained =
      index > at + 1 &&
      cells.length > 0 &&
      cells[cells.indexOf(cellOf(index) as ElementNode) - 1] === cellOf(index - 1);
    const reply = Object.assign(posts[index] as Post, { replies: [] });
    (isChained ? posts[index - 1]?.replies : replies)?.push(reply);
  }
  return {
    ...post,
    ...(body && { element: articleOf(body) }),
    title:
      textAt(tree, marked('twitter-article-title')) ?? `Post by ${/@\w+/.exec(post?.author ?? '')?.[0] ?? 'unknown'}`,
    published: post?.published ?? attributeAt(tree, 'time', 'datetime'),
    site: 'X',
    sections: posts.slice(0, at).map((earlier) => ({ ...earlier, title: `In reply to ${earlier.author ?? 'a post'}` })),
    replies,
  };
}
