import { squash } from '../../core/index.js';
import { closest, type ElementNode } from '../../dom/index.js';
import { letters } from './declared-title.js';
import type { Piece, Shown } from './shown.js';
import type { Sources } from './sources.js';

const AUTHOR_CLASS =
  /(?:^|[\s_-])(?:author|autor|byline|contributor)(?:[_-]*(?:name|link))?(?:\s|$)|(?:^|\s)(?:username|vcard)/i;
const AUTHOR_HINT =
  /author(?!it|iz)|autor(?!e[sp])|by-?line|writer|user-?(?:name|details)|creator|contributor|poster\b/i;
const PROFILE =
  /\/(?:authors?|autor(?:en|es)?|auteurs?|members?|users?|u|profile|contributors?|writers?)\/[^/#][^#]*$/i;
/** A page of a user guide, not a user's own. */
const GUIDE = /\/users?\/.*\.html?$/;
const VERBS =
  'written|posted|published|authored|words|article|story|text|guide|geschrieben|veröffentlicht|erstellt|verfasst|' +
  'publiziert|gespeichert|gepostet|beitrag|artikel|publié|écrit|rédigé|posté|escrito|publicado|scritto|pubblicato|geschreven';
const LABEL = new RegExp(
  `(?:^|[|·•–—,(] ?|\\d |uhr )(?:(?:(?:${VERBS}) )?(?:by|von|par|por|door)|scritto da|authors?|autor(?:in|a|en)?|auteur|автор|作者|著者|(?:text|texte|texto|tekst|interview)(?=:))(?: ?[:：] ?| |$)`,
  'i',
);
const OTHER_CREDIT = /review|edit|fact|photo|foto|bild|image|illustrat|updated|last post|sponsor|power|design|theme/i;
const NOT_A_NAME = new RegExp(
  `^https?:|\\d{4}|[:?!@©…]|\\.\\.|^\\w+\\.\\w+\\.\\w+|^(?:about|über|updated|share|follow|thread|topic|min|home|blog|log ?in|sign|name$|view|more|contact|my|log|mehr|alle?|${VERBS})(?:\\s|$)|\\b(?:ago|read|comments?|posts?|by|von|am)$`,
  'i',
);
const PROPER_NAME = /^(?:[^\p{Ll}\d\s]\S*(?: (?:and|und|&|de|van|von|der|da|del|la))*(?: |$)){1,7}$/u;
const PERSON = /^(?:\p{Lu}[\p{L}.'’-]*,? (?:(?:and|und|&|de|van|von) )?){1,4}\p{Lu}[\p{L}.'’-]*$/u;
const JOINER = /^(?:,|&|,? ?and|und|et|y)$/;
const [MAX_NAME_LENGTH, MAX_LABEL_LENGTH] = [80, 24];

function toName(text: string): string | undefined {
  const line = squash(text.slice(0, 400));
  const label = LABEL.exec(line);
  const [name = ''] = (label?.index === 0 ? line.slice(label[0].length) : line).split(
    / ?[|·•⋅] ?| [–—/-](?: |$)|,? (?:on|in|am|le)(?: |$)|, (?=[a-z]{2,5}$|\d|\w+(?:\.? \d|:))/,
  );
  const isName =
    name.length > 1 &&
    name.length <= MAX_NAME_LENGTH &&
    /^[\p{L}\p{N}]/u.test(name) &&
    /\p{L}/u.test(name) &&
    !NOT_A_NAME.test(name);
  return isName ? name.replace(/,$|(?<=\p{Ll}{3})\.$/u, '') : undefined;
}

const hintsAuthor = ({ name, attributes: { rel, itemprop, href, class: classes } }: ElementNode): boolean =>
  rel === 'author' ||
  itemprop === 'author' ||
  name === 'byline' ||
  AUTHOR_HINT.test(classes ?? '') ||
  (href !== undefined && PROFILE.test(href) && !GUIDE.test(href));

const marksAuthor = ({ attributes: { rel, itemprop, class: classes } }: ElementNode): boolean =>
  rel === 'author' || itemprop === 'author' || (classes !== undefined && AUTHOR_CLASS.test(classes));

const leadsToTopic = ({ attributes: { rel = '', href = '' } }: ElementNode): boolean =>
  /tag|category/.test(rel) || /\/(?:category|kategorie|tags?)\//.test(href);

/** A name that follows "By", or that its markup calls the author's. Far from the heading, that takes firmer proof. */
function nameAt(pieces: Piece[], at: number, isNear: boolean): string | undefined {
  const { text, element } = pieces[at] as Piece;
  const before = at > 0 ? (pieces[at - 1] as Piece).text : '';
  if (!isNear && (text.length > MAX_NAME_LENGTH || text.length < 2)) return undefined;
  const label = LABEL.exec(text);
  const earlier = isNear || before.length <= MAX_LABEL_LENGTH ? LABEL.exec(before) : null;
  const isAfterLabel = earlier !== null && earlier.index + earlier[0].length === before.length;
  const isLabelled = isNear
    ? label !== null || isAfterLabel
    : label?.index === 0 || (isAfterLabel && earlier.index === 0);
  const isMarked = closest(element, marksAuthor, isNear ? 1 : 3) !== undefined;
  const isHinted = isMarked || (isNear && closest(element, hintsAuthor, 2) !== undefined);
  if (!isLabelled && !isHinted) return undefined;
  const name = toName(label ? text.slice(label.index + label[0].length) : text);
  const isOtherCredit =
    (before.length < 40 && OTHER_CREDIT.test(before) && /(?:by|von):?$/i.test(before)) ||
    (OTHER_CREDIT.test(text) && !label);
  if (!name || isOtherCredit || closest(element, leadsToTopic, 1)) return undefined;
  const isWord = !name.includes(' ');
  const link = closest(element, (holder) => holder.name === 'a', 2);
  if (isWord && link && (hintsAuthor(link) || isMarked)) return name;
  if (!isNear && !isMarked && !PERSON.test(name)) return undefined;
  return (isLabelled || !isWord || (isMarked && !isNear)) && PROPER_NAME.test(name) ? name : undefined;
}

function isSole(pieces: Piece[], at: number): boolean {
  const name = nameAt(pieces, at, false);
  return pieces.every((_, other) => other <= at || (nameAt(pieces, other, false) ?? name) === name);
}

function namesIn(pieces: Piece[], isNear: boolean): string[] | undefined {
  let at = pieces.findIndex((_, index) => nameAt(pieces, index, isNear));
  if (at < 0) return undefined;
  // Further down, a name after a bare "by" is the page's only if no other is credited so.
  if (!isNear && !closest(pieces[at]?.element ?? null, marksAuthor, 3) && !isSole(pieces, at)) return undefined;
  const names = [nameAt(pieces, at, isNear) ?? ''];
  for (; JOINER.test(pieces[at + 1]?.text ?? ''); at += 2) {
    const { text = '', element } = pieces[at + 2] ?? {};
    if (element?.name !== pieces[at]?.element.name || !PROPER_NAME.test(text)) break;
    names.push(text);
  }
  return names;
}

/** A site that declares itself the author yields only to a person's full name further down. */
function signerOr(declared: string[] | undefined, shown: Shown): string[] | undefined {
  const names = namesIn(shown.rest, false);
  return !declared || PERSON.test(names?.[0] ?? '') ? names : declared;
}

/** The declared author, else the one shown. A site that declares itself the author yields to a byline. */
export function readAuthor(sources: Sources, shown: Shown, siteNames: (string | undefined)[]): string | undefined {
  const isLabelled = LABEL.exec(sources.meta('twitter:label1') ?? '')?.index === 0;
  const declared = [
    sources.linked('author'),
    sources.metas(
      'citation_author',
      'author',
      'dc.creator',
      'dcterms.creator',
      'parsely-author',
      'sailthru.author',
      'byl',
    ),
    sources.metas('article:author'),
    isLabelled ? sources.metas('twitter:data1') : [],
  ]
    .map((list) => list.flatMap((text) => toName(text) ?? []))
    .filter((list) => list.length > 0);
  const siteKeys = siteNames.map((name) => letters(name ?? '')).filter(({ length }) => length > 2);
  const isSite = (name: string): boolean => siteKeys.some((key) => letters(name).includes(key));
  // An account's name, such as `a.quill`, yields too.
  const people = declared.find(([name = '']) => !isSite(name) && !/^[a-z]+[._][a-z]+$/.test(name));
  const names = people ?? namesIn(shown.opening, true) ?? signerOr(declared[0], shown);
  return names && [...new Set(names)].join(', ');
}
