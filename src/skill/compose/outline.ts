import { posix } from 'node:path';
import { isHomeFile } from '../docs.js';
import { linkedFiles, type Page } from './page.js';
import { humanised } from './titles.js';

/** A page, a group of pages, or a page with others below it. */
export interface Part {
  title: string;
  page?: Page;
  children: Part[];
  /** It is a stretch of a part too long for one index. */
  isRun?: boolean;
}

type Placed = Part & { depth: number; mentioned?: Set<string> };

const MOST_DEPTH = 4;

export const pagesOf = (part: Part): Page[] => [...(part.page ? [part.page] : []), ...part.children.flatMap(pagesOf)];

/** A home page that lists pages under several headings has grouped them. Gives each one's heading. */
function captionsOn(home: Page): Map<string, string> {
  const captions = new Map<string, string>();
  for (const { heading, blocks } of home.sections) {
    const entries = blocks.flatMap(({ text }) => text.match(/^(?:[-*] |\*\*)\[.*/gm) ?? []);
    const files = entries.flatMap((entry) => linkedFiles(home, entry).slice(0, 1));
    if (heading) for (const file of files) if (!captions.has(file)) captions.set(file, heading);
  }
  return captions;
}

/** Each page's caption, from the navigation or else the home page, if either puts most pages into several groups. */
function captionsOf(pages: Page[], home: Page): Map<string, string> {
  const stated = new Map(pages.flatMap(({ file, section }) => (section ? [[file, section]] : [])));
  const groupsMost = (captions: Map<string, string>): boolean =>
    captions.size > pages.length / 2 && new Set(captions.values()).size > 1;
  return [stated, captionsOn(home)].find(groupsMost) ?? new Map();
}

/** The pages that a page mentions only in running text, which does not make them part of it. */
function mentionedBy(page: Page): Set<string> {
  const entries = page.markdown.match(/^[\s>|*-]{0,40}(?:\d+\. )?(?:<a [^>]*><\/a>)?[*`]{0,3}\[.*|^ *[-*|] .*/gm) ?? [];
  const listed = new Set(linkedFiles(page, entries.join('\n')));
  return new Set(linkedFiles(page, page.markdown).filter((file) => !listed.has(file)));
}

/** Arranges the pages as a tree: by the navigation's captions, then by folders, then by which page lists which. */
export function toOutline(pages: Page[]): Part[] {
  const [home] = pages;
  if (!home) return [];
  const root: Placed = { title: '', children: [], depth: 0 };
  const byFile = new Map(pages.map((page) => [page.file, page]));
  const parts = new Map<string, Placed>();
  const captions = captionsOf(pages, home);

  /** Makes a part on first sight, so that each stands where its first page does. */
  function partOf(key: string, title: string, page: Page | undefined, findParent: () => Placed): Placed {
    const known = parts.get(key);
    if (known) return known;
    const parent = findParent();
    const part = { title, page, children: [], depth: parent.depth + 1 };
    parent.children.push(part);
    parts.set(key, part);
    return part;
  }
  const caption = (title: string): Placed => partOf(`caption ${title}`, title, undefined, () => root);
  function folder(path: string): Placed {
    if (path === '.') return root;
    const index = [`${path}/index.md`, `${path}/README.md`, `${path}.md`].map((file) => byFile.get(file)).find(Boolean);
    const owner = index === home || captions.has(index?.file ?? '') ? undefined : index;
    return partOf(owner?.file ?? path, owner?.title ?? humanised(path), owner, () => folder(posix.dirname(path)));
  }
  function parentOf(page: Page): Placed {
    if (page === home && isHomeFile(page.file)) return root;
    const title = captions.get(page.file);
    if (title) return caption(title);
    if (page.file.includes('/')) return folder(posix.dirname(page.file));
    const parent = page.parent === home?.file ? undefined : parts.get(page.parent ?? '');
    // Pages that only link to the next would make a chain as long as the site.
    if (!parent?.page || parent.depth >= MOST_DEPTH) return root;
    parent.mentioned ??= mentionedBy(parent.page);
    return parent.mentioned.has(page.file) ? root : parent;
  }
  function place(page: Page): Part {
    const own = /^(.+)\/(?:index|README)\.md$/.exec(page.file)?.[1];
    if (own && !captions.has(page.file) && page !== home && folder(own).page === page) return folder(own);
    return partOf(page.file, page.title, page, () => parentOf(page));
  }
  // Captions from the home page bring its order with them.
  const first = [...captions.keys()].flatMap((file) => byFile.get(file) ?? []).filter(({ section }) => !section);
  for (const page of [home, ...first, ...pages]) place(page);
  return simplified(root.children.map(withOwnPage));
}

/** A group whose first page bears its name is that page, with the others below it. */
function withOwnPage(part: Part): Part {
  const [first, ...others] = part.children;
  if (part.page || !first?.page || first.title.toLowerCase() !== part.title.toLowerCase()) return part;
  return { ...first, children: [...first.children, ...others] };
}

/** A group of one adds nothing, and neither does one that holds nearly everything. */
function simplified(parts: Part[]): Part[] {
  const lifted = parts.map((part) => (!part.page && part.children.length === 1 ? (part.children[0] as Part) : part));
  const [only, ...others] = lifted.filter(({ children }) => children.length > 0);
  if (!only || others.length > 0 || lifted.length > 3) return lifted;
  const opened = [...(only.page ? [{ ...only, children: [] }] : []), ...only.children];
  return simplified(lifted.flatMap((part) => (part === only ? opened : part)));
}
