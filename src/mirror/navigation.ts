import type { Atlas, Page } from './atlas.js';
import type { Outline } from './drafts/outline.js';
import type { ManifestPage } from './manifest.js';

/** A page's place in the site's navigation. */
export interface Stop {
  page: Page;
  parent?: Page;
  section?: string;
  /** The links by which it brought other pages into the order. */
  leads?: ManifestPage['leads'];
}

interface Node extends Stop {
  children?: Node[];
  next?: Node;
  previous?: Node;
  /** The page that it stands under in a nested list. */
  listedUnder?: Page;
  isReached?: boolean;
}

/**
 * Orders pages as a reader meets them: menus say what comes under what, then other links do, and "next" links string
 * pages together. It depends on the pages alone, and not on when each was fetched.
 */
export function navigate(atlas: Atlas, roots: Page[], outlineOf: (page: Page) => Outline): Stop[] {
  const nodes = new Map<Page | undefined, Node>(atlas.pages.map((page) => [page, { page }]));
  const nodeAt = (url: string | undefined, from: Page) => nodes.get(url ? atlas.find(url, from.isMarkdown) : undefined);

  function adopt(node: Node, kind: 'menu' | 'links', urls: string[] = []): Node[] {
    const adopted: Node[] = [];
    for (const url of urls) {
      const child = nodeAt(url, node.page);
      if (!child || child.isReached) continue;
      Object.assign(child, { isReached: true, parent: node.page });
      adopted.push(child);
    }
    if (adopted.length === 0) return adopted;
    node.children = [...(node.children ?? []), ...adopted];
    node.leads = { ...node.leads, [kind]: adopted.map(({ page }) => page.url) };
    return adopted;
  }

  function readHints(node: Node, { next, parents = [], sections = [] }: Outline): void {
    const following = nodeAt(next, node.page);
    if (following && following !== node && !following.previous) {
      [node.next, following.previous] = [following, node];
      node.leads = { ...node.leads, next: following.page.url };
    }
    for (const [url, parent] of parents) {
      const child = nodeAt(url, node.page);
      if (child) child.listedUnder ??= atlas.find(parent);
    }
    for (const [url, section] of sections) {
      const child = nodeAt(url, node.page);
      if (child) child.section ??= section;
    }
  }

  /** Menus are followed as far as they go before any other link is. */
  function grow(root: Node): void {
    root.isReached = true;
    const reached = [root];
    const otherLinks: (string[] | undefined)[] = [];
    for (let menus = 0, links = 0; links < reached.length; ) {
      const isMenu = menus < reached.length;
      const node = reached[isMenu ? menus++ : links++] as Node;
      const outline = isMenu ? outlineOf(node.page) : undefined;
      if (outline) {
        readHints(node, outline);
        otherLinks.push(
          outline.links?.filter((url) => nodeAt(url, node.page)?.isReached === undefined && nodeAt(url, node.page)),
        );
      }
      for (const child of outline ? adopt(node, 'menu', outline.menu) : adopt(node, 'links', otherLinks[links - 1]))
        reached.push(child);
      if (!outline) otherLinks[links - 1] = undefined;
    }
  }

  const trees: Node[] = [];
  for (const page of roots) {
    const node = nodes.get(page);
    if (!node || node.isReached) continue;
    trees.push(node);
    grow(node);
  }
  return flatten(trees);
}

/** The earliest page without a place from which "next" links lead to this one. */
function headOfChain(node: Node, placed: Map<Page | undefined, Stop>): Node {
  let head = node;
  while (head.previous && !placed.has(head.previous.page)) {
    head = head.previous;
    if (head === node) break;
  }
  return head;
}

function flatten(trees: Node[]): Stop[] {
  const placed = new Map<Page | undefined, Stop>();
  const waiting = trees.toReversed();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const first = placed.size === 0 || placed.has(node.page) ? node : headOfChain(node, placed);
    for (let stop: Node | undefined = first; stop && !placed.has(stop.page); stop = stop.next) {
      const parent = [stop.listedUnder, stop.parent].find((page) => placed.has(page));
      placed.set(stop.page, {
        page: stop.page,
        parent,
        section: stop.section ?? placed.get(parent)?.section,
        leads: stop.leads,
      });
    }
    for (const child of node.children?.toReversed() ?? []) waiting.push(child);
  }
  return [...placed.values()];
}
