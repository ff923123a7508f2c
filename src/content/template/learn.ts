import { Census, countPages, MIN_PAGES, meansByPlace, sum } from './census.js';
import { findChrome } from './chrome.js';
import {
  contains,
  has,
  type PlacedBlock,
  type PlacedBox,
  type PlacedPage,
  placePage,
  totalling,
} from './placed-page.js';
import type { Sketch } from './sketch.js';
import { Template } from './template.js';

/** The share of a page's own text that the place of the content holds, on average. */
const NEARLY_ALL = 0.9;
/** Text at no more places than this is simply laid out. */
const FEW_PLACES = 10;

/** For each page, the narrowest box whose place holds the title and nearly all of the own text of such pages. */
function findRegions(pages: PlacedPage[], census: Census): Map<PlacedPage, PlacedBox | undefined> {
  const means = meansByPlace(pages, (page) => {
    const weight = totalling(page, (block) => census.weigh(block));
    const total = weight({ first: 0, end: page.blocks.length });
    const title = page.blocks[page.title];
    // A heading that is the same on every page is the site's name.
    const hasTitle = title !== undefined && !census.isRepeated(title);
    return (boxes) => ({
      count: boxes.length,
      share: total > 0 ? sum(boxes, weight) / total : 0,
      titled: +(!hasTitle || boxes.some((box) => contains(box, page.title))),
    });
  });
  function isRegion({ place }: PlacedBox): boolean {
    const { count = 0, share = 0, titled = 0 } = means.get(place) ?? {};
    return count < 1.2 && share >= NEARLY_ALL && titled >= 0.7;
  }
  return new Map(pages.map((page) => [page, page.boxes.findLast(isRegion)]));
}

/** The regions whose every varying word may be taken for content. A large shop's holds too much else for that. */
function findContent(census: Census, regions: Map<PlacedPage, PlacedBox | undefined>): number[] {
  const plain = [...regions].flatMap(([page, region]) => {
    if (!region) return [];
    const varying = page.blocks.slice(region.first, region.end).filter((block) => !census.isRepeated(block));
    const wordsIn = (blocks: PlacedBlock[]): number => blocks.reduce((total, { words }) => total + words, 0);
    const isMostlyKept = wordsIn(varying.filter((block) => has(block, 'kept'))) >= wordsIn(varying) * NEARLY_ALL;
    return isMostlyKept || new Set(varying.map(({ box }) => box.place)).size <= FEW_PLACES ? region.place : [];
  });
  // A place that is only the outer frame of most pages says nothing about the few that have no narrower one.
  const asRegion = countPages(plain, (place) => [place]);
  return plain.filter((place) => asRegion(place) >= Math.max(MIN_PAGES, census.atPlace(place) * 0.6));
}

/** Finds what a site's pages have in common. The order of the sketches makes no difference. */
export function learnTemplate(sketches: Sketch[]): Template {
  // Copies of one page would make all of its text look like the site's.
  const byText = new Map(sketches.map((sketch) => [sketch.blocks.join(';') + sketch.boxes.join(';'), sketch]));
  const distinct = [...byText.keys()]
    .sort()
    .flatMap((key) => byText.get(key) ?? [])
    .filter(({ blocks }) => blocks.length > 0);
  const namesOf = ({ boxes }: Sketch): number[] => boxes.flatMap(([, , ...names]) => names);
  const withName = countPages(distinct, namesOf);
  const often = Math.max(MIN_PAGES, distinct.length / 25);
  const names = new Set(distinct.flatMap(namesOf).filter((name) => withName(name) >= often));
  const pages = distinct.map((sketch) => placePage(sketch, names));
  const census = new Census(pages);
  const regions = findRegions(pages, census);

  const repeated = pages.flatMap(({ blocks }) =>
    blocks.filter((block) => (block.linked < block.words || has(block, 'heading')) && census.isRepeated(block)),
  );
  return new Template({
    names,
    content: new Set(findContent(census, regions)),
    chrome: new Set(findChrome(census, regions)),
    repeated: new Set(repeated.map(({ key }) => key)),
  });
}
