import { squash } from '../../core/index.js';
import { closest, type DomNode, type ElementNode } from '../../dom/index.js';
import type { Piece } from './opening.js';
import type { Sources } from './sources.js';
import { letters } from './title.js';

const AUTHOR_CLASS = /(?:^|[\s_-])(?:author|byline)(?:[_-]*name)?(?:\s|$)|(?:^|\s)username/i;
const AUTHOR_HINT = /author(?!it|iz)|by-?line|writer|user-?(?:name|details)|creator/i;
const PROFILE = /\/(?:authors?|autor|auteur|members?|users?|u|profile|contributors?|writers?)\/[^/]/i;
const LABEL =
  /(?:^|[|·•–—,] ?|\d )(?:(?:(?:written|posted|published|authored|words|article|story|text|guide) )?by|authors?|autor|auteur|автор|作者|著者|von|par|por|door)(?:[:：] ?| |$)/i;
const OTHER_CREDIT = /review|edit|fact|photo|image|illustrat|updated|last post|sponsor|power/i;
const NOT_A_NAME =
  /^https?:|\d{4}|[:?!@]|^\w+\.\w+\.\w+|^(?:about|posted|published|updated|written|share|follow|thread|topic|min|home|blog|log ?in|sign)\b|\b(?:ago|read|comments?|posts?)$/i;
const PROPER_NAME = /^(?:[^\p{Ll}\d\s]\S*(?: (?:and|&|de|van|von|der|da|del|la))*(?: |$)){1,7}$/u;
const JOINER = /^(?:,|&|,? ?and|und|et|y)$/;
const MAX_NAME_LENGTH = 80;

function toName(text: string): string | undefined {
  const line = squash(text.slice(0, 400));
  const label = LABEL.exec(line);
  const [name = ''] = (label?.index === 0 ? line.slice(label[0].length) : line).split(
    / ?[|·•⋅] ?| [–—/-](?: |$)|,? (?:on|in)(?: |$)|, (?=\w+\.? \d)/,
  );
  const isName =
    name.length > 1 &&
    name.length <= MAX_NAME_LENGTH &&
    /^[\p{L}\p{N}]/u.test(name) &&
    /\p{L}/u.test(name) &&
    !NOT_A_NAME.test(name);
  return isName ? name.replace(/,$/, '') : undefined;
}

const marksAuthor = ({ attributes: { rel, itemprop, href, class: classes } }: ElementNode): boolean =>
  rel === 'author' || itemprop === 'author' || AUTHOR_HINT.test(classes ?? '') || PROFILE.test(href ?? '');

/** A name that follows "By", or that its markup calls the author's. */
function nameAt(pieces: Piece[], at: number): string | undefined {
  const { text, element } = pieces[at] as Piece;
  const before = pieces[at - 1]?.text ?? '';
  const label = LABEL.exec(text);
  const earlier = LABEL.exec(before);
  const isLabelled = label !== null || (earlier !== null && earlier.index + earlier[0].length === before.length);
  const isMarked = closest(element, marksAuthor, 2) !== undefined;
  if (!isLabelled && !isMarked) return undefined;
  const name = toName(label ? text.slice(label.index + label[0].length) : text);
  if (
    !name ||
    (before.length < 40 && OTHER_CREDIT.test(before) && /by:?$/i.test(before)) ||
    (OTHER_CREDIT.test(text) && !label)
  )
    return undefined;
  const isHandle = !name.includes(' ') && closest(element, (holder) => holder.name === 'a' && marksAuthor(holder), 2);
  return isHandle || ((isLabelled || (isMarked && name.includes(' '))) && PROPER_NAME.test(name)) ? name : undefined;
}

function namesInOpening(pieces: Piece[]): string[] {
  let at = pieces.findIndex((_, index) => nameAt(pieces, index));
  const names = at < 0 ? [] : [nameAt(pieces, at) ?? ''];
  for (; at >= 0 && JOINER.test(pieces[at + 1]?.text ?? ''); at += 2) {
    const { text = '', element } = pieces[at + 2] ?? {};
    if (element?.name !== pieces[at]?.element.name || !PROPER_NAME.test(text)) break;
    names.push(text);
  }
  return names;
}

/** An author's box also holds a job title or a count of posts. The name is the first text in it. */
function firstName(node: DomNode): string | undefined {
  if (node.kind !== 'element') return node.kind === 'text' ? toName(node.text) : undefined;
  for (const child of node.children) {
    const name = firstName(child);
    if (name) return name;
  }
  return undefined;
}

function markedName(element: ElementNode): string | undefined {
  const { rel, itemprop, class: classes } = element.attributes;
  const isMarked = rel === 'author' || itemprop === 'author' || (classes && AUTHOR_CLASS.test(classes));
  return isMarked && element.name !== 'body' ? firstName(element) : undefined;
}

/** The declared author, else the one shown. A site that declares itself the author yields to a byline. */
export function readAuthor(sources: Sources, opening: Piece[], site: string | undefined): string | undefined {
  const isLabelled = /^written by$/i.test(sources.meta('twitter:label1') ?? '');
  const declared = [
    sources.linked('author'),
    sources.metas('citation_author', 'author', 'dc.creator', 'parsely-author', 'sailthru.author'),
    sources.metas('article:author'),
    isLabelled ? sources.metas('twitter:data1') : [],
  ]
    .map((list) => list.flatMap((text) => toName(text) ?? []))
    .filter((list) => list.length > 0);
  const siteKey = letters(site ?? '');
  const people = declared.find(([name = '']) => !siteKey || !letters(name).includes(siteKey));
  const shown = people ?? namesInOpening(opening);
  const names = shown.length > 0 ? shown : declared[0];
  return names ? [...new Set(names)].join(', ') : sources.firstShown(markedName);
}
