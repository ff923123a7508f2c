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

/** Fewer pages than this may agree by chance. */
const MIN_PAGES = 4;
/** The share of a page's own text that the place of the content holds, on average. */
const NEARLY_ALL = 0.9;

/** For each key, the number of pages that have it. */
function countPages<Page>(pages: Page[], keysOf: (page: Page) => number[]): (key: number) => number {
  const counts = new Map<number, number>();
  for (const page of pages) for (const key of new Set(keysOf(page))) counts.set(key, (counts.get(key) ?? 0) + 1);
  return (key) => counts.get(key) ?? 0;
}

/** How often the site's pages have each place and each text. */
class Census {
  readonly atPlace: (place: number) => number;
  readonly withKey: (key: number) => number;
  readonly withText: (text: number) => number;

  constructor(pages: PlacedPage[]) {
    this.atPlace = countPages(pages, ({ boxes }) => boxes.map(({ place }) => place));
    this.withKey = countPages(pages, ({ blocks }) => blocks.map(({ key }) => key));
    this.withText = countPages(pages, ({ blocks }) => blocks.map(({ text }) => text));
  }

  /** Whether most pages that have a block's place have its very text there. */
  isRepeated({ key, box }: PlacedBlock): boolean {
    return this.withKey(key) >= Math.max(MIN_PAGES, this.atPlace(box.place) / 2);
  }

  /** How much a block counts as the page's own text. */
  weigh(block: PlacedBlock): number {
    if (this.isRepeated(block)) return 0;
    const words = block.words - block.linked * 0.8;
    return (words * (has(block, 'kept') ? 1 : 0.1)) / this.withKey(block.key);
  }
}

/** Means, over the pages that have a place, of facts about the boxes there. */
function meansByPlace<Fact extends string>(
  pages: PlacedPage[],
  reader: (page: PlacedPage) => (boxes: PlacedBox[]) => Record<Fact, number>,
): Map<number, Record<Fact, number>> {
  const lists = new Map<number, Record<Fact, number>[]>();
  for (const page of pages) {
    const [read, byPlace] = [reader(page), new Map<number, PlacedBox[]>()];
    for (const box of page.boxes) if (!byPlace.get(box.place)?.push(box)) byPlace.set(box.place, [box]);
    for (const [place, boxes] of byPlace) if (!lists.get(place)?.push(read(boxes))) lists.set(place, [read(boxes)]);
  }
  const means = new Map<number, Record<Fact, number>>();
  for (const [place, list] of lists) {
    if (list.length < MIN_PAGES) continue;
    const mean = (fact: string): number => list.reduce((sum, facts) => sum + facts[fact as Fact], 0) / list.length;
    means.set(
      place,
      Object.fromEntries(Object.keys(list[0] ?? {}).map((fact) => [fact, mean(fact)])) as Record<Fact, number>,
    );
  }
  return means;
}

const sum = (boxes: PlacedBox[], amount: (box: PlacedBox) => number): number =>
  boxes.reduce((total, box) => total + amount(box), 0);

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

/** The places that hold the site's furniture, whatever a single page would make of them. */
function findChrome(pages: PlacedPage[], census: Census, regions: Map<PlacedPage, PlacedBox | undefined>): number[] {
  const means = meansByPlace(pages, (page) => {
    const region = regions.get(page) ?? (page.boxes[0] as PlacedBox);
    const wordsThat = (test: (block: PlacedBlock) => boolean) =>
      totalling(page, (block) => (test(block) ? block.words : 0));
    const all = wordsThat(() => true);
    const kept = wordsThat((block) => has(block, 'kept'));
    const borrowed = wordsThat(({ text }) => census.withText(text) > 1);
    const fixed = wordsThat((block) => census.isRepeated(block) && !has(block, 'tabular'));
    const linked = totalling(page, (block) => block.linked);
    const headings = wordsThat((block) => has(block, 'heading'));
    const ownFlow = page.blocks.map((block) =>
      has(block, 'flowing') && !census.isRepeated(block) ? block.box.parent : undefined,
    );
    const flowEnds = new Map(ownFlow.map((holder, index) => [holder, index]));
    return (boxes) => {
      const words = sum(boxes, all);
      const shareOf = (test: (box: PlacedBox) => boolean): number => boxes.filter(test).length / boxes.length;
      return {
        words,
        count: boxes.length,
        presence: census.atPlace(boxes[0]?.place ?? 0) / census.atPlace(region.place),
        outside: shareOf(({ first, end }) => end <= region.first || first >= region.end),
        around: shareOf(
          ({ first, end }) => (first <= region.first && end >= region.end) || (first <= page.title && end > page.title),
        ),
        inFlow: shareOf(({ parent, end }) => parent !== undefined && (flowEnds.get(parent) ?? -1) >= end),
        kept: sum(boxes, kept) / words,
        borrowed: sum(boxes, borrowed) / words,
        fixed: sum(boxes, fixed) / words,
        linked: sum(boxes, linked) / words,
        headings: sum(boxes, headings) / words,
      };
    };
  });
  const chrome = [...means].filter(([, facts]) => {
    const { words, count, presence, outside, around, inFlow, kept, borrowed, fixed, linked, headings } = facts;
    if (outside > 0.8) return kept < 0.5 || borrowed > 0.7 || linked > 0.5;
    if (around > 0.2 || presence < 0.6 || headings === 1) return false;
    if (fixed > 0.97) return inFlow < 0.5 && (words > 4 || linked > 0.5);
    // Teasers and other lists of the site's pages, and what single pages nearly always drop.
    return count < 1.2 && inFlow < 0.5 && words > 8 && (kept < 0.3 || (kept < 0.8 && borrowed > 0.7 && linked > 0.2));
  });
  return chrome.map(([place]) => place);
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

  // A place that is only the outer frame of most pages says nothing about the few that have no narrower one.
  const asRegion = countPages([...regions.values()], (box) => (box ? [box.place] : []));
  const content = [...regions.values()].flatMap((box) =>
    box && asRegion(box.place) >= Math.max(MIN_PAGES, census.atPlace(box.place) / 2) ? box.place : [],
  );
  const repeated = pages.flatMap(({ blocks }) =>
    blocks.filter((block) => block.linked < block.words && census.isRepeated(block)),
  );
  return new Template({
    names,
    content: new Set(content),
    chrome: new Set(findChrome(pages, census, regions)),
    repeated: new Set(repeated.map(({ key }) => key)),
  });
}
