import type { Place } from './layout.js';
import { HINT } from './names.js';
import { type Block, type Box, closestBox, totalOver } from './outline.js';
import type { Selection } from './selection.js';

const MIN_STORY_WORDS = 80;
const [LIKELY, SURE] = [0.5, 0.9];
const MAX_NAME_WORDS = 8;
const NOT_A_POST = HINT.signature | HINT.controls | HINT.related | HINT.sidebar | HINT.footer | HINT.advert;

/** Whether a box holds several entries, each with a name or a link beside its text, rather than one text. */
const isEntries = ({ first, end, ownProse, prose }: Box): boolean => end - first >= 4 && ownProse <= prose / 2;

/** After a story, readers' comments and other stories' teasers go, however much longer they are than the story. */
export function dropSequels(selection: Selection): void {
  const { outline, title, proseBefore, signals } = selection.layout;
  if (!title) return;
  const after = outline.boxes.filter((box) => box.first > title.index && isEntries(box));
  // Earlier comments are no story, or a thread under a bare title would lose all but its first posts.
  const storyEnd = after.find(({ names }) => names.hints & HINT.comments)?.first ?? Infinity;
  let firstDropped = Infinity;
  for (const box of after) {
    const { hints } = box.names;
    const score = selection.scoreOf(box);
    const isTeasers = signals.isArticle && hints & HINT.related && box.linked > box.words * 0.2 && score < SURE;
    const isComments = hints & HINT.comments && (signals.isArticle || score < LIKELY);
    const storyWords = totalOver(proseBefore, title.index, Math.min(box.first, storyEnd));
    if (!(isTeasers || isComments) || storyWords < MIN_STORY_WORDS) continue;
    selection.set(box, false);
    firstDropped = Math.min(firstDropped, box.first);
  }
  if (firstDropped < Infinity) rescueStory(selection, selection.blocks.slice(title.index + 1, firstDropped));
}

/** Long comments can draw the scores away from a brief story. Its paragraphs are then judged among themselves. */
function rescueStory({ scores, kept }: Selection, story: Block[]): void {
  const paragraphs = story.filter(({ prose }) => prose > 0);
  if (paragraphs.some(({ index }) => kept[index])) return;
  const best = paragraphs.reduce((most, { index }) => Math.max(most, scores[index] as number), 0);
  for (const { index } of paragraphs) kept[index] = +((scores[index] as number) >= best / 2);
}

/** In a thread every reply stays, however brief. The replies are the blocks of the same kind as the longer ones. */
export function keepReplies(selection: Selection): void {
  const { blocks, layout, kept } = selection;
  const keptByKind = new Float64Array(layout.kindCount);
  let keptWords = 0;
  for (const { index, words, prose, box } of blocks) {
    const hints = layout.hints[box.index] as number;
    if (prose > 0 && hints & HINT.comments && !(hints & NOT_A_POST)) kept[index] = 1;
    if (!selection.has(index)) continue;
    const { kind } = layout.places[index] as Place;
    keptByKind[kind.index] = (keptByKind[kind.index] as number) + prose;
    keptWords += words;
  }
  for (const { index } of blocks) {
    const { kind } = layout.places[index] as Place;
    if ((keptByKind[kind.index] as number) > Math.max(kind.words * 0.4, keptWords * 0.1)) kept[index] = 1;
  }
}

/** A kept post keeps the name of its writer. */
export function keepWriters(selection: Selection): void {
  const { blocks, layout, kept } = selection;
  const keptWords = selection.keptWords();
  function isName({ words, names, box, linked, numbers }: Block): boolean {
    if (words > MAX_NAME_WORDS || numbers >= words) return false;
    const isInAuthorBox = ((layout.hints[box.index] as number) & HINT.author) !== 0;
    return (linked > 0 && isInAuthorBox) || names.some(({ hints }) => hints & HINT.author);
  }
  const signed = new Set<Box>();
  for (const { index, box, words } of blocks.filter(isName)) {
    const own = selection.has(index) ? words : 0;
    const post = closestBox(box, ({ first, end }) => totalOver(keptWords, first, end) > own);
    if (!post || signed.has(post) || (layout.boxesOfKind.get(post.kind) ?? 0) < 2) continue;
    signed.add(post);
    kept[index] = 1;
  }
}
