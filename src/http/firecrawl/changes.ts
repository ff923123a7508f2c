import type { StructuredPatchHunk } from 'diff';
import { isJsonObject, type Json, squash } from '../../core/index.js';
import { Database, homePath } from '../../store/index.js';
import type { Format } from './scrape-options.js';

const MIGRATIONS = [
  `CREATE TABLE pages (url TEXT NOT NULL, tag TEXT NOT NULL, markdown TEXT, json TEXT, read_at TEXT NOT NULL,
     PRIMARY KEY (url, tag))`,
];
/** Comparing holds up the server's other callers. */
const DIFF_MS = 100;

interface Row {
  /** Null once the page is gone. */
  markdown: string | null;
  json: string | null;
  read_at: string;
}

function changesIn({ oldStart, oldLines, newStart, newLines, lines }: StructuredPatchHunk) {
  let [before, after] = [oldStart, newStart];
  const changes = lines.map((content) => {
    if (content.startsWith('+')) return { type: 'add', add: true, ln: after++, content };
    if (content.startsWith('-')) return { type: 'del', del: true, ln: before++, content };
    return { type: 'normal', normal: true, ln1: before++, ln2: after++, content };
  });
  return { content: `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`, changes };
}

/** The fields whose values differ. */
function fieldsChanged(previous: Json, current: Json) {
  const [before, after] = [previous, current].map(
    (one) => new Map(Object.entries(isJsonObject(one) ? one : { items: one })),
  );
  const pairs = [...new Set([...(before?.keys() ?? []), ...(after?.keys() ?? [])])].map(
    (key) => [key, { previous: before?.get(key) ?? null, current: after?.get(key) ?? null }] as const,
  );
  return Object.fromEntries(pairs.filter(([, pair]) => JSON.stringify(pair.previous) !== JSON.stringify(pair.current)));
}

/** Firecrawl's `changeTracking`: the last Markdown of each page that was asked for with it, by URL and tag. */
export class Tracker {
  static #shared?: Tracker;

  private constructor(
    private readonly database: Database,
    private readonly diff: typeof import('diff'),
  ) {}

  static async open(): Promise<Tracker> {
    const diff = await import('diff');
    // Only its owner can read the folder of jobs, and these pages too may have been read with a caller's cookies.
    Tracker.#shared ??= new Tracker(Database.openSync(homePath('jobs', 'tracked.db'), MIGRATIONS), diff);
    return Tracker.#shared;
  }

  /** Compares a page with its last reading, and keeps this one. A page that is gone has no Markdown. */
  note(url: string, { tag, modes }: Format, markdown: string | undefined, json?: Json) {
    const { database } = this;
    const last = database.transaction(() => {
      const row = database.get<Row>('SELECT * FROM pages WHERE url = ? AND tag = ?', url, tag ?? '');
      const data = json === undefined && row?.markdown === markdown ? row?.json : JSON.stringify(json);
      const values = [url, tag ?? '', markdown, data, new Date().toISOString()];
      database.run('INSERT OR REPLACE INTO pages VALUES (?, ?, ?, ?, ?)', ...values);
      return row;
    });
    const known = { previousScrapeAt: last?.read_at ?? null, visibility: 'visible' };
    if (markdown === undefined) return { ...known, changeStatus: 'removed' };
    if (typeof last?.markdown !== 'string') return { ...known, changeStatus: 'new' };
    if (squash(last.markdown) === squash(markdown)) return { ...known, changeStatus: 'same' };
    return {
      ...{ ...known, changeStatus: 'changed' },
      ...(modes?.includes('git-diff') && { diff: this.#diffOf(last.markdown, markdown) }),
      ...(json !== undefined && { json: fieldsChanged(JSON.parse(last.json ?? '{}'), json) }),
    };
  }

  #diffOf(before: string, after: string) {
    const patch = this.diff.structuredPatch('', '', `${before}\n`, `${after}\n`, '', '', {
      context: 3,
      timeout: DIFF_MS,
    });
    const chunks = (patch?.hunks ?? [replacing(before.split('\n'), after.split('\n'))]).map(changesIn);
    const text = chunks.flatMap(({ content, changes }) => [content, ...changes.map((one) => one.content)]).join('\n');
    return { text, json: { files: [{ from: null, to: null, chunks }] } };
  }
}

/** A true diff, if not the shortest. */
const replacing = (before: string[], after: string[]): StructuredPatchHunk => ({
  ...{ oldStart: 1, oldLines: before.length, newStart: 1, newLines: after.length },
  lines: [...before.map((line) => `-${line}`), ...after.map((line) => `+${line}`)],
});
