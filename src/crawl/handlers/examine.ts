import { codeOf, type Link, tryParseUrl } from '../../core/index.js';
import { textContent } from '../../dom/index.js';
import type { RawPage } from '../../read/index.js';
import { relevanceOf } from '../focus.js';
import { type Findings, SKIP, type Task } from '../messages.js';
import { skeletonOf } from '../rules/traps.js';
import { splitFragment } from '../rules/urls.js';
import { type HandlerOutput, type HandlerSpec, loadHandler } from './handler.js';
import { CrawledPage } from './page.js';

/** One page for one handler. Without `spec.handle`, it can be sent to another thread. */
export interface Job<Result = unknown> {
  task: Task;
  response: RawPage;
  spec: HandlerSpec<Result>;
  query?: string;
  /** Whether discovery will want this page's source. */
  keepsHtml?: boolean;
  linkedFormats?: string[];
}

export type Examined<Result> = Findings<Result> & Pick<HandlerOutput, 'quality' | 'again'>;

/** Each linked page once, with the first text that it was given. */
function distinctPages(links: Link[]): Link[] {
  const pages = new Map<string, Link>();
  for (const link of links) {
    const [url] = splitFragment(link.url);
    if (!pages.get(url)?.text) pages.set(url, { url, text: link.text });
  }
  return [...pages.values()];
}

/** Runs a handler, and reads from the same tree what the loop needs to know. */
export async function examine<Result>(job: Job<Result>, opened?: CrawledPage): Promise<Examined<Result>> {
  const { task, spec, query } = job;
  const page = opened ?? new CrawledPage(task, job.response, job.linkedFormats);
  const handle = await loadHandler(spec);
  try {
    const output = await handle(page, spec.options as never);
    const links = distinctPages(output.links ?? []);
    const text = (): string => (page.tree ? textContent(page.tree) : page.text);
    return {
      ...output,
      links,
      requests: output.requests?.map((request) => ({
        ...request,
        url: tryParseUrl(request.url, page.url)?.href ?? request.url,
      })),
      skeleton: links.length > 0 ? skeletonOf(page.url, task.depth, links, text) : undefined,
      relevance: query ? relevanceOf(page, query) : undefined,
      html: job.keepsHtml && page.kind === 'html' ? page.text : undefined,
    };
  } catch (error) {
    if (codeOf(error) === 'UNSUPPORTED_CONTENT') return { skip: SKIP.asset };
    throw error;
  }
}
