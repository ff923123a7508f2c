import { type ConvertOptions, convertTree, mapProse, splitBlocks, toIsoDate } from '../../content/index.js';
import { closesFence, fenceOpenedBy, squash, withoutControls } from '../../core/index.js';
import { createElement, type ElementNode, parseHtml } from '../../dom/index.js';
import { toMarkdown } from '../../markdown/index.js';
import { copyOf, withLineBreaks } from './page.js';
import type { Content, Post, Reading } from './reading.js';

/** Deeper replies are indented no further, as with any list. */
const MAX_INDENT = 24;

type Options = Pick<ConvertOptions, 'url' | 'images' | 'links'>;

/** Plain text as one line of Markdown. */
export const escapeText = (text: string): string => toMarkdown(createElement('p', {}, [squash(text)]));

/** A link as Markdown, or only its text if the address is unsafe. */
export const linkTo = (href: string, text = href): string =>
  elementToMarkdown(createElement('a', { href }, [text]), {});

export const imageOf = (src: string, alt = ''): string => elementToMarkdown(createElement('img', { src, alt }), {});

const asPage = (content: ElementNode): ElementNode =>
  createElement('#document', {}, [createElement('html', {}, [createElement('body', {}, [content])])]);

const elementToMarkdown = (element: ElementNode, options: Options): string =>
  convertTree(asPage(element), { ...options, full: true }).markdown;

/** GitHub shows these tags as text too. */
const ACTIVE_TAG = /(?<!\\)<(?=\/?(?:script|style|textarea|iframe|title|xmp|noembed|noframes|plaintext)(?![\w-]))/gi;
/** HTML that runs on, over blank lines, until its end comes. */
const UNTIL = [
  [/(?<!\\)<(?=!--)/g, '-->'],
  [/(?<!\\)<(?=pre(?![\w-]))/gi, '</pre>'],
  [/(?<!\\)<(?=\?)/g, '?>'],
  [/(?<!\\)<(?=!\[CDATA)/g, ']]>'],
  [/(?<!\\)<(?=![a-z])/gi, '>'],
] as const;

/** Makes text of the HTML in a writer's Markdown that would run, or swallow every later post. */
function withHarmlessHtml(markdown: string): string {
  if (!markdown.includes('<')) return markdown;
  const escaped = (prose: string): string =>
    UNTIL.reduce(
      (text, [start, end]) => {
        const last = Math.max(text.lastIndexOf(end), text.lastIndexOf(end.toUpperCase()));
        return text.replace(start, (sign, at) => (at > last ? '&lt;' : sign));
      },
      prose.replace(ACTIVE_TAG, '&lt;'),
    );
  // A block of HTML would count as code, so the sign that opens it is hidden meanwhile.
  const shown = (text: string): string => text.replaceAll('\ufdd6', '<');
  const hidden = markdown.replaceAll('\ufdd6', '').replace(/^( {0,3})</gm, '$1\ufdd6');
  return shown(mapProse(hidden, (prose) => escaped(shown(prose))));
}

/** A fence that a writer left open would swallow every later post. */
function withClosedFence(markdown: string): string {
  const last = splitBlocks(markdown).at(-1);
  const [first = '', ...rest] = last?.kind === 'code' ? last.text.split('\n') : [];
  const fence = /^ {4}/.test(first) ? undefined : fenceOpenedBy(first);
  return fence && !closesFence(rest.at(-1) ?? '', fence) ? `${markdown}\n${fence}` : markdown;
}

export function contentToMarkdown({ text, html, element, markdown }: Content, options: Options): string {
  const paragraphs = text?.split(/\n\s*\n/).map((part) => withLineBreaks(createElement('p', {}, [part.trim()])));
  return [
    paragraphs && toMarkdown(createElement('div', {}, paragraphs)),
    html && convertTree(parseHtml(html), { ...options, full: true }).markdown,
    element && elementToMarkdown(element.parent ? copyOf(element) : element, options),
    markdown &&
      withClosedFence(
        withHarmlessHtml(withoutControls(markdown).replace(/\r\n?/g, '\n').replace(/^\n+/, '').trimEnd()),
      ),
  ]
    .filter(Boolean)
    .join('\n\n');
}

const UNDERLINED = /(?<=^|\n\n)(?!\d+[.)] )([\p{L}\p{N}].*)\n(?:(=+)|-+) *(?=\n|$)/gu;

/** Moves headings down until none is above `level`, so that a post's own stay under its writer's. */
function demoted(markdown: string, level: number): string {
  if (!/^(#{1,6} |[=-]+ *$)/m.test(markdown)) return markdown;
  return mapProse(markdown, (written) => {
    const prose = written.replace(UNDERLINED, (_all, title, isTop) => `${isTop ? '#' : '##'} ${title}`);
    const highest = (prose.match(/^#{1,6}(?= )/gm) ?? []).reduce((least, { length }) => Math.min(least, length), 6);
    return prose.replace(/^#{1,6}(?= )/gm, ({ length }) =>
      '#'.repeat(Math.min(6, length + Math.max(0, level - highest))),
    );
  });
}

function bylineOf({ author, published, details = [] }: Post, isBold: boolean): string {
  const name = author && escapeText(author);
  const facts = [toIsoDate(published)?.slice(0, 10), ...details].flatMap((fact) => (fact ? escapeText(fact) : []));
  return [name && (isBold ? `**${name}**` : name), ...facts].filter(Boolean).join(' · ');
}

/** Replies to replies, as a nested list. It takes no recursion, since a thread can be thousands deep. */
function* writeNested(posts: Post[], options: Options): Generator<string> {
  const waiting = posts.map((post) => ({ post, depth: 0 })).reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { post, depth } = next;
    const text = [bylineOf(post, true), demoted(contentToMarkdown(post, options), 4)].filter(Boolean).join('\n\n');
    const indent = '  '.repeat(Math.min(depth, MAX_INDENT));
    yield `${indent}- ${text.replace(/\n(?=.)/g, `\n${indent}  `)}`;
    for (const reply of post.replies?.toReversed() ?? []) waiting.push({ post: reply, depth: depth + 1 });
  }
}

/** One layout for every site: the first post under the title, a heading for each reply, and lists below those. */
export function writeReading(reading: Reading, options: Options): string {
  const { title, hasOwnTitle, sections = [], replies = [], missing = [] } = reading;
  const body = contentToMarkdown(reading, options);
  const parts = hasOwnTitle
    ? [body]
    : [title && `# ${escapeText(title)}`, bylineOf(reading, true), title ? demoted(body, 2) : body];
  for (const section of sections)
    parts.push(`## ${escapeText(section.title)}`, demoted(contentToMarkdown(section, options), 3));
  for (const post of replies) {
    parts.push(`## ${bylineOf(post, false) || 'Reply'}`, demoted(contentToMarkdown(post, options), 3));
    for (const nested of writeNested(post.replies ?? [], options)) parts.push(nested);
  }
  if (missing.length > 0) parts.push(['> [!note]', ...missing.map(escapeText)].join('\n> '));
  return parts.filter(Boolean).join('\n\n');
}
