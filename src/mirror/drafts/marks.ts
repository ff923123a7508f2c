import { escapeHtml, percentDecode } from '../../core/index.js';
import { escapeUrl } from '../../markdown/index.js';

// A draft is Markdown whose links and anchors wait between noncharacters until the whole site is known.
const LINK = /\ufdd0([^\s\ufdd0-\ufdd3]*)\ufdd1/g;
const ANCHOR = /\ufdd2([^\s\ufdd0-\ufdd3]*)\ufdd3/g;
const GONE = '\ufdd6';
// An anchor before code stands on a line of its own, perhaps the first of a list item or note.
const EMPTIED_ITEM = /^([ >]*(?:(?:[-*+]|\d+[.)]|\[\^[^\]\s]+\]:) +(?:> )*)+)\ufdd6+\n(?:[ >]*\n)?([ >]*)/gm;
const EMPTIED_LINE = /^[ >]*\ufdd6+(?:\n(?:[ >]*\n)?|$(?!\n))/gm;

export const markLink = (url: string): string => `\ufdd0${escapeUrl(url)}\ufdd1`;

export const markAnchor = (id: string): string => `\ufdd2${encodeURIComponent(id.replace(/\p{Cs}/gu, ''))}\ufdd3`;

const urlIn = (written: string): string => written.replaceAll('\\&', '&');

export const markedLinks = (draft: string): string[] =>
  Array.from(draft.matchAll(LINK), ([, written = '']) => urlIn(written));

export const markedAnchors = (draft: string): string[] =>
  Array.from(draft.matchAll(ANCHOR), ([, id = '']) => percentDecode(id));

/** Takes out the anchors that `isKept` turns down, and the lines that held nothing else. */
export function filterAnchors(draft: string, isKept: (id: string) => boolean): string {
  const marked = draft.replace(ANCHOR, (mark, id) => (isKept(percentDecode(id)) ? mark : GONE));
  if (marked === draft) return draft;
  const closed = /\ufdd6$/m.test(marked)
    ? marked
        .replace(EMPTIED_ITEM, (_all, item: string, indent: string) => item + indent.slice(item.length))
        .replace(EMPTIED_LINE, '')
    : marked;
  return closed
    .replace(/^(#{1,6} )\ufdd6+\*\*([^*\n]+)\*\*$/gm, '$1$2')
    .replaceAll(GONE, '')
    .trimEnd();
}

/** Turns a draft into Markdown. `address` gives what to write for a link, or nothing to leave it absolute. */
export function fillMarks(
  draft: string,
  address: (url: string) => string | undefined = () => undefined,
  anchors: ReadonlySet<string> = new Set(),
): string {
  const waiting = new Set(anchors);
  return filterAnchors(draft, (id) => waiting.delete(id))
    .replace(ANCHOR, (_mark, id) => `<a id="${escapeHtml(percentDecode(id)).replace(/[|\n\r]/g, toEntity)}"></a>`)
    .replace(LINK, (_mark, written) => address(urlIn(written)) ?? written);
}

const toEntity = (character: string): string => `&#${character.charCodeAt(0)};`;
