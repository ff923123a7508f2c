import { isWebUrl, tryParseUrl } from '../../core/index.js';
import {
  childElements,
  closest,
  type ElementNode,
  find,
  isHeading,
  named,
  readableText,
  walk,
} from '../../dom/index.js';
import type { Tree } from '../../select/index.js';
import { isConcealed, type Line, type Locale, lineOf, localeOf, namesOf, pricesIn } from '../price/index.js';
import { likeness } from './values.js';

/** The length of text over which nearness falls to a half. */
const HALF_DISTANCE = 1500;
const CHROME_NAME =
  /(?<![a-z])(?:mini-?(?:cart|basket|bag)|cart-(?:drawer|preview|dropdown|summary|notification)|(?:mega|main)-?(?:menu|nav)|site-(?:header|footer)|breadcrumbs?|announcement|cookie|facets?(?![a-z])|refinements?|filters(?![a-z]))/;
const OTHERS_NAME =
  /related|recommend|similar|up-?sell|cross-?sell|also-(?:like|bought|viewed)|recently|bought-together|(?<![a-z])(?:accessories|sponsored|carousel|comparison|suggest\w*|complementary|add-?ons?|warranty)(?![a-z])/;

/** Whether an element stands in a block that is named for other products, such as a comparison. */
export const isAmongOthers = (element: ElementNode): boolean =>
  Boolean(closest(element, (box) => OTHERS_NAME.test(namesOf(box)), 6));

/** A page as a visitor meets it: where its product's name is, and how far anything else is from that. */
export class View {
  readonly locale: Locale;
  readonly line: Line;
  readonly body: ElementNode;
  /** The page's own addresses: where it was fetched, and what it calls itself. */
  readonly addresses: URL[];
  /** The element that names the product. */
  readonly heading: ElementNode | undefined;
  readonly titles: string[];
  /** The elements that may be about the page's own product, in order. */
  readonly own: ElementNode[] = [];
  /** How much text comes before each of them. */
  readonly #places = new Map<ElementNode, number>();
  /** The places of the tiles that offer other products. */
  readonly #offers: number[] = [];
  readonly #aroundHeading = new Set<ElementNode>();

