import { squash } from '../../core/index.js';
import { keyOf } from '../values/words.js';
import { NEARBY_LABEL, PLAIN_HEADING } from '../vocabulary.js';
import type { Line } from './lines.js';
import type { Shown } from './shown.js';
import { metaContent, type StorePage } from './store-page.js';
import { isLinkLine } from './zones.js';

const GREETING =
  /^(?:(?:herzlich )?willkommen (?:bei|im|in der)|welcome to(?: the| your)?|bienvenue (?:chez|à|au)|visit|about|contact) (?!(?:us|our|the) )/iu;
const MAX_NAME_LENGTH = 70;

function asName(text = ''): string | undefined {
  const name = squash(text)
    .replace(GREETING, '')
    .replace(/^[\s,:|–-]+|[\s,:!|·–—-]+$/g, '');
  const isSentence = /[a-z]{4}[.?]( |$)|@/.test(name) || name.split(' ').length > 10;
  return /\p{L}{2}/u.test(name) &&
    name.length <= MAX_NAME_LENGTH &&
    !isSentence &&
    !PLAIN_HEADING.test(name) &&
    !NEARBY_LABEL.test(name)
    ? name
    : undefined;
}

const linesAbove = ({ lines }: StorePage, shown: Shown, from: number): Line[] =>
  lines.slice(from, shown.first).reverse();

/** What a list calls the store at an address. */
export function cardName(page: StorePage, shown: Shown): string | undefined {
  // The content's heading does not name an address in the footer.
  const above = linesAbove(page, shown, Math.max(shown.card[0], shown.first - 6)).filter(
    (_, back) => shown.zone !== 'frame' || page.zones.ofLine(shown.first - 1 - back) === 'frame',
  );
  const texts = [
    ...above.filter(({ level }) => level > 0),
    { text: shown.lead },
    ...above.filter(isLinkLine),
    ...above,
  ];
  return texts.map(({ text }) => asName(text)).find(Boolean);
}

/** What a site with one shop calls it. Its heading is more often a slogan. */
export function siteName(page: StorePage, shown: Shown): string | undefined {
  const titles = page.title.split(/ [|–—·:-] |: /);
  const card = cardName(page, shown);
  const names = [metaContent(page.survey, 'og:site_name'), card, ...titles, page.heading?.text].map(asName);
  const keyed = (name = ''): string => keyOf(name.replace(/ and /i, ' '));
  const branded = names.filter((name) => name && page.brands.some((brand) => keyed(name).includes(brand)));
  const inFrame = titles.map(asName).find((name) => name && keyed(card).includes(keyed(name)));
  return branded[0] ?? inFrame ?? titles.map(asName).find((name) => name && !/^(home|start)/i.test(name)) ?? card;
}

/** What a page calls its own store: best, the brand together with the branch. */
export function pageName(page: StorePage, shown: Shown | undefined): string | undefined {
  const above = shown
    ? linesAbove(page, shown, Math.max(0, shown.first - 12)).filter((line) => page.mainLines.includes(line))
    : [];
  const headings = [page.heading, ...above.filter(({ level }) => level > 1)].map((line) => line?.text);
  const titles = [metaContent(page.survey, 'og:title'), page.title].flatMap(
    (title) => title?.split(/ [|–—·:-] |: /) ?? [],
  );
  const beside = [shown?.lead, ...above.slice(0, 3).map(({ text }) => text)];
  const names = [...headings, ...beside, ...titles].map(asName);
  const hasBrand = (name: string | undefined, beyond: number): boolean => {
    const key = keyOf(name?.replace(/ and /i, ' '));
    return (
      page.brands.some((brand) => key.includes(brand)) &&
      page.brands.every((brand) => key.length >= brand.length + beyond || !brand.includes(key))
    );
  };
  const isSearchBait = (name = ''): boolean => / (in|near|à) \p{Lu}/u.test(name);
  const [heading] = names;
  return (
    names.find((name) => hasBrand(name, 2) && !isSearchBait(name)) ??
    (isSearchBait(heading) && !hasBrand(heading, 2) ? undefined : heading) ??
    (shown && cardName(page, shown)) ??
    names.find((name) => hasBrand(name, 0)) ??
    names.find(Boolean)
  );
}
