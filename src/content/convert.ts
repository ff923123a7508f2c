import { type Document, SitesiftError, tryParseUrl, usageError } from '../core/index.js';
import { closest, compileSelector, type ElementNode, find, named, parseHtml } from '../dom/index.js';
import { type MarkdownOptions, toHtml, toMarkdown, toText } from '../markdown/index.js';
import { enterOpenStory, restoreFootnotes } from './clean/index.js';
import { isMarkedUp, markedContent } from './docs/index.js';
import { collectLinks } from './links.js';
import { Explainer, KEEP_LEVELS, type Keep, keepMainContent, layOut, type Model } from './main/index.js';
import { readMetaTags } from './metadata/index.js';
import { preparePage } from './prepare.js';
import type { Doubt } from './quality/doubt.js';
import { Review } from './quality/review.js';
import { assessQuality } from './quality.js';
import { type Survey, statedTitles } from './survey.js';
import { type Sketch, startSketch } from './template/index.js';
import { countWordsIn } from './word-count.js';

export interface ConvertOptions {
  /** The page's address. Relative links start from it. */
  url?: string;
  /** Keep exactly what this CSS selector matches, in place of the main content. */
  select?: string;
  /** Leave out what this CSS selector matches. */
  remove?: string;
  /** Keep the whole visible page, navigation and all. */
  full?: boolean;
  /** `more` keeps doubtful blocks too, and `less` only what is surely content. */
  keep?: Keep;
  /** List what was left out, and why, in the Document's `dropped`. */
  explain?: boolean;
  /** Add the page's meta tags, as written, to its metadata. */
  metaTags?: boolean;
  /** `false` leaves images out. */
  images?: boolean;
  /** `false` keeps only the text of links. */
  links?: boolean;
  /** Forms to add to the Document beside its Markdown. */
  formats?: ('text' | 'html' | 'raw')[];
}

export interface TreeOptions extends ConvertOptions, MarkdownOptions {
  /** In place of the built-in one, to measure it. */
  contentModel?: Model;
  /** Spares the search for the author and the date, where neither is used. */
  skipsByline?: boolean;
  /** The tree's survey, if the caller has made it already. */
  survey?: Survey;
  /** Is given what a site's template needs to know of the page, unless nothing about its content had to be guessed. */
  onSketch?: (sketch: Sketch) => void;
  /** Is given what hints at a loss, to measure that. */
  onDoubt?: (doubt: Doubt) => void;
  /** What a site's template made of that sketch. It takes the place of the page's own choice. */
  verdicts?: number[];
}

/** Converts a parsed page, and leaves its tree as it was. */
export function convertTree(tree: ElementNode, options: TreeOptions = {}): Document {
  const given = options.url ? tryParseUrl(options.url)?.href : undefined;
  if (options.url && !given) throw new SitesiftError('INVALID_URL', `"${options.url}" is not an absolute URL.`);
  const selects = options.select ? compileSelector(options.select) : undefined;
  const removes = options.remove ? compileSelector(options.remove) : undefined;
  if (selects && !find(tree, selects)) {
    throw new SitesiftError('NO_MATCH', `Nothing on the page matches the selector "${options.select}".`, {
      url: given,
    });
  }

  const { images, links, keep, contentModel: model, verdicts, onSketch } = options;
  if (keep !== undefined && !KEEP_LEVELS.includes(keep))
    throw usageError(`keep must be one of ${KEEP_LEVELS.join(', ')}, not ${JSON.stringify(keep)}.`);
  const explainer = options.explain ? new Explainer() : undefined;
  const hidden: ElementNode[] = [];
  const onHidden = (element: ElementNode): void => {
    hidden.push(element);
    explainer?.noteHidden(element);
  };
  // Rows that are selected one by one no longer stand in a table.
  const setsTablesAside =
    !selects ||
    !find(
      tree,
      (element) => selects(element) && closest(element, named('tbody')) !== undefined && element.name !== 'tbody',
    );
  const page = preparePage(
    tree,
    { url: given, selects, removes, images, links, onHidden, setsTablesAside, skipsByline: options.skipsByline },
    options.survey,
  );
  const { root, survey, resolve, metadata, signals } = page;
  explainer?.watch(root);
  const isChosen = options.full || selects;
  if (!isChosen) enterOpenStory(root, page.headings, statedTitles(survey));
  const layout = onSketch && !isChosen && !isMarkedUp(page, survey) ? layOut(root, signals) : undefined;
  const endSketch = layout && startSketch(layout);
  const whole = isChosen ? root : verdicts ? undefined : markedContent(page, survey, signals.url);
  const review = new Review(page);
  // What the caller has asked to leave out is no loss.
  const mayRecover = !isChosen && !removes && keep !== 'less';
  const amend = mayRecover ? review.amend : undefined;
  const selection = whole
    ? undefined
    : keepMainContent(layout ?? layOut(root, signals), { keep, model, verdicts, amend });
  const chosen = whole ?? root;
  if (endSketch) onSketch?.(endSketch(chosen));
  if (selection && !verdicts && keep !== 'less') review.weigh(selection, hidden, chosen);
  if (review.doubt) options.onDoubt?.(review.doubt);
  page.longTables?.restore(chosen);
  restoreFootnotes(chosen, page.footnotes);
  const words = countWordsIn(chosen);
  const content = (mayRecover && review.recover(chosen, words, options)) || chosen;
  const described = {
    ...metadata,
    ...(options.metaTags && { metaTags: readMetaTags(survey) }),
    wordCount: content === chosen ? words : countWordsIn(content),
  };

  const markdown = toMarkdown(content, options);
  return {
    url: given ?? '',
    markdown,
    metadata: described,
    links: collectLinks(survey.anchors, resolve),
    quality: selects || removes ? assessQuality(markdown, survey) : review.quality(markdown, content, described),
    attempts: [],
    ...(explainer && { dropped: explainer.list(chosen, selection, verdicts) }),
    ...(options.formats?.includes('text') && { text: toText(content) }),
    ...(options.formats?.includes('html') && { html: toHtml(content) }),
  };
}

/** Turns a page's HTML into Markdown and metadata. It touches no network, disk or clock. */
export function convert(html: string, options: ConvertOptions = {}): Document {
  if (typeof html !== 'string') throw usageError('convert() takes the HTML as a string.');
  const document = convertTree(parseHtml(html), options);
  return options.formats?.includes('raw') ? { ...document, raw: html } : document;
}
