import { toFailure } from '../core/index.js';
import { statusError } from '../net/index.js';
import type { Frontier } from './frontier/frontier.js';
import { type Answer, type CrawlEvent, type Findings, SKIP, type Task, type TaskResult } from './messages.js';
import type { Gate } from './rules/gate.js';
import { idOf, normaliseUrl } from './rules/urls.js';

const withoutIndex = (url: string): string => url.replace(/\/(index\.\w+)?(\?.*)?$/, '');

/** The canonical URL of a page, if it is in scope and can be believed. */
function trustedCanonical(url: string, stated: string | undefined, gate: Gate): string | undefined {
  const canonical = stated === undefined || url.includes('#') ? undefined : normaliseUrl(stated, url);
  const folder = canonical && gate.scope.folderFor(canonical);
  if (!canonical || !folder) return undefined;
  // Many templates name the front page on every page.
  const isFrontPage = withoutIndex(canonical) === withoutIndex(folder) && !canonical.includes('?');
  return isFrontPage && withoutIndex(url) !== withoutIndex(folder) ? undefined : canonical;
}

async function judgeHandled<Result>(
  task: Task,
  answer: Answer,
  { result, canonical, fingerprint }: Findings<Result>,
  gate: Gate,
  frontier: Pick<Frontier, 'claim'>,
): Promise<CrawlEvent<Result>> {
  const url = normaliseUrl(answer.url) as string;
  const identities = [url, trustedCanonical(url, canonical, gate) ?? url, fingerprint ?? url];
  const handled = { ...answer, task, result, identities: [...new Set(identities)] };
  if (task.anywhere && answer.redirects.length === 0 && !canonical && !fingerprint) return { kind: 'page', ...handled };
  const self = `${task.id} ${answer.url}`;
  let first: string | undefined;
  for (const identity of handled.identities) {
    const owner = await frontier.claim(idOf({ ...task, url: identity }), first ?? self);
    if (owner !== self) first ??= owner;
  }
  return first
    ? { kind: 'duplicate', of: first.slice(first.indexOf(' ') + 1), ...handled }
    : { kind: 'page', ...handled };
}

/** Says what a task's result amounts to. Asked again about the same one, it says the same. */
export async function verdictOn<Result>(
  task: Task,
  ran: TaskResult<Result>,
  gate: Gate,
  frontier: Pick<Frontier, 'claim'>,
): Promise<CrawlEvent<Result>> {
  if (ran.kind !== 'answered') return { ...ran, task, url: task.url };
  const { answer, findings } = ran;
  const { status, headers } = answer;
  const url = normaliseUrl(answer.url) as string;
  if (status === 304) return { kind: 'unchanged', task, ...answer };
  if ((status === 404 || status === 410) && !findings) return { kind: 'dead', task, ...answer };
  const to = status >= 300 && status < 400 && headers.location ? normaliseUrl(headers.location, url) : undefined;
  // Where there is no folder to keep to, only robots.txt stops a redirect.
  if (to && !task.folder) return { kind: 'skipped', task, ...answer, reason: SKIP.robots };
  if (to) return { kind: 'redirect', task, ...answer, to };
  if (!findings) return { kind: 'failed', task, ...answer, ...toFailure(answer.url, statusError(answer.url, status)) };

  const reason = findings.skip ?? (task.folder && url !== task.url ? gate.objection(url) : undefined);
  if (reason) return { kind: 'skipped', task, ...answer, reason };
  return judgeHandled(task, answer, findings, gate, frontier);
}

/** The task of the URL that a page was redirected to, which then need not be fetched on its own account. */
export function coveredBy({ kind, task, url: landed }: CrawlEvent): Task | undefined {
  const url = normaliseUrl(landed) ?? task.url;
  return url !== task.url && kind === 'page' ? { ...task, id: idOf({ ...task, url }) } : undefined;
}

export const fateOf = (event: CrawlEvent): string => (event.kind === 'skipped' ? event.reason : event.kind);
