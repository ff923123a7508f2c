import { VERDICT } from '../main/selection.js';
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

interface Parts<Hashes> {
  /** The ids and classes that several pages use. */
  names: Hashes;
  /** The places that hold a page's content, and those that hold the site's furniture. */
  content: Hashes;
  chrome: Hashes;
  /** The texts that most pages have at one place, menus aside. */
  repeated: Hashes;
}

/** A template as a manifest holds it. Each part is a list of hashes in base 36. */
export type StoredTemplate = { version: 1 } & Parts<string>;

/** With this much text of its own, a box may be the content of an unusual page, whatever its place holds elsewhere. */
const MIN_STORY_WORDS = 60;

const mapParts = <From, To>(
  { names, content, chrome, repeated }: Parts<From>,
  change: (part: From) => To,
): Parts<To> => ({
  names: change(names),
  content: change(content),
  chrome: change(chrome),
  repeated: change(repeated),
});

/** What the pages of a site have in common. */
export class Template {
  constructor(private readonly parts: Parts<Set<number>>) {}

  static from(stored: StoredTemplate): Template {
    return new Template(
      mapParts(stored, (part) => new Set(part.match(/\w+/g)?.map((hash) => Number.parseInt(hash, 36)))),
    );
  }

  toJSON(): StoredTemplate {
    const spell = (hashes: Set<number>): string =>
      Array.from(hashes, (hash) => hash.toString(36))
        .sort()
        .join(' ');
    return { version: 1, ...mapParts(this.parts, spell) };
  }

  get isEmpty(): boolean {
    return this.parts.content.size + this.parts.chrome.size === 0;
  }

  /** Whether it knows where a page's content is. */
  fits(sketch: Sketch): boolean {
    return this.#regionOf(placePage(sketch, this.parts.names)) !== undefined;
  }

  /**
   * A verdict for each of a page's blocks. Undefined when the page stays as it was judged alone, unless the verdicts
   * are wanted for the sake of their reasons.
   */
  judge(sketch: Sketch, givesReasons = false): number[] | undefined {
    const page = placePage(sketch, this.parts.names);
    const { blocks } = page;
    const verdicts = blocks.map((block) => +has(block, 'kept'));
    this.#restoreContent(page, verdicts);
    this.#dropChrome(page, verdicts);
    // A heading of the template's goes where the text under it does.
    for (let index = blocks.length - 1; index >= 0; index--) {
      const block = blocks[index] as PlacedBlock;
      const isOrphan = has(block, 'heading') && index !== page.title && verdicts[index + 1] === VERDICT.chrome;
      if (isOrphan && this.#isRepeated(block)) verdicts[index] = VERDICT.chrome;
    }
    const differs = blocks.some((block, index) => has(block, 'kept') !== (verdicts[index] === VERDICT.kept));
    return (differs || givesReasons) && verdicts.includes(VERDICT.kept) ? verdicts : undefined;
  }

  #isRepeated({ key }: PlacedBlock): boolean {
    return this.parts.repeated.has(key);
  }

  #regionOf({ boxes }: PlacedPage): PlacedBox | undefined {
    return boxes.findLast(({ place }) => this.parts.content.has(place));
  }

  /** What varies at the place of the content is content, however short or full of links. */
  #restoreContent(page: PlacedPage, verdicts: number[]): void {
    const region = this.#regionOf(page);
    if (!region) return;
    // What stands above the title is most often a trail or a category.
    const start = contains(region, page.title) ? page.title : region.first;
    for (let index = start; index < region.end; index++) {
      const block = page.blocks[index] as PlacedBlock;
      if (has(block, 'aside')) continue;
      if (!this.#isRepeated(block) || has(block, 'deliberate') || has(block, 'tabular')) verdicts[index] = VERDICT.kept;
    }
  }

  #dropChrome(page: PlacedPage, verdicts: number[]): void {
    const { blocks, boxes } = page;
    const own = totalling(page, (block) =>
      has(block, 'kept') && !this.#isRepeated(block) ? block.words - block.linked : 0,
    );
    const region = this.#regionOf(page);
    const story = Math.max(MIN_STORY_WORDS, own({ first: 0, end: blocks.length }) * (region ? 0.8 : 0.5));
    let done = 0;
    for (const box of boxes) {
      if (box.first < done || !this.parts.chrome.has(box.place) || own(box) > story) continue;
      if (region && box.first <= region.first && box.end >= region.end) continue;
      for (done = box.first; done < box.end; done++) {
        const block = blocks[done] as PlacedBlock;
        const isOwnTitle = done === page.title && !this.#isRepeated(block);
        const isMeant = has(block, 'deliberate') && (region ? contains(region, done) : has(block, 'kept'));
        if (!isOwnTitle && !isMeant) verdicts[done] = VERDICT.chrome;
      }
    }
  }
}
