import { closest, type ElementNode } from '../../dom/index.js';
import { toIsoDate } from './date.js';
import type { Piece, Shown } from './shown.js';
import type { Sources } from './sources.js';

const DATE_CLASS = /date|datum|publish|posted|submitted|created|time|post-?meta|entry-meta/i;
const PUBLISHED =
  /publi[sécke]|posted|veröffentlicht|erschienen|erstellt|geschrieben|\bdat(?:e|um):|опубликовано|发布|公開/i;
const REVISED = /updat|modif|review|edited|aktualis|geändert|\bstand\b|mis à jour|actualiz/i;
/** The day on which an author joined a forum, or on which an event takes place. */
const OTHER_DAY = /joined|regist|member since|deadline|starts|ends|until/i;
const MAX_DATE_LINE_LENGTH = 90;
const DATED_PATH = /\/(?:19|20)\d\d[/-]\d\d[/-]\d\d(?=[/-])/;

const marksDate = ({ name, attributes }: ElementNode): boolean =>
  name === 'time' || attributes.itemprop === 'datePublished' || DATE_CLASS.test(attributes.class ?? '');

/** The first date that passes the test. One that is called an update counts only when there is no other. */
function dateIn(pieces: Piece[], language: string | undefined, isProof: (piece: Piece, label: string) => boolean) {
  let revised: string | undefined;
  for (const [at, piece] of pieces.entries()) {
    const { text, element } = piece;
    const stamp = closest(element, ({ name }) => name === 'time', 1)?.attributes.datetime;
    const isDateLine = text.length <= MAX_DATE_LINE_LENGTH && /\d{4}|\d\d\.\d\d\.\d\d/.test(text);
    const date = toIsoDate(stamp) ?? (isDateLine ? toIsoDate(text, language) : undefined);
    if (!date) continue;
    const before = pieces[at - 1]?.text ?? '';
    const label = `${/\d/.test(before) ? '' : before.slice(-20)} ${text.replace(/\d{4}.*/, '')}`;
    if (OTHER_DAY.test(label) || !isProof(piece, label)) continue;
    if (!REVISED.test(label)) return date;
    revised ??= date;
  }
  return revised;
}

export function readPublished(sources: Sources, shown: Shown, language?: string, url = ''): string | undefined {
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
    dateIn(shown.rest, language, ({ element }, label) => PUBLISHED.test(label) || !!closest(element, marksDate, 1))
  );
}
