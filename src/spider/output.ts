import { existsSync } from 'node:fs';
import { appendFile, open, rm } from 'node:fs/promises';
import { isJsonObject, type Json, tryParseJson } from '../core/index.js';
import { partialPathOf } from '../store/index.js';
import { flatRow, openTable, type TableWriter, tableFormatOf } from '../tabular/index.js';

const VERSION = 1;

/** The file that a spider's items go to. It takes its place when the run ends. */
export class ItemFile {
  #rows = 0;

  private constructor(
    private readonly path: string,
    private readonly table: TableWriter,
    /** Beside a state file, the items of all its runs, since none of them sees every page. */
    private readonly journal: string | undefined,
  ) {}

  /** Call it before the state file is opened. */
  static async open(path: string, stateFile: string | undefined, warn: (message: string) => void): Promise<ItemFile> {
    const journal = stateFile && `${stateFile}.items`;
    if (stateFile && journal && !existsSync(stateFile)) await rm(journal, { force: true });
    else if (journal && !existsSync(journal))
      warn(`${path} will lack the items of earlier runs of ${stateFile}, which had no output.`);
    const table = await openTable(path, { warn });
    if (journal) await appendFile(journal, '');
    return new ItemFile(path, table, journal);
  }

  /** Takes all the items of one page. */
  async add(page: string, items: unknown[]): Promise<void> {
    if (items.length === 0) return;
    const line = JSON.stringify({ version: VERSION, page, items });
    // The line break comes first, so that a line that a kill cut short spoils no other.
    if (this.journal) await appendFile(this.journal, `\n${line}`);
    else await this.#write(JSON.parse(line).items);
  }

  /** Returns where the items are. Those of a run that is not `whole` go beside an older file, not over it. */
  async close(isWhole: boolean): Promise<string | undefined> {
    if (this.journal) await this.#writeJournal(this.journal);
    const path = isWhole || !existsSync(this.path) ? this.path : await partialPathOf(this.path);
    await this.table.close(this.#rows > 0, path);
    return this.#rows > 0 ? path : undefined;
  }

  async #write(items: Json[]): Promise<void> {
    const isJson = tableFormatOf(this.path)?.endsWith('json');
    for (const item of items) {
      const row = isJsonObject(item) ? item : { value: item };
      await this.table.add(isJson ? row : flatRow(row));
      this.#rows++;
    }
  }

  /** A page that was read again after a kill counts once. */
  async #writeJournal(journal: string): Promise<void> {
    const pages = new Set<Json | undefined>();
    for await (const line of (await open(journal)).readLines()) {
      const entry = tryParseJson(line);
      if (!isJsonObject(entry) || !Array.isArray(entry.items) || pages.has(entry.page)) continue;
      pages.add(entry.page);
      await this.#write(entry.items);
    }
  }
}
