import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parseDocument } from 'yaml';
import { isJsonObject, percentDecode, tryParseJson } from '../../core/index.js';
import { parseLlmsTxt } from '../../discover/index.js';
import { readText } from '../../store/index.js';
import type { DocsProject } from './surroundings.js';

/** The address that a folder's files are given, so that their links resolve as on a site. It is never fetched. */
export const LOCAL = 'https://local.invalid/';

export interface Navigation {
  title?: string;
  /** Paths as the list writes them, which may lack their extension. */
  entries: { path: string; section?: string }[];
}

type Entries = Navigation['entries'];

/** In mkdocs.yml an entry is a path, or a title with a path or with more entries. */
function mkdocsEntries(node: unknown, section?: string): Entries {
  if (typeof node === 'string') return [{ path: node, section }];
  if (Array.isArray(node)) return node.flatMap((child) => mkdocsEntries(child, section));
  return Object.entries(isJsonObject(node) ? node : {}).flatMap(([title, child]) =>
    mkdocsEntries(child, section ?? (Array.isArray(child) ? title : undefined)),
  );
}

function mintlifyEntries(node: unknown, section?: string): Entries {
  if (Array.isArray(node))
    return node.flatMap((child) =>
      typeof child === 'string' ? { path: child, section } : mintlifyEntries(child, section),
    );
  if (!isJsonObject(node)) return [];
  return Object.values(node).flatMap((child) =>
    mintlifyEntries(child, typeof node.group === 'string' ? node.group : section),
  );
}

function fromSettings(
  settings: unknown,
  titleKey: string,
  listKey: string,
  read: (node: unknown) => Entries,
): Navigation {
  const { [titleKey]: title, [listKey]: list } = isJsonObject(settings) ? settings : {};
  return { title: typeof title === 'string' ? title : undefined, entries: read(list) };
}

const fromMkdocs = (text: string): Navigation =>
  fromSettings(parseDocument(text).toJS(), 'site_name', 'nav', mkdocsEntries);
const fromMintlify = (text: string): Navigation =>
  fromSettings(tryParseJson(text), 'name', 'navigation', mintlifyEntries);
const fromMarkdown = (text: string): Navigation => ({
  entries: parseLlmsTxt(text, LOCAL).pages.map(({ url, section }) => ({
    path: percentDecode(url.replace(LOCAL, '')),
    section,
  })),
});

const LISTS: [file: string, read: (text: string) => Navigation][] = [
  ['../mkdocs.yml', fromMkdocs],
  ['mkdocs.yml', fromMkdocs],
  ['docs.json', fromMintlify],
  ['mint.json', fromMintlify],
  ['SUMMARY.md', fromMarkdown],
  ['_sidebar.md', fromMarkdown],
  ['llms.txt', fromMarkdown],
];

export const isNavigationFile = (file: string): boolean => LISTS.some(([name]) => name === file);

const TOCTREE = /^( *)\.\. toctree::.*\n((?:\1 .*\n|\n)*)|^ *[`:]{3,}\{toctree\}.*\n([\s\S]*?)^ *[`:]{3}/gm;

/** The order of Sphinx's tables of contents, from the home page down. */
export function readToctrees(texts: Map<string, string>, project: DocsProject): Entries {
  const entries = new Map<string, string | undefined>();
  function visit(path: string, section: string | undefined, depth: number): void {
    if (entries.has(path) || depth > 50) return;
    entries.set(path, section);
    for (const [, , rst, myst] of `${texts.get(path)}\n`.matchAll(TOCTREE)) {
      const body = rst ?? myst ?? '';
      const caption = section ?? /^\s*:?caption: *(.+)/m.exec(body)?.[1];
      for (const [, line = ''] of body.matchAll(/^ *([^:\s].*)/gm))
        for (const page of project.pagesNamed(/<(.+)>/.exec(line)?.[1] ?? line.trim(), path))
          visit(page, caption, depth + 1);
    }
  }
  for (const home of ['index', 'contents']) for (const path of project.pagesNamed(home, '')) visit(path, undefined, 0);
  return entries.size > 1 ? [...entries].map(([path, section]) => ({ path, section })) : [];
}

/** The order that a docs folder's own settings give its pages. */
export async function readNavigation(folder: string, warn: (message: string) => void): Promise<Navigation> {
  for (const [file, read] of LISTS.filter(([file]) => existsSync(join(folder, file)))) {
    try {
      const { title, entries } = read(await readText(join(folder, file)));
      const prefix = file === 'mkdocs.yml' ? 'docs' : '.';
      if (title || entries.length > 0)
        return { title, entries: entries.map((one) => ({ ...one, path: posix.join(prefix, one.path) })) };
    } catch {
      warn(`${file} cannot be read, so it does not set the order of the pages.`);
    }
  }
  return { entries: [] };
}
