import type { Resolve } from '../../content/index.js';
import { splitFragment } from '../../crawl/index.js';
import { type ElementNode, find, readableText } from '../../dom/index.js';

/** Where a page leads, as its navigation shows it. URLs have no fragment. */
export interface Outline {
  /** The links of its largest menu, in order. */
  menu?: string[];
  /** Its other links. */
  links?: string[];
  next?: string;
  /** For a link in a nested list, the link that it stands under. */
  parents?: [url: string, parent: string][];
  /** For a link in the menu, the caption above it. */
  sections?: [url: string, caption: string][];
}

interface Place {
  parent?: string;
  /** The links of the menu that this is in, each with its caption. */
  menu?: Map<string, string | undefined>;
  caption?: string;
}

const MENU_NAME = /(?:^|[\s_-])(?:side-?bar|side-?nav|toc|toctree|menu|nav|navigation)(?:$|[\s_-])|sphinxsidebar/i;
const MENU_TAGS = new Set(['div', 'ul', 'ol', 'aside', 'section']);
const MAX_CAPTION = 60;

const isMenu = ({ name, attributes }: ElementNode): boolean =>
  name === 'nav' ||
  attributes.role === 'navigation' ||
  (MENU_TAGS.has(name) && MENU_NAME.test(`${attributes.id ?? ''} ${attributes.class ?? ''}`));

const isList = ({ name }: ElementNode): boolean => name === 'ul' || name === 'ol' || name === 'dl' || name === 'dd';

/** A link that only opens a submenu is that submenu's caption. A bare `#` alone may also be the page's own entry. */
const isLink = ({ name, attributes }: ElementNode): boolean =>
  name === 'a' &&
  !(
    (attributes.href ?? '#') === '#' &&
    (attributes.role === 'button' ||
      Object.keys(attributes).some((key) => /toggle$|^aria-(expanded|haspopup)/.test(key)))
  );

/** "Previous" and "Next" may stand in a menu, and say nothing of what comes under what. */
const isPager = ({ attributes: { rel = '', title = '', accesskey = '' } }: ElementNode): boolean =>
  /\b(?:next|prev(?:ious)?)\b/i.test(rel) ||
  /^(?:next|previous) (?:chapter|page|topic)$/i.test(title) ||
  /^[np]$/i.test(accesskey);

function captionOf(element: ElementNode): string | undefined {
  const isLabel =
    /^(a|p|h[2-6]|span|label|summary|strong|div|button)$/.test(element.name) && element.children.length < 5;
  const text = isLabel && !isLink(element) && !find(element, isLink) ? readableText(element) : '';
  return /\p{L}/u.test(text) && text.length <= MAX_CAPTION ? text : undefined;
}

/** Captions count when they divide a menu into groups. Labels such as "Next topic" and the menu's own name do not. */
function sectionsOf(menu: Map<string, string | undefined>, url: string): [string, string][] {
  const sections = [...menu].filter((entry): entry is [string, string] => entry[1] !== undefined);
  const others = sections.filter(([link]) => link !== url);
  const captions = new Set(others.map(([, caption]) => caption));
  return captions.size > 1 && others.length > captions.size && sections.length * 2 > menu.size ? sections : [];
}

/** Reads how a page orders and nests its links to its own host. */
export function readOutline(tree: ElementNode, url: string, resolve: Resolve): Outline {
  const host = `//${new URL(url).host}/`;
  const links = new Set<string>();
  const parents = new Map<string, string>();
  let largest = new Map<string, string | undefined>();
  let next: string | undefined;

  function note(element: ElementNode, place: Place): string | undefined {
    const { href, rel } = element.attributes;
    const [target] = splitFragment((href?.startsWith('#') && !/^#[/!]/.test(href) ? url : resolve(href)) ?? '');
    if (!target.includes(host)) return undefined;
    if (rel && /\bnext\b/.test(rel)) next ??= target;
    if (element.name === 'link') return undefined;
    links.add(target);
    if (isPager(element)) return target;
    if (place.parent && place.parent !== target && !parents.has(target)) parents.set(target, place.parent);
    if (place.menu && !place.menu.has(target)) place.menu.set(target, place.caption);
    if (place.menu && place.menu.size > largest.size) largest = place.menu;
    return target;
  }

  /** Returns the first link below an element. */
  function visit(element: ElementNode, outer: Place): string | undefined {
    if (isLink(element) || element.name === 'link') return note(element, outer);
    let place = !outer.menu && isMenu(element) ? { ...outer, menu: new Map() } : outer;
    let first: string | undefined;
    let head: string | undefined;
    for (const child of element.children) {
      if (child.kind !== 'element') continue;
      // Within an item, whatever follows its own link stands under that link.
      const isUnder = head && (element.name === 'li' || child.name === 'dd') && (isList(child) || find(child, isList));
      const found = visit(child, isUnder ? { ...place, parent: head } : place);
      first ??= found;
      // A term that links to itself is a definition, and what its text mentions is no part of it.
      if (child.name === 'dt') head = found === url ? undefined : found;
      else if (element.name !== 'dl') head ??= isList(child) ? undefined : found;
      const caption = place.menu && !found && !place.parent ? captionOf(child) : undefined;
      if (caption) place = { ...place, caption };
    }
    return first;
  }

  visit(tree, {});
  const menu = largest.size > 1 ? largest : new Map<string, undefined>();

  return {
    menu: [...menu.keys()],
    links: [...links].filter((link) => !menu.has(link)),
    next,
    parents: [...parents],
    sections: sectionsOf(menu, url),
  };
}
