import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { getDomain } from 'tldts';

/** One labelled page, in the layout of WCXB: `html/ID.html.gz` and `ground-truth/ID.json.gz`. */
export interface LabelledPage {
  id: string;
  url?: string;
  domain: string;
  type: string;
  truth: string;
  html: () => string;
}

const readText = (path: string): string =>
  (path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();

export function readPages(folder: string): LabelledPage[] {
  return readdirSync(join(folder, 'ground-truth'))
    .sort()
    .map((file) => {
      const { url, ground_truth: truth, _internal } = JSON.parse(readText(join(folder, 'ground-truth', file)));
      const id = file.replace(/\..*/, '');
      return {
        id,
        url: url || undefined,
        domain: getDomain(url ?? '', { allowPrivateDomains: true }) ?? id,
        type: _internal?.page_type?.primary ?? 'article',
        truth: truth.main_content ?? '',
        html: () => readText(join(folder, 'html', `${id}.html.gz`)),
      };
    });
}

/** Words as the benchmark splits them. */
export const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];

/** A number from 0 up to 1 that depends only on the text. */
export function chanceOf(text: string): number {
  return createHash('sha1').update(text).digest().readUInt32BE() / 2 ** 32;
}

/** Splits pages so that no domain is in two folds. */
export const foldOf = ({ domain }: { domain: string }, folds: number, salt: string): number =>
  Math.floor(chanceOf(salt + domain) * folds);
