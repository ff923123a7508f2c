import { type Link, parseWebUrl, redactUrl } from '../../core/index.js';
import { linkedFormats } from '../../read/index.js';
import type { Entry } from '../frontier/frontier.js';
import { type CrawlRequest, SKIP, type Task } from '../messages.js';
import type { SettledPlan } from '../plan.js';
import { matchesAny, passesRegexes } from './patterns.js';
import { Scope } from './scope.js';
import { isEndlessPath } from './traps.js';
import { idOf, normaliseUrl } from './urls.js';

const ASSET =
  /^[^?#]*\/\/[^?#]*\/[^?#]*(\.(?:png|jpe?g|gif|webp|avif|svgz?|ico|bmp|tiff?|mp[34]|m4[av]|webm|mov|avi|ogg|wav|flac|woff2?|[ot]tf|eot|css|map|wasm|zip|t?gz|bz2|xz|7z|rar|tar|zst|exe|msi|dmg|pkg|deb|rpm|apk|iso|jar|whl|pdf|epub|doc[xm]?|xls[xmb]?|pp[ts][xm]?|od[tps]|rtf|[ct]sv|txt|json|xml|rss|atom|ics|inv))(?:[?#]|$)/i;
const MAX_REMEMBERED = 50_000;

export const isAsset = (url: string): boolean => ASSET.test(url);

/** Where a new request comes from. */
export type Origin = Pick<Task, 'depth' | 'namedOrigin' | 'from' | 'session'>;

/** Turns what a crawl finds into tasks, each with the reason to skip it if there is one. */
export class Gate {
  readonly scope: Scope;
  /** How often the scope has grown, which outdates what was decided. */
  widenings = 0;
  /** Links that were decided for good. Most of a page's links are its site's navigation, seen before. */
  readonly #decided = new Set<string>();

  constructor(private readonly plan: SettledPlan<unknown>) {
    this.scope = new Scope(plan.subdomains);
    for (const folder of plan.scope ?? []) this.scope.add(normaliseUrl(parseWebUrl(folder).href) as string);
  }

  start(start: string | CrawlRequest): Entry {
    const request = typeof start === 'string' ? { url: start } : start;
    const { href, origin } = parseWebUrl(request.url);
    const url = request.anywhere ? redactUrl(href) : (normaliseUrl(href) as string);
    return { task: this.#task({ ...request, url }, { depth: 0, namedOrigin: origin }) };
  }

  /** For what a handler asks for by name. */
  request(request: CrawlRequest, origin: Origin): Entry {
    const url = normaliseUrl(request.url);
    if (!url) return { task: this.#task(request, origin), skip: SKIP.asset };
    if (request.anywhere) return { task: this.#task({ ...request, url: redactUrl(request.url) }, origin) };
    return this.#judge({ ...request, url }, origin);
  }

  /**
   * For a link. Gives nothing for one that was decided before, or that is not on the web. A caller whose entries may
   * never reach the frontier gives a set for what is `decided`, and has it remembered once they have.
   */
  link(link: Link, origin: Origin, isTrap?: (url: string) => boolean, decided = this.#decided): Entry | undefined {
    const key = origin.session ? `${origin.session} ${link.url}` : link.url;
    const url = this.#decided.has(key) ? undefined : normaliseUrl(link.url);
    if (!url) return undefined;
    const entry = this.#judge({ url }, origin);
    const extension = ASSET.exec(url)?.[1];
    if (extension && !this.#wants(extension)) entry.skip ??= SKIP.asset;
    if (!entry.skip && (isEndlessPath(url) || isTrap?.(url))) entry.skip = SKIP.trap;
    if (this.#decided.size >= MAX_REMEMBERED) this.#decided.clear();
    if (entry.skip !== SKIP.depth && entry.skip !== SKIP.trap) decided.add(key);
    return entry;
  }

  remember(decided: Set<string>): void {
    for (const key of decided) this.#decided.add(key);
  }

  widen(folder: string): void {
    this.scope.add(folder);
    this.widenings++;
    this.#decided.clear();
  }

  /** Why the scope or the patterns keep a normalised URL out, if they do. */
  objection(url: string): string | undefined {
    const { include, exclude, regexes, leaveOut } = this.plan;
    if (!this.scope.folderFor(url)) return SKIP.scope;
    if ((exclude && matchesAny(url, exclude)) || (include?.length && !matchesAny(url, include))) return SKIP.excluded;
    return regexes && !passesRegexes(url, regexes) ? 'ruled out by a regex' : leaveOut?.(url);
  }

  #wants(extension: string): boolean {
    const { include = [] } = this.plan;
    return (
      linkedFormats(this.plan).some(({ linked }) => linked?.ending.test(extension)) ||
      include.some((pattern) => pattern.includes(extension))
    );
  }

  #judge(request: CrawlRequest, origin: Origin): Entry {
    const folder = this.scope.folderFor(request.url);
    // A link to the same site by its other scheme is the same page.
    const url = folder ? folder.slice(0, folder.indexOf(':')) + request.url.replace(/^https?/, '') : request.url;
    const isTooDeep = origin.depth > (this.plan.depth ?? Infinity);
    return {
      task: this.#task({ ...request, url }, origin, folder),
      skip: this.objection(url) ?? (isTooDeep ? SKIP.depth : undefined),
    };
  }

  #task(request: CrawlRequest, origin: Origin, folder?: string): Task {
    const [first] = Object.keys(this.plan.handlers);
    const task = {
      ...origin,
      ...request,
      folder,
      session: request.session ?? origin.session,
      handler: request.handler ?? first,
      priority: request.priority ?? (this.plan.order === 'depth' ? origin.depth : -origin.depth),
    };
    return { ...task, id: idOf(task) };
  }
}
