import {
  childElements,
  type ElementNode,
  find,
  findOutermost,
  isHeading,
  named,
  removeAll,
  textContent,
} from '../../dom/index.js';
import { CALLOUT, isBlock } from '../../markdown/index.js';
import type { Sizes } from './sizes.js';

const words = (list: string): RegExp => new RegExp(`(?:^|[\\s_-])(?:${list})(?:[\\s_-]|$)`, 'i');

// Names of things that lead elsewhere. They are chrome when they are mostly links.
const NAVIGATION = words(
  '\\w*nav(?:bar|igation|links|menu)?|\\w*menu|sidebar|\\w*crumbs?|pagination|pager|prev(?:ious)?-?next|related-pages|toolbar|path|(?:top|bottom)lang|quickview',
);
// Names of small things about the page. They are chrome when they are short.
const REMARK = words(
  'footer|feedback|edit-?(?:link|page|this-page|meta|url)|page-?(?:actions|meta|header)|last-?(?:updated|modified)|rating|skip-?(?:link|to)\\w*|cookies?|consent|share|logo|tagline',
);
const REMARK_TEXT =
  /^(?:(?:was|is) this (?:page |article |doc |section )?(?:helpful|useful)\??|edit (?:this page|on \w+).{0,12}|(?:copy|view) (?:page|as markdown).{0,15}|on this page|(?:back|return) to (?:the )?top|ask ai|report an? (?:issue|problem))$/i;
const MAX_REMARK_LENGTH = 400;

// The id of a paragraph or link names its subject, such as a function called `set_cookies`.
const namesOf = ({ name, attributes }: ElementNode): string =>
  `${attributes.class ?? ''} ${name === 'p' || name === 'a' ? '' : (attributes.id ?? '')}`.replace(
    /([a-z])([A-Z])/g,
    '$1-$2',
  );

/** Sections take their ids from their headings, so one about menus is not a menu. */
const isSection = (element: ElementNode): boolean =>
  element.name === 'section' ||
  element.name === CALLOUT ||
  /(?:^|\s)(?:sect|refsect|chapter)/.test(element.attributes.class ?? '');

function isChrome(element: ElementNode, sizes: Sizes): boolean {
  const { name, attributes } = element;
  const length = sizes.text(element);
  if (/^(search|dialog|alertdialog)$/.test(attributes.role ?? '')) return true;
  if (name === 'nav' || attributes.role === 'navigation')
    return sizes.linkShare(element) > 0.3 || length < MAX_REMARK_LENGTH;
  if (!isBlock(element) && !(name === 'a' && element.parent?.name === 'div')) return false;
  if (
    length < 40 &&
    name !== 'pre' &&
    !/^(li|td|th|dt|dd)$/.test(name) &&
    REMARK_TEXT.test(textContent(element).trim())
  )
    return true;
  if (!/^(div|aside|header|footer|ul|ol|table|p|a|address|form|details)$/.test(name) || isSection(element))
    return false;
  const isQuoted = element.parent?.name === 'blockquote' || element.parent?.name === 'figure';
  const names = namesOf(element);
  if ((name === 'footer' && !isQuoted) || attributes.role === 'contentinfo' || REMARK.test(names))
    return length < MAX_REMARK_LENGTH;
  const isShortBar = name === 'div' && length < 60 && sizes.linkShare(element) > 0.1;
  return length > 0 && (name === 'aside' || NAVIGATION.test(names)) && (sizes.linkShare(element) > 0.5 || isShortBar);
}

/** Removes the site's own furniture from a content element: trails, pagers, edit links, feedback forms. */
export function removeChrome(content: ElementNode, sizes: Sizes): void {
  const holdsContent = (element: ElementNode): boolean =>
    sizes.prose(element) > sizes.prose(content) * 0.6 ||
    find(element, (inner) => inner.name === 'pre' || inner.name === 'h1') !== undefined;
  removeAll(findOutermost(content, (element) => isChrome(element, sizes) && !holdsContent(element)));
}

const isBox = ({ name }: ElementNode): boolean =>
  /^(body|div|main|article|header|details|center|table|tbody|tr|td|form)$/.test(name);

/** Removes the boxes of bare links above a page's first heading. */
export function removeMasthead(body: ElementNode, sizes: Sizes): void {
  const blocks = childElements(body);
  const first = blocks.findIndex((block) => isHeading(block) || find(block, isHeading));
  removeAll(blocks.slice(0, Math.max(first, 0)).filter((box) => isBox(box) && sizes.linkShare(box) > 0.9));
}

/**
 * For pages that do not mark their content: follows the boxes that hold nearly all of the prose,
 * and removes the boxes beside them that are mostly links. A title in one of those is kept.
 */
export function removeSideBoxes(content: ElementNode, sizes: Sizes): void {
  const boxes = childElements(content).filter(isBox);
  const core = boxes.find((box) => sizes.prose(box) > sizes.prose(content) * 0.75);
  if (!core || isSection(core)) return;
  for (const box of boxes.filter((one) => one !== core && sizes.text(one) > 0 && sizes.linkShare(one) > 0.5)) {
    const title = find(core, named('h1')) ? undefined : find(box, named('h1'));
    box.children = title ? [title] : [];
  }
  // Below the title, a box of links is the page's own: its contents, or where to read on.
  if (!childElements(core).some(isHeading)) removeSideBoxes(core, sizes);
}
