import { USABLE_SCORE } from '../../content/index.js';
import {
  type Attempt,
  codeOf,
  messageOf,
  option,
  parseWebUrl,
  type Quality,
  SitesiftError,
  type Tier,
  usageError,
  withAttempts,
} from '../../core/index.js';
import { type Assessment, assess, type Examiner } from './assess.js';
import { RENDERER_AFTER } from './decide.js';
import { type Ask, type TierFetcher, withoutConditions } from './fetcher.js';
import type { HostMemory } from './memory.js';
import { type Answer, isRendered, type PageRequest, TIERS } from './messages.js';
import { needsBrowser, pinnedTier } from './options.js';
import { isHtml, qualityOf } from './walls.js';

const ROUTE = /^#(!\/?|\/)[^/?#]/;

/** One page's way up the tiers. */
export class Escalation<T extends { quality?: Quality }> {
  readonly #attempts: Attempt[] = [];
  readonly #host: HostMemory;
  readonly #pinned?: Tier;
  readonly #examiner: Examiner<T>;
  readonly #request: PageRequest;

  constructor(
    private readonly fetcher: TierFetcher,
    request: PageRequest,
    { examine, judge }: Pick<Examiner<T>, 'examine' | 'judge'>,
  ) {
    const { options, memory, sessions } = fetcher;
    const url = parseWebUrl(String(request.url));
    const isRoute = examine !== undefined && ROUTE.test(url.hash);
    const hasStorage = Boolean(sessions.of(request.session).storage?.length);
    if (request.tier && ![...TIERS, 'auto'].includes(request.tier))
      throw usageError(`"${request.tier}" is not a tier. Use auto, ${TIERS.join(', ')}.`);
    this.#host = memory.of(url);
    this.#pinned = pinnedTier(url, { ...options, tier: request.tier ?? options.tier });
    this.#examiner = { examine, judge, minQuality: options.minQuality, isRoute, hasStorage };
    this.#request = isRoute ? { ...request, headers: withoutConditions(request.headers) } : request;
  }

  /** The best that any tier gave. Its page lists every attempt. */
  async run(): Promise<Assessment<T>> {
    const startedAt = performance.now();
    const shown = this.#examiner.examine && (await this.fetcher.letPersonIn(this.#request));
    if (shown) return this.#assess(shown, startedAt);

    return this.#climb().catch((error) => Promise.reject(withAttempts(error, this.#attempts)));
  }

  async #climb(): Promise<Assessment<T>> {
    let last = await this.#try(this.#firstTier(), { keepsServed: this.#startsByHabit });
    let best = last;
    const steps = [last];
    while (last.next && this.#mayGoOn(last)) {
      try {
        last = await this.#try(last.next, { refresh: true });
      } catch (error) {
        this.#doWithout(error, best);
        break;
      }
      steps.push(last);
      if (last.outcome === 'ok' || best.outcome === 'hash-route' || last.worth >= best.worth) best = last;
    }
    if (!this.#pinned && !needsBrowser(this.#request.render)) this.#learn(steps, last);
    return best;
  }

  get #isGet(): boolean {
    return (this.#request.method ?? 'GET') === 'GET';
  }

  /** The host's other pages have needed a browser. */
  get #startsByHabit(): boolean {
    return this.#examiner.examine !== undefined && this.#isGet && this.#host.start !== this.#host.admitted;
  }

  #firstTier(): Tier {
    const tier = this.#pinned ?? (this.#startsByHabit ? this.#host.start : this.#host.admitted);
    if (isRendered(tier)) return this.#pinned || this.#isGet ? tier : 'impersonate';
    if (!needsBrowser(this.#request.render)) return tier;
    if (!this.#pinned) return RENDERER_AFTER[tier] as Tier;
    throw usageError(
      `The tier is set to ${tier}, but what was asked for needs a browser. Leave out ${option('tier')}.`,
    );
  }

  /** Only a GET may be sent twice. */
  #mayGoOn({ next, isRefusal }: Assessment<T>): boolean {
    return !this.#pinned && this.#isGet && !(isRefusal && next === 'stealth' && this.#host.isClosed);
  }

  async #try(tier: Tier, ask: Ask): Promise<Assessment<T>> {
    const startedAt = performance.now();
    const { relay = (_key, fetch) => fetch() } = this.fetcher.options;
    const { method, url } = this.#request;
    const answer = await relay(`${tier} ${method} ${url}`, () => this.fetcher.ask(tier, this.#request, ask)).catch(
      (error) => {
        this.#attempts.push({
          tier,
          outcome: codeOf(error) ?? 'failed',
          ms: Math.round(performance.now() - startedAt),
        });
        throw error;
      },
    );
    return this.#assess(answer, startedAt);
  }

  async #assess({ cached, served, earlierMs = 0, ...answer }: Answer, startedAt: number): Promise<Assessment<T>> {
    const ms = Math.round(performance.now() - startedAt + earlierMs);
    const assessment = await assess({ ...answer, attempts: this.#attempts }, this.#examiner);
    const { tier } = answer;
    const { outcome } = assessment;
    if (cached === 'revalidated')
      this.#attempts.push({ tier, outcome: 'not modified', ms }, { tier: 'cache', outcome, ms: 0 });
    else this.#attempts.push({ tier: cached ? 'cache' : tier, outcome, ms });
    // What the server sent shows, at no cost, whether the browser is still needed here.
    if (served && outcome === 'ok' && !this.#examiner.isRoute)
      this.#host.notePage(((await qualityOf({ ...answer, body: served }))?.score ?? 0) < USABLE_SCORE);
    return assessment;
  }

  /** A higher tier has failed. What is in hand stands, unless it is an empty shell. */
  #doWithout(error: unknown, { outcome, page, worth }: Assessment<T>): void {
    const code = codeOf(error);
    if (!(error instanceof SitesiftError) || code === 'ABORTED') throw error;
    const { url } = page;
    if (outcome === 'app-shell' || (outcome === 'hash-route' && worth === 0))
      throw code === 'NO_BROWSER'
        ? new SitesiftError(code, `${url} needs a browser to show its content. ${messageOf(error)}`, { url })
        : error;
    this.fetcher.options.onWarning?.(`The next tier could not be tried for ${url} (${outcome}). ${messageOf(error)}`);
  }

  #learn(steps: Assessment<T>[], last: Assessment<T>): void {
    const { tier, status } = last.page;
    const refused = steps.findLastIndex((step) => step.isRefusal);
    if (refused >= 0) this.#host.noteRefusal(steps[refused + 1]?.page.tier);
    if (!this.#examiner.examine || last.outcome !== 'ok' || status >= 300 || !isHtml(last.page)) return;
    if (!isRendered(tier)) this.#host.notePage(false);
    else if (steps.some(({ outcome }) => /^(app-shell|empty|hash-route)$/.test(outcome))) this.#host.notePage(true);
  }
}
