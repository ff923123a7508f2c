import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { getDomain } from 'tldts';

/** A few passages of a page that must stay, and a few that must go. */
export interface Passages {
  wanted: string[];
  unwanted: string[];
}

export interface LabelledPage {
  /** The name of its folder. */
  set: string;
  id: string;
  url?: string;
  domain: string;
  type: string;
  /** A language model drafted its labels, so some are far off. */
  isDrafted?: boolean;
  /** The whole text of the main content, or samples of it. */
  truth: string | Passages;
  html: () => string;
}

const readText = (path: string): string =>
  (path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();

function toPage(folder: string, id: string, address: string, type: string, truth: LabelledPage['truth']): LabelledPage {
  const url = /^https?:/.test(address) && URL.canParse(address) ? address : undefined;
  // An archived page belongs to the site that it was copied from. Pages without an address are named after theirs.
  const source = address?.replace(/^https?:\/\/web\.archive\.org\/web\/\w+\/|^\w+::/, '') ?? '';
  const domain = getDomain(url ? source : source.replace(/(\.\w{2,3})[.-].*/, '$1'), { allowPrivateDomains: true });
  return {
    set: basename(resolve(folder)),
    id,
    url,
    domain: domain?.split('.')[0] ?? id.replace(/-.*/, ''),
    type,
    truth,
    html: () => readText(join(folder, 'html', `${id}.html.gz`)),
  };
}

/** Reads `html/ID.html.gz`, with labels in `ground-truth/ID.json.gz` as WCXB has them, or passages in `pages.json`. */
export function readPages(folder: string): LabelledPage[] {
  const list = join(folder, 'pages.json');
  if (existsSync(list)) {
    const pages: { id: string; url: string; with: string[]; without: string[] }[] = JSON.parse(readText(list));
    return pages.map((page) =>
      toPage(folder, page.id, page.url, 'article', { wanted: page.with, unwanted: page.without }),
    );
  }
  return readdirSync(join(folder, 'ground-truth'))
    .sort()
    .map((file) => {
      const { url, ground_truth: truth, _internal } = JSON.parse(readText(join(folder, 'ground-truth', file)));
      const type = _internal?.page_type?.primary ?? 'article';
      const page = toPage(folder, file.replace(/\..*/, ''), url, type, truth.main_content ?? '');
      // Only WCXB lists passages beside the whole text.
      return { ...page, isDrafted: 'without' in truth };
    });
}

/** Words as the benchmark splits them. */
export const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];

/** A number from 0 up to 1 that depends only on the text. */
export function chanceOf(text: string): number {
  return createHash('sha1').update(text).digest().readUInt32BE() / 2 ** 32;
}
