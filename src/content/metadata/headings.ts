import { closest, type DomNode, type ElementNode, find, objectList, readableText } from '../../dom/index.js';
import { letters } from './declared-title.js';

/** A heading, and where it stands. */
export interface Heading {
  element: ElementNode;
  rank: number;
  /** Inside a menu, a side column or the page's footer. */
  isAside: boolean;
  /** How many characters of long text stand between it and the next heading of its rank or above. */
  prose: number;
}

const MIN_PROSE = 80;
const LOGO = /logo|(?:site|menu)[-_]?(?:title|name)/i;
/** What a heading may hold beside the headline. */
const KICKER =
  /kicker|eyebrow|(?:over|top|roof|tag|sub|pre)[-_]?(?:line|title|head)|dachzeile|category|date|label|badge|secondary/i;
const HEADLINE = /headline|title/i;
const MIN_HEADLINE = 12;

/** The headings of the first four ranks, in order. */
export function findHeadings(root: ElementNode): Heading[] {
  const found = objectList<Heading>();
  const open = objectList<Heading>();
  function visit(parent: ElementNode, isAside: boolean): void {
    const { children } = parent;
    for (let at = 0; at < children.length; at++) {
      const child = children[at] as DomNode;
      if (child.kind === 'text' && child.text.length > MIN_PROSE && !isAside) {
        const { length } = child.text.trim();
        if (length > MIN_PROSE)
          for (let depth = 0; depth < open.length; depth++) (open[depth] as Heading).prose += length;
      }
      if (child.kind !== 'element') continue;
      const { name } = child;
      const rank = name.length === 2 && name[0] === 'h' ? name.charCodeAt(1) - 48 : 0;
      if (rank < 1 || rank > 4) visit(child, isAside || name === 'nav' || name === 'aside' || name === 'footer');
      else {
        const heading = { element: child, rank, isAside, prose: 0 };
        found.push(heading);
        if (isAside) continue;
        while ((open.at(-1)?.rank ?? 0) >= rank) open.pop();
        open.push(heading);
      }
    }
  }
  visit(root, false);
  return found;
}

const leadsHome = ({ name, attributes: { href = '', rel } }: ElementNode): boolean =>
  name === 'a' && (rel === 'home' || /^(?:https?:\/\/[^/]+\/?|\/)(?:index\.\w+)?$/.test(href));

const isNamedLogo = ({ attributes }: ElementNode): boolean => LOGO.test(`${attributes.id} ${attributes.class}`);

/** Whether a heading shows the site's name: it leads to the home page, or is called the logo. */
export const isLogo = (element: ElementNode): boolean =>
  (closest(element, leadsHome, 2) ?? find(element, leadsHome)) !== undefined || isNamedLogo(element);

const textOf = (node: DomNode): string => readableText(node).replaceAll('\u00ad', '');

/** A heading's text, without a rubric, date or subtitle that is set in the same element. */
export function headlineOf(heading: ElementNode, isDeclared: (key: string) => boolean): string {
  const whole = textOf(heading);
  const nodes = heading.children.filter((node) => /[\p{L}\p{N}]/u.test(readableText(node)));
  const [only] = nodes;
  if (nodes.length < 2)
    return only?.kind === 'element' && textOf(only) === whole ? headlineOf(only, isDeclared) : whole;
  const parts = nodes.map((node) => ({
    text: textOf(node),
    names: node.kind === 'element' ? `${node.attributes.class ?? ''} ${node.attributes.itemprop ?? ''}` : '',
    isMinor: node.kind === 'element' && (node.name === 'small' || node.name === 'time'),
  }));
  const major = parts.filter(({ names, isMinor }) => !isMinor && !KICKER.test(names));
  const named = major.filter(({ names }) => HEADLINE.test(names));
  const headline =
    parts.find(({ text }) => text.length > whole.length / 3 && isDeclared(letters(text))) ??
    (major.length === 1 ? major[0] : named.length === 1 && !isDeclared(letters(whole)) ? named[0] : undefined);
  return headline && headline.text.length >= MIN_HEADLINE ? headline.text : whole;
}
