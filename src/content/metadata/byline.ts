import { squash } from '../../core/index.js';
import { type ElementNode, textContent, walk } from '../../dom/index.js';
import { toIsoDate } from './date.js';
import type { Sources } from './sources.js';

const AUTHOR_CLASS = /(?:^|[\s_-])(?:author|byline)(?:[_-]*name)?(?:\s|$)/i;
const DATE_CLASS = /(?:^|[\s_-])(?:date|published|pubdate|posted|dateline)(?:[\s_-]|$)/i;
const ELSEWHERE = /comment|related|sidebar|widget/i;
const MAX_NAME_LENGTH = 80;

function toName(text: string): string | undefined {
  const name = squash(text.slice(0, 400))
    .replace(/^(?:(?:written|posted|words) )?(?:by|author|von|par|por):? /i, '')
    .split(/ [|·•–—] | on (?=\w+ \d)/)[0];
  return name && name.length <= MAX_NAME_LENGTH && /\p{L}/u.test(name) && !/^https?:|\d{4}/.test(name)
    ? name
    : undefined;
}

/** The first value that `read` finds in the page, outside its comments and side columns. */
function firstShown(root: ElementNode, read: (element: ElementNode) => string | undefined): string | undefined {
  let found: string | undefined;
  walk(root, (element) => {
    const isElsewhere =
      /^(nav|aside)$/.test(element.name) ||
      (/^(ol|ul|section)$/.test(element.name) && ELSEWHERE.test(element.attributes.class ?? ''));
    if (found || isElsewhere) return false;
    found = read(element);
    return true;
  });
  return found;
}

export function readAuthor(sources: Sources): string | undefined {
  const lists = [
    sources.linked('author'),
    sources.metas('citation_author', 'author', 'dc.creator', 'parsely-author'),
    sources.metas('article:author'),
  ];
  const names = lists.map((list) => list.flatMap((text) => toName(text) ?? [])).find((list) => list.length > 0);
  if (names) return [...new Set(names)].join(', ');
  return firstShown(sources.visible, (element) => {
    const { rel, itemprop, class: classes = '' } = element.attributes;
    return rel === 'author' || itemprop === 'author' || AUTHOR_CLASS.test(classes)
      ? toName(textContent(element))
      : undefined;
  });
}

export function readPublished(sources: Sources): string | undefined {
  const declared = [
    sources.linked('datePublished')[0],
    sources.meta(
      'article:published_time',
      'datepublished',
      'citation_publication_date',
      'citation_date',
      'dc.date.issued',
    ),
    sources.meta('dcterms.created', 'dc.date', 'date', 'pubdate', 'publish-date', 'parsely-pub-date'),
    sources.linked('dateCreated')[0],
  ];
  return (
    declared.map(toIsoDate).find(Boolean) ??
    firstShown(sources.visible, (element) => {
      const { datetime, itemprop, class: classes = '' } = element.attributes;
      const isDate =
        element.name === 'time' ||
        itemprop === 'datePublished' ||
        (DATE_CLASS.test(classes) && element.children.length < 6);
      return isDate ? (toIsoDate(datetime) ?? toIsoDate(textContent(element))) : undefined;
    })
  );
}
