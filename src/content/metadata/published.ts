import { closest, type ElementNode, named, walk } from '../../dom/index.js';
import { toIsoDate } from './date.js';
import { isElsewhere, type Piece, type Shown } from './shown.js';
import type { Sources } from './sources.js';

const DATE_CLASS = /date|datum|publish|posted|submitted|created|time|post-?meta|entry-meta/i;
const PUBLISHED =
  /publi[sécke]|posted|veröffentlicht|erschienen|erstellt|geschrieben|\bdat(?:e|um):|опубликовано|发布|公開/i;
const REVISED = /updat|modif|review|edited|aktualis|geändert|änderung|\bstand\b|mis à jour|actualiz/i;
/** The day on which an author joined a forum, or on which an event takes place. */
const OTHER_DAY = /joined|regist|member since|deadline|starts|ends|until/i;
const MAX_DATE_LINE_LENGTH = 90;
const DATED_PATH = /\/(?:19|20)\d\d[/-]\d\d[/-]\d\d(?=[/-])/;

const STAMP_CLASS = /(?:^|\s)(?:published|dt-published|entry-date|updated)(?:\s|$)/;
const DATE_FIRST = /^(?:\d\d?\.\d\d?\.\d{4}|\d{4}-\d\d-\d\d)(?= ?[|:–—-] )/;

const isTime = named('time');

const marksDate = ({ name, attributes }: ElementNode): boolean =>
  name === 'time' || attributes.itemprop === 'datePublished' || DATE_CLASS.test(attributes.class ?? '');

/** The first date that passes the test. One that is called an update counts only when there is no other. */
function dateIn(pieces: Piece[], language: string | undefined, isProof: (piece: Piece, label: string) => boolean) {
  let revised: string | undefined;
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at] as Piece;
    const { text, element } = piece;
    const stamp = closest(element, isTime, 1)?.attributes.datetime;
    const isDateLine = text.length <= MAX_DATE_LINE_LENGTH && /\d{4}|\d\d\.\d\d\.\d\d/.test(text);
    const date = toIsoDate(stamp) ?? (isDateLine ? toIsoDate(text, language) : undefined);
    if (!date) continue;
    const before = at > 0 ? (pieces[at - 1] as Piece).text : '';
    const label = `${/\d/.test(before) ? '' : before.slice(-20)} ${text.replace(/\d{4}.*/, '')}`;
    if (OTHER_DAY.test(label) || !isProof(piece, label)) continue;
    if (!REVISED.test(label)) return date;
    revised ??= date;
  }
  return revised;
}

/** A date that the markup calls the day of publication, though the page shows it in other words or not at all. */
function stampIn(body: ElementNode | undefined): string | undefined {
  let date: string | undefined;
  if (!body) return undefined;
  walk(body, (element) => {
    const { attributes } = element;
    const stamp = attributes.datetime ?? attributes.title;
    if (date || (!stamp && element.children.length > 1 && isElsewhere(element))) return false;
    const isMarked =
      stamp &&
      (attributes.itemprop === 'datePublished' ||
        attributes.pubdate !== undefined ||
        STAMP_CLASS.test(attributes.class ?? ''));
    if (isMarked && /^\d{4}-/.test(stamp)) date = toIsoDate(stamp);
    return true;
  });
  return date;
}

export function readPublished(
  sources: Sources,
  shown: Shown,
  language?: string,
  url = '',
  title = '',
): string | undefined {
  const declared = [
    sources.linked('datePublished')[0],
    sources.meta('article:published_time', 'datepublished', 'citation_publication_date', 'citation_date'),
    sources.meta('dc.date.issued', 'dcterms.issued', 'dcterms.created', 'dc.date.created', 'dc.date', 'dcterms.date'),
    sources.meta('date', 'pubdate', 'publish-date', 'publish_date', 'publishdate', 'og:article:published_time'),
    sources.meta('parsely-pub-date', 'sailthru.date', 'cxenseparse:recs:publishtime', 'article.published'),
    sources.linked('dateCreated')[0],
  ];
  for (const text of declared) {
    const date = toIsoDate(text, language);
    if (date) return date;
  }
  return (
    dateIn(shown.opening, language, () => true) ??
    toIsoDate(DATED_PATH.exec(url)?.[0]) ??
    dateIn(
      shown.rest,
      language,
      ({ element }, label) => PUBLISHED.test(label) || REVISED.test(label) || !!closest(element, marksDate, 1),
    ) ??
    stampIn(sources.survey.body) ??
    toIsoDate(DATE_FIRST.exec(title)?.[0], language)
  );
}
