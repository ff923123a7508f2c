import { setImmediate as nextTurn } from 'node:timers/promises';
import { learnTemplate, type Template } from '../content/index.js';
import { throwIfAborted } from '../core/index.js';
import { convertOptionsOf, type PageOptions } from '../crawl/index.js';
import { type DraftedPage, draftHtml } from './drafts/mirror.worker.js';
import type { MirrorOptions } from './options.js';
import type { Session } from './session.js';

type OnChrome = MirrorOptions['onChrome'];

/** Without verdicts, the page is judged alone. */
async function redraft(
  url: string,
  verdicts: number[] | undefined,
  { store }: Session,
  options: PageOptions,
  onChrome?: OnChrome,
) {
  const converting = {
    ...convertOptionsOf(options),
    siteReaders: false,
    sketches: false,
    explain: !!onChrome,
    verdicts,
  };
  const [{ quality, dropped = [] }, { draft }] = await draftHtml(store.sketches.page(url), converting);
  for (const block of dropped) if (block.reason === 'site-template') onChrome?.(block);
  return { draft, issue: quality.issues[0] };
}

/** Drafts again each page of which the template would keep something else than the page alone, or `former`, did. */
export async function applyTemplate(
  session: Session,
  options: PageOptions,
  onChrome?: OnChrome,
  former?: Template,
): Promise<void> {
  const { store, template, signal } = session;
  for (const url of (template ?? former) ? store.sketches.urls() : []) {
    throwIfAborted(await nextTurn(signal));
    const [record, sketch] = [store.record(url), store.sketches.sketch(url)];
    if (!record || !sketch || record.isMarkdown) continue;
    const verdicts = template?.judge(sketch, onChrome !== undefined);
    if (String(verdicts) === String(former?.judge(sketch))) continue;
    const { draft, issue } = await redraft(url, verdicts, session, options, onChrome);
    store.replaceDraft({ ...record, issue }, draft);
  }
}

/** A page that was fetched late, as the template leaves it. */
export async function withTemplate(url: string, page: DraftedPage, session: Session): Promise<DraftedPage> {
  const verdicts = page.sketched && session.template?.judge(page.sketched.sketch);
  if (!page.sketched || !verdicts) return page;
  session.store.sketches.add(url, page.sketched);
  return { ...page, ...(await redraft(url, verdicts, session, session.options)) };
}

/**
 * For a run that has fetched every page whole. A mirror keeps the template that it has, so that a page that has not
 * changed comes out as it did. It takes a new one only when asked to, or when the site has been redesigned.
 */
export async function relearnTemplate(
  session: Session,
  options: PageOptions,
  { refresh, onChrome }: Pick<MirrorOptions, 'refresh' | 'onChrome'> = {},
): Promise<void> {
  const former = session.template;
  const sample = session.store.sketches.sample();
  const learnt = learnTemplate(sample);
  const reach = (template: Template): number => sample.filter((sketch) => template.fits(sketch)).length;
  if (former && !refresh && reach(former) >= reach(learnt) / 2) return;
  session.template = learnt.isEmpty ? undefined : learnt;
  await applyTemplate(session, options, onChrome, former);
}
