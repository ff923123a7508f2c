import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { learnTemplate } from '../content/index.js';
import type { Document } from '../core/index.js';
import { Database } from '../store/index.js';
import { convertOptionsOf, type PageOptions } from './documents.js';
import { type Sketched, Sketches } from './sketches.js';

const MIGRATIONS = [`${Sketches.TABLE}; CREATE TABLE documents (url TEXT NOT NULL UNIQUE, document TEXT)`];

/** A crawl's Documents, held back until the site's template is known. Close it. */
export class HeldDocuments {
  readonly #folder = mkdtempSync(join(tmpdir(), 'sitesift-held-'));
  readonly #database = Database.openSync(join(this.#folder, 'held.db'), MIGRATIONS).expectManyWrites();
  readonly #sketches = new Sketches(this.#database);

  add({ sketched, ...document }: Document & { sketched?: Sketched }): void {
    this.#database.run('INSERT OR REPLACE INTO documents VALUES (?, ?)', document.url, JSON.stringify(document));
    if (sketched) this.#sketches.add(document.url, sketched);
  }

  /** In the order of their URLs, each as the template leaves it. */
  async *release(options: PageOptions): AsyncGenerator<Document> {
    const template = learnTemplate(this.#sketches.sample());
    for (const { url } of this.#database.all<{ url: string }>('SELECT url FROM documents ORDER BY url')) {
      const row = this.#database.get<{ document: string }>('SELECT document FROM documents WHERE url = ?', url);
      const document: Document = JSON.parse(row?.document ?? '');
      const sketch = this.#sketches.sketch(url);
      const verdicts = sketch && template.judge(sketch, options.explain);
      const converting = { ...convertOptionsOf(options), siteReaders: false, verdicts };
      yield verdicts
        ? {
            ...(await this.#sketches.page(url).document(converting)),
            status: document.status,
            attempts: document.attempts,
          }
        : document;
    }
  }

  close(): void {
    this.#database.close();
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 2 });
  }
}
