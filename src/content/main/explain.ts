import { type DroppedBlock, squash } from '../../core/index.js';
import { classesOf, type ElementNode } from '../../dom/index.js';
import { HINT } from './names.js';
import { type Block, type Box, outline } from './outline.js';
import { stillIn, textOf } from './prune.js';
import { type Selection, VERDICT } from './selection.js';
import { isHeadingTag, TAG } from './tags.js';

const PATH_STEPS = 3;
/** A longer text is not a share button, a date or a tag, whatever its box is called. */
const MAX_LABEL_WORDS = 8;

const BY_TAG = new Map([
  [TAG.nav, 'navigation'],
  [TAG.header, 'header'],
  [TAG.footer, 'footer'],
  [TAG.aside, 'sidebar'],
  [TAG.form, 'form'],
  [TAG.dialog, 'dialog'],
]);

// The more telling ones come first.
const BY_HINT = Object.entries({
  'cookie-notice': HINT.consent,
  comments: HINT.comments,
  related: HINT.related,
  sharing: HINT.sharing,
  'sign-up': HINT.signup,
  advert: HINT.advert,
  dialog: HINT.dialog,
  navigation: HINT.navigation | HINT.breadcrumb | HINT.contents | HINT.tags,
  form: HINT.filters,
  byline: HINT.author | HINT.details,
  footer: HINT.footer,
  sidebar: HINT.sidebar,
});

/** The last steps of the way to an element, as a CSS selector reads. */
function pathTo(element: ElementNode): string {
  const steps: string[] = [];
  for (let step = element; step.parent && steps.length < PATH_STEPS; step = step.parent) {
    const [first] = classesOf(step);
    const { id } = step.attributes;
    steps.unshift(step.name.replace(/^#.*/, '*') + (id ? `#${id}` : first ? `.${first}` : ''));
  }
  return steps.join(' > ');
}

/** The model weighs many things at once. The reason given is the plainest of them. */
function reasonFor(block: Block, { layout, scores, threshold }: Selection): string {
  let [byTag, hints] = [undefined as string | undefined, 0];
  for (let box: Box | undefined = block.box; box && !layout.isWrapper(box); box = box.parent) {
    byTag = BY_TAG.get(box.tag) ?? byTag;
    hints |= box.names.hints;
  }
  if (block.words > MAX_LABEL_WORDS) hints &= ~(HINT.sharing | HINT.details | HINT.tags);
  const named = BY_HINT.find(([, hint]) => hints & hint)?.[0];
  const isOverruled = (scores[block.index] as number) >= threshold;
  const reason = byTag === 'navigation' || byTag === 'footer' ? byTag : (named ?? byTag);
  if (reason) return reason;
  if (isOverruled) return isHeadingTag(layout.tagOf(block)) ? 'empty-section' : 'with-its-group';
  if (block.linked > block.words / 2) return 'links';
  return (layout.places[block.index]?.copies.count ?? 0) > 1 ? 'repeated' : 'low-score';
}

/** Keeps account of the text that a conversion leaves out. */
export class Explainer {
  readonly #hidden: DroppedBlock[] = [];
  #seen: { block: Block; text: string; path: string }[] = [];

  readonly noteHidden = (element: ElementNode): void => {
    const text = squash(outline(element).blocks.map(textOf).join(' '));
    if (/[\p{L}\p{N}]/u.test(text)) this.#hidden.push({ reason: 'hidden', text, path: pathTo(element) });
  };

  /** Notes the blocks of a clean tree before any is pruned. */
  watch(root: ElementNode): void {
    this.#seen = outline(root).blocks.map((block) => ({
      block,
      text: squash(textOf(block)),
      path: pathTo(block.box.element),
    }));
  }

  /** The blocks that are no longer in the content, in order, and then those that were hidden. */
  list(content: ElementNode, selection: Selection | undefined, verdicts?: number[]): DroppedBlock[] {
    const isKept = stillIn(content);
    // The model may have been shown only a part of the page, in which its blocks have other numbers.
    const judged = new Map(selection?.blocks.map((block) => [block.leaves[0], block]));
    const dropped = this.#seen
      .filter(({ block }) => !isKept(block))
      .map(({ block: { leaves }, text, path }) => {
        const block = judged.get(leaves[0]);
        if (!selection || !block) return { reason: 'outside-marked-content', text, path };
        const score = Math.round((selection.scores[block.index] as number) * 100) / 100;
        const isChrome = verdicts?.[block.index] === VERDICT.chrome;
        return { reason: isChrome ? 'site-template' : reasonFor(block, selection), text, path, score };
      });
    return [...dropped, ...this.#hidden];
  }
}
