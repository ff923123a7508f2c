import type { Metadata, Quality } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import { toText } from '../../markdown/index.js';
import type { Selection } from '../main/index.js';
import type { PreparedPage } from '../prepare.js';
import { assessQuality, type Loss, withLosses } from './assess.js';
import { type Doubt, doubtOf } from './doubt.js';
import { bodyLoss, choiceLoss, garbledLoss, hiddenLoss, lengthLoss, panelLoss, sectionLoss } from './losses.js';
import { keepStatedBlocks, treeOfBody } from './recover.js';
import { linkedBody, type StatedBody, scriptedBody, shareIn } from './stated-body.js';

/** With more words than this, a page is not waiting for a script to bring its text. */
const SCRIPTED_PAGE_WORDS = 200;
const WALL = /wall|challenge|404/;

/** Holds the content that was chosen against what else the page says of itself, and recovers what it can. */
export class Review {
  doubt?: Doubt;
  readonly #linked?: StatedBody;
  readonly #losses: (Loss | undefined)[] = [];
  #isRecovered = false;

  constructor(private readonly page: PreparedPage) {
    this.#linked = linkedBody(page.metadata);
  }

  /** Before the tree is pruned. */
  readonly amend = (selection: Selection): void => {
    if (this.#linked) keepStatedBlocks(selection, this.#linked);
  };

  weigh(selection: Selection, hidden: ElementNode[], content: ElementNode): void {
    this.doubt = doubtOf(selection, hidden, content);
    this.#losses.push(hiddenLoss(hidden, this.doubt.kept) ?? choiceLoss(selection, this.doubt));
  }

  /** The page's text from its data, when the content of so many words lacks most of it. */
  recover(
    content: ElementNode,
    words: number,
    options: { images?: boolean; links?: boolean },
  ): ElementNode | undefined {
    const { survey, payload, metadata, resolve, signals } = this.page;
    const body = this.#linked ?? (words < SCRIPTED_PAGE_WORDS ? scriptedBody(survey, payload, metadata) : undefined);
    if (!body || body.words < words * 1.5) return undefined;
    const text = toText(content);
    if (shareIn(body.text, text) >= 0.5) return undefined;
    // What stands behind a wall stays there.
    if (!body.isUsable || WALL.test(assessQuality(text, survey).issues.join())) {
      this.#losses.push(bodyLoss(body, body === this.#linked));
      return undefined;
    }
    this.#isRecovered = true;
    return treeOfBody(body, metadata.title, {
      images: options.images,
      links: options.links,
      url: signals.url,
      resolve,
    });
  }

  quality(markdown: string, content: ElementNode, metadata: Metadata): Quality {
    if (this.#isRecovered) {
      const note = "The page shows little of its text, which was taken from the page's data.";
      return withLosses(assessQuality(markdown), [{ issue: 'from-data', note }, garbledLoss(markdown)]);
    }
    return withLosses(assessQuality(markdown, this.page.survey), [
      ...this.#losses,
      lengthLoss(metadata),
      garbledLoss(markdown),
      panelLoss(this.page.unloaded, content),
      sectionLoss(markdown),
    ]);
  }
}
