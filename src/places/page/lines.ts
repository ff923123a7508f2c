import { BLOCK_TAGS, type ElementNode, find, isHeading, nameSet } from '../../dom/index.js';

/** A line of text as a visitor sees it. A tab stands where one element meets the next. */
export interface Line {
  text: string;
  /** The nearest block around the text. */
  block: ElementNode;
  /** The element that holds its first word. */
  holder: ElementNode;
  /** 1 to 6 in a heading, else 0. */
  level: number;
  /** Its links, and other elements that can be dialled. */
  links: ElementNode[];
}

const UNSEEN = nameSet('head script style template svg select textarea iframe del s strike sup');

/** Whether an icon says "fax" in place of the word. */
const isFaxIcon = ({ attributes, children, name }: ElementNode): boolean =>
  (children.length === 0 || name === 'svg') &&
  /\bfax\b/i.test(`${attributes.class} ${attributes.alt} ${attributes['aria-label']} ${attributes.title}`);

const isMarked = ({ attributes }: ElementNode): boolean =>
  (attributes.itemprop ?? attributes.property) !== undefined ||
  /\b(vcard|h-card|adr|tel)\b/.test(attributes.class ?? '');

/** Markup for search engines that no visitor sees. Other hidden text is kept, since a tab or a button shows it. */
function isHiddenMarkup(element: ElementNode): boolean {
  const { hidden, style = '', class: names = '' } = element.attributes;
  const isHidden =
    hidden !== undefined ||
    /display:\s*none/.test(style) ||
    /(^| )(hidden|d-none|sr-only|visually-?hidden)$/.test(names);
  return isHidden && (isMarked(element) || find(element, isMarked) !== undefined);
}

/** What an element dials, by its link or by an attribute that a script reads. */
export function dialTarget({ attributes }: ElementNode): string | undefined {
  for (const key in attributes)
    if (/^data-(\w+-)?(tel|(tele)?phone|telefon|call|rufnummer)(-?number)?$/.test(key)) return attributes[key];
  return /^(?:tel|callto):\/*(.*)/i.exec(attributes.href ?? '')?.[1];
}

export function readLines(tree: ElementNode): Line[] {
  const lines: Line[] = [];
  let line: Line | undefined;
  let links: ElementNode[] = [];
  let hasJustClosed = false;

  function endLine(): void {
    if (line) {
      const text = line.text
        .replace(/[ \t]+/g, (gap) => (gap.includes('\t') ? '\t' : ' '))
        .replace(/\t(?=[,.:)])/g, '');
      lines.push({ ...line, text: text.trim(), links });
      links = [];
    }
    line = undefined;
  }

  function write(raw: string, place: Omit<Line, 'text' | 'links'>): void {
    const text = raw.replace(/[\u00ad\u200b-\u200f\u202a-\u202e\u2060]/g, '').replace(/\s+/g, ' ');
    if (text.trim()) {
      line ??= { text: '', links: [], ...place };
      hasJustClosed = false;
    }
    if (line) line.text += text;
  }

  function visit(element: ElementNode, outerBlock: ElementNode, outerLevel: number): void {
    const { name, attributes } = element;
    const isBlock = BLOCK_TAGS.has(name) || name === 'br';
    const block = BLOCK_TAGS.has(name) ? element : outerBlock;
    const level = isHeading(element) ? Number(name[1]) : outerLevel;
    const place = { block, holder: element, level };
    if (isFaxIcon(element)) write(' Fax: ', place);
    if (UNSEEN.has(name) || isHiddenMarkup(element) || (element.children.length === 0 && /^(i|img|span)$/.test(name)))
      return;
    // A heading is one line, however it is broken.
    const breaks = isBlock && !outerLevel;
    if (breaks) endLine();
    else if (line && (hasJustClosed || isBlock)) line.text += '\t';
    if (attributes.href ?? dialTarget(element)) links.push(element);
    for (const child of element.children) {
      if (child.kind === 'text') write(child.text, place);
      else if (child.kind === 'element') visit(child, block, level);
    }
    if (breaks) endLine();
    hasJustClosed = true;
  }

  visit(tree, tree, 0);
  endLine();
  return lines;
}
