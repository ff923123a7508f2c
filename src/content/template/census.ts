import { has, type PlacedBlock, type PlacedBox, type PlacedPage } from './placed-page.js';

/** Fewer pages than this may agree by chance. */
export const MIN_PAGES = 4;

/** For each key, the number of pages that have it. */
export function countPages<Page>(pages: Page[], keysOf: (page: Page) => number[]): (key: number) => number {
  const counts = new Map<number, number>();
  for (const page of pages) for (const key of new Set(keysOf(page))) counts.set(key, (counts.get(key) ?? 0) + 1);
  return (key) => counts.get(key) ?? 0;
}

/** How often the site's pages have each place and each text. */
export class Census {
  readonly atPlace: (place: number) => number;
  readonly withKey: (key: number) => number;
  readonly withText: (text: number) => number;
  /** For each title, the places of a page that has it. */
  readonly #titled = new Map<number, Set<number>>();

  constructor(pages: PlacedPage[]) {
    this.atPlace = countPages(pages, ({ boxes }) => boxes.map(({ place }) => place));
    this.withKey = countPages(pages, ({ blocks }) => blocks.map(({ key }) => key));
    this.withText = countPages(pages, ({ blocks }) => blocks.map(({ text }) => text));
    for (const { blocks, boxes, title } of pages)
      if (blocks[title]) this.#titled.set(blocks[title].text, new Set(boxes.map(({ place }) => place)));
  }

  /** Whether a block links, by its title, to a page that has the block's place too. */
  leadsToPeer({ text, linked, box }: PlacedBlock): boolean {
    return linked > 0 && this.#titled.get(text)?.has(box.place) === true;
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
export function meansByPlace<Fact extends string>(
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

export const sum = (boxes: PlacedBox[], amount: (box: PlacedBox) => number): number =>
  boxes.reduce((total, box) => total + amount(box), 0);
