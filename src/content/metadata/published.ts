import { closest, type ElementNode, textContent } from '../../dom/index.js';
import { toIsoDate } from './date.js';
import type { Piece } from './opening.js';
import type { Sources } from './sources.js';

const DATE_CLASS = /(?:^|[\s_-])(?:date|published|pubdate|posted|dateline)(?:[\s_-]|$)/i;
const REVISED = /updat|modif|review|edited|aktualis|mis à jour|actualiz/i;
/** The day on which an author joined a forum, or on which an event takes place. */
const OTHER_DAY = /joined|regist|member since|deadline|starts|ends|until/i;
const MAX_DATE_LINE_LENGTH = 90;
const DATED_PATH = /\/(?:19|20)\d\d[/-]\d\d[/-]\d\d(?=[/-])/;

function markedDate(element: ElementNode): string | undefined {
  const { datetime, itemprop, class: classes } = element.attributes;
  const isDate =
    element.name === 'time' ||
    itemprop === 'datePublished' ||
    (classes && element.children.length < 6 && DATE_CLASS.test(classes));
  return isDate ? (toIsoDate(datetime) ?? toIsoDate(textContent(element))) : undefined;
}

/** The date under the heading. One that is called an update counts only when there is no other. */
function dateInOpening(pieces: Piece[]): string | undefined {
  let revised: string | undefined;
  for (const [at, { text, element }] of pieces.entries()) {
    const stamp = closest(element, ({ name }) => name === 'time', 1)?.attributes.datetime;
    const isDateLine = text.length <= MAX_DATE_LINE_LENGTH && /\d{4}/.test(text);
    const date = toIsoDate(stamp) ?? (isDateLine ? toIsoDate(text) : undefined);
    if (!date) continue;
    const before = pieces[at - 1]?.text ?? '';
    const label = `${/\d/.test(before) ? '' : before.slice(-20)} ${text.replace(/\d{4}.*/, '')}`;
    if (OTHER_DAY.test(label)) continue;
    if (!REVISED.test(label)) return date;
    revised ??= date;
  }
  return revised;
}

export function readPublished(sources: Sources, opening: Piece[], url = ''): string | undefined {
  const declared = [
    sources.linked('datePublished')[0],
    sources.meta('article:published_time', 'datepublished', 'citation_publication_date', 'citation_date'),
    sources.meta('dc.date.issued', 'dcterms.created', 'dc.date', 'date', 'pubdate', 'publish-date'),
    sources.meta('parsely-pub-date', 'sailthru.date'),
    sources.linked('dateCreated')[0],
  ];
  for (const text of declared) {
    const date = toIsoDate(text);
    if (date) return date;
  }
  return dateInOpening(opening) ?? toIsoDate(DATED_PATH.exec(url)?.[0]) ?? sources.firstShown(markedDate);
}
