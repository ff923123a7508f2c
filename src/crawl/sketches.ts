import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Sketch } from '../content/index.js';
import type { Document } from '../core/index.js';
import type { Database } from '../store/index.js';
import type { PageOptions } from './documents.js';
import { CrawledPage } from './handlers/page.js';

/** A page whose content had to be guessed, with all that it takes to convert it again. It is plain JSON. */
export interface Sketched {
  sketch: Sketch;
  /** Its bytes, deflated, in base 64. */
  body: string;
  contentType?: string;
  encoding?: string;
}

/** A template learns little from more pages than this. */
const SAMPLE = 250;

/** A template has a say only where the user has not chosen what to keep. */
export const leavesChoice = ({ select, full, keep = 'normal' }: PageOptions): boolean =>
  !select && !full && keep === 'normal';

/** Converts a page, and sketches it if the options ask for that and its content had to be guessed. */
export async function convertAndSketch(
  page: CrawledPage,
  options: NonNullable<Parameters<CrawledPage['document']>[0]> & Pick<PageOptions, 'sketches'>,
): Promise<[Document, Sketched | undefined]> {
  let sketch: Sketch | undefined;
  const onSketch = options.sketches ? (made: Sketch) => (sketch = made) : undefined;
  const document = await page.document({ ...options, onSketch });
  // What a site reader wrote owes nothing to the page's blocks.
  if (!sketch || document.attempts.at(-1)?.outcome === 'ok') return [document, undefined];
  const { body, headers, encoding } = page.response;
  const packed = deflateRawSync(body, { level: 1 }).toString('base64');
  return [document, { sketch, body: packed, contentType: headers['content-type'], encoding }];
}

/** Holds sketched pages on disk until the whole site is known. */
export class Sketches {
  static readonly TABLE = 'CREATE TABLE sketches (url TEXT NOT NULL UNIQUE, sketch TEXT, source TEXT)';

  constructor(private readonly database: Database) {}

  add(url: string, { sketch, ...source }: Sketched): void {
    const json = [sketch, source].map((value) => JSON.stringify(value));
    this.database.run('INSERT OR REPLACE INTO sketches VALUES (?, ?, ?)', url, ...json);
  }

  /** In order. */
  urls(): string[] {
    return this.database.all<{ url: string }>('SELECT url FROM sketches ORDER BY url').map(({ url }) => url);
  }

  /** Pages spread evenly over the site, whatever the order in which they came. */
  sample(): Sketch[] {
    const urls = this.urls();
    const length = Math.min(urls.length, SAMPLE);
    return Array.from(
      { length },
      (_, at) => this.sketch(urls[Math.floor((at * urls.length) / length)] ?? '') ?? [],
    ).flat();
  }

  sketch(url: string): Sketch | undefined {
    return this.#cell('sketch', url);
  }

  /** The page as it was fetched. */
  page(url: string): CrawledPage {
    const { body, contentType = 'text/html', encoding } = this.#cell('source', url) as Omit<Sketched, 'sketch'>;
    const bytes = inflateRawSync(Buffer.from(body, 'base64'));
    const response = { url, status: 200, headers: { 'content-type': contentType }, body: bytes, encoding };
    return new CrawledPage(
      { url, id: url, depth: 0, namedOrigin: url },
      { ...response, redirects: [], tier: 'http', attempts: [] },
    );
  }

  #cell<Value>(column: string, url: string): Value | undefined {
    const row = this.database.get<{ value: string }>(`SELECT ${column} AS value FROM sketches WHERE url = ?`, url);
    return row && JSON.parse(row.value);
  }
}