  constructor(
    readonly tree: Tree,
    sharedTitle: string | undefined,
  ) {
    const { survey, url } = tree;
    const canonical = survey.relations.find(({ attributes }) => attributes.rel === 'canonical')?.attributes.href;
    this.locale = localeOf(tree);
    this.body = survey.body ?? tree.root;
    this.addresses = [url, canonical && (tree.resolve(canonical) ?? canonical)]
      .flatMap((one) => tryParseUrl(one ?? '') ?? [])
      .filter(isWebUrl);
    this.titles = [sharedTitle, survey.title && readableText(survey.title)].flatMap((title) => title || []);
    this.heading = this.#findHeading();
    closest(this.heading ?? null, (box) => !this.#aroundHeading.add(box));
    this.#place(this.body, 0);
    this.line = lineOf(this.body, (element) => !this.#places.has(element) || this.isHidden(element));
  }

  get name(): string | undefined {
    return this.heading && readableText(this.heading);
  }

  get isHeadingSure(): boolean {
    return this.heading?.name === 'h1' || this.titles.some((title) => likeness(this.name ?? '', title) > 0.7);
  }

  /** How much a name is like the one that the page goes by. */
  likeness(name: string): number {
    return Math.max(0, ...[this.name ?? '', ...this.titles].map((title) => likeness(name, title)));
  }

  isHere(address: string | undefined): boolean {
    const path = (url: URL): string => url.pathname.replace(/\/$/, '');
    const url = address ? tryParseUrl(this.tree.resolve(address) ?? address) : undefined;
    return (
      !!url &&
      this.addresses.some(
        (own) => path(own) === path(url) && (!/\.php$|^$/.test(path(own)) || own.search === url.search),
      )
    );
  }

  isHidden(element: ElementNode): boolean {
    return isConcealed(element) && !this.#aroundHeading.has(element);
  }

  /** From 1 beside the heading, down towards 0. What comes before the heading is further off than what follows it. */
  nearness(element: ElementNode): number {
    const distance = this.placeOf(element) - (this.heading ? this.placeOf(this.heading) : 0);
    return 1 / (1 + (distance < 0 ? -4 * distance : distance) / HALF_DISTANCE);
  }

  /** How many other products are offered between the heading and an element, or soon after the heading. */
  offersBefore(element: ElementNode | undefined): number {
    const start = this.heading ? this.placeOf(this.heading) : 0;
    const end = Math.min(element ? this.placeOf(element) : Infinity, start + 2 * HALF_DISTANCE);
    return this.#offers.filter((place) => place >= start && place <= end).length;
  }

  placeOf(element: ElementNode): number {
    return this.#places.get(element) ?? Infinity;
  }

  #findHeading(): ElementNode | undefined {
    let best: { element?: ElementNode; score: number } = { score: 0.75 };
    walk(this.body, (element) => {
      const isCalledName = /(?:product|item|goods|prod|pdp)\S*(?:name|title)|(?<![\w-])name(?![\w-])/.test(
        namesOf(element),
      );
      if (/^(nav|svg|script|style|select)$/.test(element.name)) return false;
      const isMarked = isHeading(element) || isCalledName;
      // An old shop sets the name in any element, which only the page's title tells from the others.
      if (!isMarked && (element.children.length > 1 || element.children[0]?.kind !== 'text')) return true;
      const text = readableText(element);
      if (text.length < (isMarked ? 2 : 12) || text.length > 300) return true;
      const link = closest(element, named('a'), 3) ?? find(element, named('a'));
      const isLink = link && readableText(link).length >= text.length && !this.isHere(link.attributes.href);
      const score =
        2 * Math.max(0, ...this.titles.map((title) => likeness(text, title))) +
        (element.name === 'h1' ? 0.9 : 0) +
        (isCalledName ? 0.2 : 0) -
        (isMarked ? 0 : 0.8) -
        (isLink ? 0.8 : 0) -
        (closest(element, isConcealed) ? 0.4 : 0);
      if (score > best.score) best = { element, score };
      return true;
    });
    return best.element;
  }

  /** Whether an element is a tile that leads to another product: a short text with a picture and a link. */
  #isTile(element: ElementNode): boolean {
    const leadsAway = ({ name, attributes: { href = '' } }: ElementNode): boolean =>
      name === 'a' && !/^(#|javascript:|$)|\.(jpe?g|png|webp|gif)/i.test(href) && !this.isHere(href);
    const links = new Map<string | undefined, { hasImage: boolean; words: number }>();
    let [size, length] = [0, 0];
    const note = (inner: ElementNode): boolean => {
      if (++size > 150) return false;
      for (const child of inner.children) if (child.kind === 'text') length += child.text.trim().length;
      if (!leadsAway(inner)) return inner.name !== 'script' && inner.name !== 'svg';
      const link = links.get(inner.attributes.href) ?? { hasImage: false, words: 0 };
      links.set(inner.attributes.href, {
        hasImage: link.hasImage || !!find(inner, named('img')),
        words: link.words + readableText(inner).length,
      });
      return true;
    };
    note(element);
    walk(element, note);
    if (size > 150 || length >= 700) return false;
    const heading = find(element, isHeading);
    const isHeadedByLink = heading && find(heading, leadsAway) && find(element, named('img'));
    return Boolean(isHeadedByLink) || [...links.values()].some(({ hasImage, words }) => hasImage && words > 8);
  }

  #isForeign(element: ElementNode, hasTwin: boolean, place: number): boolean {
    if (this.#aroundHeading.has(element)) return false;
    const names = namesOf(element);
    if (
      /^(nav|footer|script|style|svg|noscript)$/.test(element.name) ||
      CHROME_NAME.test(names) ||
      OTHERS_NAME.test(names)
    )
      return true;
    if (!hasTwin || !this.#isTile(element)) return false;
    if (pricesIn(element, this.locale).price) this.#offers.push(place);
    return true;
  }

  #place(element: ElementNode, start: number): number {
    this.own.push(element);
    this.#places.set(element, start);
    const kindOf = ({ name, attributes }: ElementNode): string => `${name} ${attributes.class?.trim().split(' ', 1)}`;
    const kinds = new Map<string, number>();
    for (const kind of childElements(element).map(kindOf)) kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
    let place = start;
    for (const child of element.children) {
      if (child.kind === 'text') place += child.text.replace(/\s+/g, ' ').trim().length;
      if (child.kind !== 'element' || this.#isForeign(child, (kinds.get(kindOf(child)) ?? 0) > 1, place)) continue;
      const end = this.#place(child, place);
      if (!this.isHidden(child) && child.name !== 'select') place = end;
    }
    return place;
  }
}
