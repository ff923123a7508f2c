import { tryParseUrl, withoutFragment } from '../core/index.js';
import { closest, type ElementNode, named, walk } from '../dom/index.js';
import { type Page, treeOf } from '../select/index.js';

const NUMBER = /^[\s[(|]*(?:page )?(\d{1,5})[\s\])|]*$/i;
const PAGER_NAME = /pag(?:er|es|ing|inat|e-?(?:num|nav|link|list))/i;
const CURRENT_NAME = /(?:^|[\s_-])(?:current|active|selected)(?:$|[\s_-])/i;
/** Other things that are chosen by number. */
const OTHER_CHOICE = /[?&](?:size|qty|quantity|rating|stars?|day|month)=(\d+)(?:$|&)/i;

interface Entry {
  number: number;
  /** Undefined for the page that is open. */
  url?: string;
}

function entriesIn(pager: ElementNode, page: Page): Entry[] {
  const entries: Entry[] = [];
  let size = 0;
  const note = (element: ElementNode): boolean => {
    for (const child of element.children) {
      const number = child.kind === 'text' ? NUMBER.exec(child.text)?.[1] : undefined;
      if (!number) continue;
      const href = closest(element, named('a'), 2)?.attributes.href ?? '#';
      const url = href.startsWith('#') ? undefined : page.resolve(href);
      const isMarked = closest(
        element,
        (box) =>
          box !== pager &&
          (/page|true/.test(box.attributes['aria-current'] ?? '') || CURRENT_NAME.test(box.attributes.class ?? '')),
        2,
      );
      const isOpen = isMarked || !url || withoutFragment(url) === withoutFragment(page.url);
      entries.push({ number: Number(number), url: isOpen ? undefined : url });
    }
    return ++size < 400;
  };
  note(pager);
  walk(pager, note);
  return entries.sort((a, b) => a.number - b.number);
}

/** The next page by a row of bare numbers, in which the open page is marked, or is the one that is no link. */
export function nextByNumber(page: Page): string | undefined {
  const tried = new Set<ElementNode>();
  const pagers: ElementNode[] = [];
  walk(treeOf(page).root, (element) => {
    const isNumbered = element.children.some((child) => child.kind === 'text' && NUMBER.test(child.text));
    const parent = isNumbered ? closest(element, named('a'), 2)?.parent : undefined;
    for (const box of [parent, parent?.parent]) if (box && tried.size < tried.add(box).size) pagers.push(box);
    return true;
  });
  const isNamed = (pager: ElementNode): boolean =>
    closest(
      pager,
      ({ attributes }) => PAGER_NAME.test(`${attributes.class} ${attributes.id} ${attributes['aria-label']}`),
      2,
    ) !== undefined;
  const stem = (url: string): string | undefined =>
    tryParseUrl(url)?.pathname.replace(/(?:[-_/](?:page|p|seite)?[-_/]?\d+|\/index)?(?:\.\w+)?\/?$/, '');

  for (const pager of pagers) {
    const entries = entriesIn(pager, page);
    const open = entries.filter(({ url }) => !url);
    const url =
      open.length === 1 ? entries.find(({ number }) => number === (open[0]?.number ?? 0) + 1)?.url : undefined;
    if (!url || OTHER_CHOICE.exec(url)?.[1] === String((open[0]?.number ?? 0) + 1)) continue;
    if (isNamed(pager) || (entries[0]?.number === 1 && stem(url) === stem(page.url))) return url;
  }
  return undefined;
}
