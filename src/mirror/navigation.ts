import type { Outline } from './drafts/outline.js';
import type { Page, PageIndex } from './page-index.js';

/** A page's place in the site's navigation. */
export class Stop {
  parent?: Stop;
  section?: string;
  /** The pages that it was the first to lead to, by its menu and by other links. */
  menu?: Stop[];
  links?: Stop[];
  next?: Stop;
  previous?: Stop;
  /** The page that it stands under in a nested list. */
  listedUnder?: Stop;
  state: 'new' | 'reached' | 'placed' = 'new';

  constructor(readonly page: Page) {}
}

const VERSION_FOLDER = /\/(?:v?\d+(?:\.[\dx]+)+|v\d+|next)\//;

const versionOf = ({ url }: Page): string | undefined => VERSION_FOLDER.exec(url)?.[0];

/** The folders, such as 2.x/, in which many pages repeat one that is outside any such folder. */
function otherVersions(index: PageIndex): Set<string | undefined> {
  const balance = new Map<string, number>();
  for (const page of index.pages) {
    const version = versionOf(page);
    if (version)
      balance.set(version, (balance.get(version) ?? 0) + (index.find(page.url.replace(version, '/')) ? 2 : -1));
  }
  return new Set([...balance].flatMap(([version, count]) => (count > 0 ? version : [])));
}

/** Grows a tree of pages from each root. Menus are followed as far as they go before any other link is. */
class Explorer {
  readonly #stops: Map<Page | undefined, Stop>;
  readonly #otherVersions: Set<string | undefined>;

  constructor(
    private readonly index: PageIndex,
    private readonly outlineOf: (page: Page) => Outline,
  ) {
    this.#stops = new Map();
    this.#otherVersions = otherVersions(index);
    for (const page of index.pages) this.#stops.set(page, new Stop(page));
  }

  isOld(page: Page): boolean {
    return this.#otherVersions.has(versionOf(page));
  }

  /** Gives nothing for a page that an earlier tree holds. */
  grow(page: Page): Stop | undefined {
    const root = this.#stops.get(page);
    if (root?.state !== 'new') return undefined;
    root.state = 'reached';
    const reached = [root];
    for (let menus = 0, links = 0; links < reached.length; ) {
      const kind = menus < reached.length ? 'menu' : 'links';
      const stop = reached[kind === 'menu' ? menus++ : links++] as Stop;
      if (kind === 'menu') this.#readOutline(stop);
      const children = stop[kind]?.filter((child) => child.state === 'new') ?? [];
      for (const child of children) {
        child.state = 'reached';
        child.parent = stop;
        reached.push(child);
      }
      stop[kind] = children.length > 0 ? children : undefined;
    }
    return root;
  }

  #readOutline(stop: Stop): void {
    const { menu = [], links = [], next, parents = [], sections = [] } = this.outlineOf(stop.page);
    const at = (url: string): Stop | undefined => this.#stops.get(this.index.find(url, stop.page.isMarkdown));
    // A menu of versions comes first on a page, but those pages belong after the current ones.
    const isAside = ({ page }: Stop): boolean => this.isOld(page) && versionOf(page) !== versionOf(stop.page);
    const unreached = (urls: string[]): Stop[] =>
      [...new Set(urls.map(at))].filter((found): found is Stop => found?.state === 'new' && !isAside(found));
    stop.menu = unreached(menu);
    stop.links = unreached(links);
    const following = next ? at(next) : undefined;
    if (following && following !== stop && !following.previous) [stop.next, following.previous] = [following, stop];
    for (const [url, parent] of parents) {
      const child = at(url);
      if (child) child.listedUnder ??= at(parent);
    }
    for (const [url, section] of sections) {
      const child = at(url);
      if (child) child.section ??= section;
    }
  }
}

/** The earliest page without a place from which "next" links lead to this one. */
function headOfChain(stop: Stop): Stop {
  let head = stop;
  while (head.previous && head.previous.state !== 'placed') {
    head = head.previous;
    if (head === stop) break;
  }
  return head;
}

/**
 * Orders pages as a reader meets them: menus say what comes under what, then other links do, and "next" links string
 * pages together. The order depends on the pages alone, and not on when each was fetched.
 */
export function navigate(index: PageIndex, roots: Page[], outlineOf: (page: Page) => Outline): Stop[] {
  const explorer = new Explorer(index, outlineOf);
  const ordered = [
    ...roots.slice(0, 1),
    ...roots.toSorted((a, b) => Number(explorer.isOld(a)) - Number(explorer.isOld(b))),
  ];
  const waiting = ordered.flatMap((page) => explorer.grow(page) ?? []).reverse();
  const order: Stop[] = [];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const first = order.length === 0 || node.state === 'placed' ? node : headOfChain(node);
    for (let stop: Stop | undefined = first; stop && stop.state !== 'placed'; stop = stop.next) {
      stop.parent = [stop.listedUnder, stop.parent].find((parent) => parent?.state === 'placed');
      stop.section ??= stop.parent?.section;
      stop.state = 'placed';
      order.push(stop);
    }
    for (const child of [...(node.menu ?? []), ...(node.links ?? [])].reverse()) waiting.push(child);
  }
  return order;
}
