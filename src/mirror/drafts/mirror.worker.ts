import { assessQuality, type Survey } from '../../content/index.js';
import type { Document } from '../../core/index.js';
import {
  type CrawledPage,
  convertAndSketch,
  documentOutput,
  type Handler,
  type HandlerOutput,
  type PageOptions,
  type Sketched,
  splitFragment,
} from '../../crawl/index.js';
import { escapeUrl, fencedCode } from '../../markdown/index.js';
import { ACCEPT_MARKDOWN } from '../../net/index.js';
import { cleanSiteMarkdown } from '../own-markdown/clean.js';
import { type Draft, markSiteMarkdown, toDraft } from './draft.js';
import { fillMarks, markAnchor, markedLinks, markLink } from './marks.js';
import { type Outline, readOutline } from './outline.js';

/** What the mirror's handler makes of a page. */
export interface DraftedPage {
  title?: string;
  description?: string;
  /** The site itself gave it as Markdown. */
  isMarkdown?: boolean;
  /** Where the page says that its Markdown is. Its own URL means that it comes by content negotiation. */
  markdownUrl?: string;
  /** What is doubtful about it, such as `thin`. */
  issue?: string;
  draft: Draft;
  outline: Outline;
  sketched?: Sketched;
}

export interface DraftOptions extends PageOptions {
  /** `false` follows no link. */
  follows?: boolean;
}

/** Past this length, marks cannot change what a page's quality is judged to be. */
const SHORT_PAGE = 4000;

export async function draftHtml(page: CrawledPage, options: PageOptions): Promise<[Document, DraftedPage]> {
  const [marked, sketched] = await convertAndSketch(page, {
    ...options,
    address: (url, kind) => (kind === 'link' ? markLink(url) : escapeUrl(url)),
    anchor: markAnchor,
    skipsByline: true,
  });
  const { resolve } = page;
  const survey = page.survey as Survey;
  const outline = readOutline(survey.document, page.url, resolve);
  // A site reader writes finished Markdown, which has no marks yet.
  if (marked.attempts.at(-1)?.outcome === 'ok')
    return [marked, { draft: toDraft(markSiteMarkdown(marked.markdown, page.url)), outline }];
  const markdown = fillMarks(marked.markdown);
  const quality =
    markdown.length < SHORT_PAGE && !marked.quality.notes ? assessQuality(markdown, survey) : marked.quality;
  const twin = survey.relations.find(({ attributes }) => /^text\/(x-)?markdown/.test(attributes.type ?? ''));
  const drafted = {
    markdownUrl: page.request.data === 'negotiates' ? page.url : resolve(twin?.attributes.href),
    draft: toDraft(marked.markdown, markdown),
    outline,
    sketched,
  };
  return [{ ...marked, markdown, quality }, drafted];
}

async function draftText(page: CrawledPage, options: PageOptions): Promise<[Document, DraftedPage]> {
  const document = await page.document(options);
  if (page.format) return [document, { draft: toDraft(markSiteMarkdown(document.markdown, page.url)), outline: {} }];
  if (page.kind === 'text' || page.kind === 'json') {
    const code = fencedCode(document.markdown, page.kind === 'json' ? 'json' : '');
    return [document, { draft: toDraft(code), outline: {} }];
  }
  const draft = toDraft(markSiteMarkdown(cleanSiteMarkdown(document.markdown), page.url));
  const urls = [...new Set(markedLinks(draft.markdown).map((url) => splitFragment(url)[0]))];
  const links = [...document.links, ...urls.map((url) => ({ url, text: '' }))];
  return [
    { ...document, links },
    { isMarkdown: true, draft, outline: { links: urls } },
  ];
}

/** A start page is asked for as Markdown, to learn whether the site offers it. Its links are in its HTML. */
export const negotiation = ({ kind, request, url }: CrawledPage): HandlerOutput['again'] =>
  kind === 'markdown' && request.headers?.accept === ACCEPT_MARKDOWN && !/\.mdx?$/.test(url)
    ? { headers: {}, data: 'negotiates' }
    : undefined;

export const handle: Handler<DraftedPage, DraftOptions> = async (page, { follows = true, ...options }) => {
  const again = negotiation(page);
  if (again) return { again };
  const [document, drafted] = await (page.tree && !page.format ? draftHtml : draftText)(page, options);
  const { metadata, quality } = document;
  return {
    ...documentOutput(page, document),
    ...(!follows && { links: [] }),
    result: { ...drafted, title: metadata.title, description: metadata.description, issue: quality.issues[0] },
  };
};
