import { type DroppedBlock, LIMITS, parseWebUrl } from '../core/index.js';
import {
  type Collection,
  type CrawlEvent,
  type CrawlOptions,
  type CrawlPlan,
  leavesChoice,
  normaliseUrl,
} from '../crawl/index.js';
import type { DraftedPage } from './drafts/mirror.worker.js';
import { optionsSchema, type StoredOptions } from './manifest.js';

export type Progress = { done: number; total: number };

export interface MirrorOptions extends CrawlOptions, Pick<CrawlPlan, 'leaveOut'> {
  start: string[];
  /** Also write llms-full.txt. */
  singleFile?: boolean;
  /** `false` converts the HTML even where the site offers Markdown. */
  siteMarkdown?: boolean;
  /** `false` judges each page alone, without regard to what the site's pages have in common. */
  siteTemplate?: boolean;
  /** Is told of each block that the template takes out of a page. */
  onChrome?: (block: DroppedBlock) => void;
  /** Fetch every page whole, even one that the site calls unchanged. */
  refresh?: boolean;
  /** Take changes that look like an outage: pages that turn empty, thin or alike, or go in numbers. */
  accept?: boolean;
  /** Save images and videos in `media/`. */
  media?: boolean;
  maxMediaBytes?: number;
  /** A detached crawl to take the pages from. */
  collection?: Collection;
  /** Work out the changes, and make none. */
  dryRun?: boolean;
  onEvent?: (event: CrawlEvent<DraftedPage>, progress: Progress) => void;
  /** Told of the fetches that follow the crawl, such as those of a site's own Markdown. */
  onFurtherFetch?: (url: string, progress: Progress) => void;
}

/** Any other option is off unless it is chosen. */
const USUAL: StoredOptions = {
  ...{ sitemaps: true, images: true, links: true, siteMarkdown: true, siteReaders: true, siteTemplate: true },
  ...{ keep: 'normal', maxMediaBytes: LIMITS.mediaBytes },
};

/** The start URLs as a manifest holds them, without credentials. */
export const sourceOf = ({ start }: MirrorOptions): string[] =>
  start.map((url) => normaliseUrl(parseWebUrl(url).href) as string);

/** Options at their defaults are left out, so that equal choices are stored alike. */
export function storedOptionsOf(options: MirrorOptions): StoredOptions {
  const isChosen = ([name, value]: [string, unknown]): boolean =>
    value !== undefined &&
    value !== (USUAL[name as keyof StoredOptions] ?? false) &&
    (name !== 'language' || options.ocr === true) &&
    (name !== 'maxMediaBytes' || options.media === true);
  return Object.fromEntries(Object.entries(optionsSchema.parse(options)).filter(isChosen));
}

/** A site's Markdown is always the whole page, with its images and links. */
export const wantsOwnMarkdown = ({ siteMarkdown, select, remove, full, images, links }: StoredOptions): boolean =>
  siteMarkdown !== false && !(select || remove || full || images === false || links === false);

export const wantsTemplate = (options: StoredOptions): boolean =>
  options.siteTemplate !== false && leavesChoice(options);

/** Whether two sets of options choose the same pages, and make the same file of each. */
export const actAlike = (a: StoredOptions, b: StoredOptions): boolean =>
  JSON.stringify({ ...a, singleFile: undefined }) === JSON.stringify({ ...b, singleFile: undefined });
