import { percentDecode } from '../core/index.js';
import { harmlessStem, safeFileName, shortHash } from '../store/index.js';

/** Leaves room for the mirror's own folder within the 260 characters that Windows allows a path. */
const MAX_PATH = 160;
const PAGE_EXTENSION = /\.(x?html?|mdx?|php|aspx?)$/i;
const LIKE_A_FILE = /\.md$|^(llms(-full)?\.txt|sitesift\.json)$/i;

/** The deepest folder that holds all of the scope on its first host. */
export function rootOf([first = '', ...others]: string[]): string {
  const origin = `${new URL(first).origin}/`;
  let root = first;
  for (const folder of others)
    while (folder.startsWith(origin) && !folder.startsWith(root)) root = new URL('..', root).href;
  return root;
}

/** The file that a URL would like: its path below the root, or its host and path if it lies elsewhere. */
export function preferredFile(url: string, root: string): string {
  const [address = '', route] = url.split(/#!?\/?/, 2);
  const [page = '', query = route?.split('?')[1]] = address.split(/\?(.*)/s);
  const below = `${page}/`.startsWith(root) ? page.slice(root.length) : page.replace(/^https?:\/\//, '');
  const path = route === undefined ? below : `${below.replace(/(^|\/)index\.html?$/, '$1')}/${route.split('?')[0]}`;
  const names = path.split('/').map(percentDecode);
  const stem = (names.pop() ?? '').replace(PAGE_EXTENSION, '') || 'index';
  const folders = names.filter(Boolean).map((name) => safeFileName(name).replace(LIKE_A_FILE, '$&_'));
  const file = [...folders, harmlessStem(safeFileName(query ? `${stem}@${percentDecode(query)}` : stem))].join('/');
  if (file.length <= MAX_PATH) return `${file}.md`;
  const cut = [...file].slice(0, MAX_PATH / 2).join('');
  return `${cut.split('/').map(safeFileName).join('/')}-${shortHash(url)}.md`;
}

/** Gives each URL a file that no other has, even where case does not count. */
export class FileNames {
  readonly #taken = new Set<string>();

  /** `isForeign` tells of a file that is in the way. */
  constructor(
    private readonly root: string,
    private readonly isForeign: (file: string) => boolean,
  ) {}

  keep(file: string): string {
    this.#taken.add(file.toUpperCase());
    return file;
  }

  assign(url: string): string {
    const preferred = preferredFile(url, this.root);
    let file = preferred;
    for (let attempt = 0; this.#taken.has(file.toUpperCase()) || this.isForeign(file); attempt++)
      file = preferred.replace(/\.md$/, `-${shortHash(url + (attempt || ''))}.md`);
    return this.keep(file);
  }
}
