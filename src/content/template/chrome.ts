import { type Census, meansByPlace, sum } from './census.js';
import { contains, has, type PlacedBlock, type PlacedBox, type PlacedPage, totalling } from './placed-page.js';

const MAX_PAGER_WORDS = 40;
/** A repeated text this short labels what follows it. */
const MAX_LABEL_WORDS = 4;
const MIN_LIST_WORDS = 8;

/** Reads the facts about a page's boxes at one place. All but the first three are shares, from 0 to 1. */
function factsIn(page: PlacedPage, region: PlacedBox, census: Census) {
  const wordsThat = (test: (block: PlacedBlock) => boolean) =>
    totalling(page, (block) => (test(block) ? block.words : 0));
  const all = wordsThat(() => true);
  const kept = wordsThat((block) => has(block, 'kept'));
  const borrowed = wordsThat(({ text }) => census.withText(text) > 1);
  const fixed = wordsThat((block) => census.isRepeated(block) && !has(block, 'tabular'));
  const headings = wordsThat((block) => has(block, 'heading'));
  const toPeers = wordsThat((block) => census.leadsToPeer(block));
  const linked = totalling(page, (block) => block.linked);
  const buttons = totalling(page, (block) => +(block.linked === block.words && census.isRepeated(block)));
  const isOwnParagraph = (block: PlacedBlock): boolean => has(block, 'flowing') && !census.isRepeated(block);
  const lastParagraphs = new Map(page.blocks.map((block, index) => [isOwnParagraph(block) && block.box.parent, index]));

  return (boxes: PlacedBox[]) => {
    const words = sum(boxes, all);
    const shareOf = (test: (box: PlacedBox) => boolean): number => boxes.filter(test).length / boxes.length;
    return {
      words,
      count: boxes.length,
      /** The pages that have the place, for each that has this one's region. */
      presence: census.atPlace(boxes[0]?.place ?? 0) / census.atPlace(region.place),
      outside: shareOf(({ first, end }) => end <= region.first || first >= region.end),
      around: shareOf((box) => (box.first <= region.first && box.end >= region.end) || contains(box, page.title)),
      /** The page's own paragraphs go on after it, so the writer put it there. */
      inFlow: shareOf(({ parent, end }) => parent !== undefined && (lastParagraphs.get(parent) ?? -1) >= end),
      leadsToPeers: shareOf((box) => toPeers(box) > 0),
      kept: sum(boxes, kept) / words,
      /** Its text is on another page too. */
      borrowed: sum(boxes, borrowed) / words,
      /** Its text is at this place on most pages. */
      fixed: sum(boxes, fixed) / words,
      linked: sum(boxes, linked) / words,
      headings: sum(boxes, headings) / words,
      buttons: sum(boxes, buttons) / sum(boxes, ({ first, end }) => end - first),
    };
  };
}

function isChrome(facts: ReturnType<ReturnType<typeof factsIn>>): boolean {
  const { words, count, kept, borrowed, linked } = facts;
  // A pager has the same few links on every page, beside the titles of the pages that they lead to.
  const isPager = facts.buttons >= 0.5 && words < MAX_PAGER_WORDS;
  if (facts.outside > 0.8) return isPager || kept < 0.5 || borrowed > 0.7 || linked > 0.5;

  // Among the content, only a part that the template puts on most pages can go.
  if (facts.around > 0.2 || facts.presence < 0.6 || facts.inFlow >= 0.5 || facts.headings === 1) return false;
  if (isPager) return true;
  if (facts.fixed > 0.8 && borrowed > 0.97) return words > MAX_LABEL_WORDS || linked > 0.5;
  if (count >= 1.2 || words <= MIN_LIST_WORDS) return false;
  const isTeasers = borrowed > 0.7 && (kept < 0.8 ? linked > 0.2 : facts.leadsToPeers > 0.7 && linked < 0.8);
  return isTeasers || kept < 0.3;
}

/** The places that hold the site's furniture, whatever a single page would make of them. */
export function findChrome(census: Census, regions: Map<PlacedPage, PlacedBox | undefined>): number[] {
  const means = meansByPlace([...regions.keys()], (page) =>
    factsIn(page, regions.get(page) ?? (page.boxes[0] as PlacedBox), census),
  );
  return [...means].flatMap(([place, facts]) => (isChrome(facts) ? place : []));
}
