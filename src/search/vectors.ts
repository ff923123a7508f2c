import { throwIfAborted } from '../core/index.js';
import type { Embedder } from '../embed/index.js';
import type { Database } from '../store/index.js';
import { setState, stateOf, type UpdateOptions } from './store.js';

const GISTS_A_TRANSACTION = 32;
/** A process that has not stored a vector for this long has stopped embedding. */
const BUSY_MS = 60_000;

/** A byte for each number. Cosines do not depend on the scale, so each vector uses the whole range. */
function toBytes(vector: Float32Array): Uint8Array {
  const scale = 127 / (vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1);
  return new Uint8Array(Int8Array.from(vector, (value) => Math.round(value * scale)).buffer);
}

export const fromBytes = (bytes: Uint8Array): Int8Array => new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length);

/** The sign of each number, 32 to a word. */
function signsOf(vector: Int8Array | Float32Array): Int32Array {
  const signs = new Int32Array(Math.ceil(vector.length / 32));
  for (let at = 0; at < vector.length; at++)
    if ((vector[at] ?? 0) > 0) signs[at >> 5] = (signs[at >> 5] ?? 0) | (1 << (at & 31));
  return signs;
}

/** Every passage's id and signs in one value, which is small enough to read for each query, even in many indexes. */
function writeSketch(database: Database): void {
  const rows = database.all<{ id: number; vector: Uint8Array }>(
    'SELECT id, vector FROM passages JOIN vectors USING (meaning)',
  );
  const sketch = Int32Array.from(rows.flatMap(({ id, vector }) => [id, ...signsOf(fromBytes(vector))]));
  setState(database, 'sketch', new Uint8Array(sketch.buffer));
}

function isTakenByAnother(database: Database): boolean {
  const [pid = 0, at = 0] = (stateOf<string>(database, 'busy') ?? '').split(' ').map(Number);
  try {
    return pid !== process.pid && Date.now() - at < BUSY_MS && process.kill(pid, 0);
  } catch {
    return false;
  }
}

const MISSING = 'FROM passages WHERE meaning IS NOT NULL AND meaning NOT IN (SELECT meaning FROM vectors)';

/**
 * Embeds the passages that have no vector yet, and says whether all now have one. Each batch is stored at once, so the
 * work survives a kill. It stops at the `deadline`, and leaves the work to a process that is already at it.
 */
export async function embedPassages(
  database: Database,
  embedder: Embedder,
  { deadline, signal, progress }: UpdateOptions & { deadline?: number },
): Promise<boolean> {
  if (stateOf(database, 'model') !== embedder.id) {
    database.transaction(() => {
      database.exec(`DELETE FROM vectors; DELETE FROM state WHERE name = 'sketch'`);
      setState(database, 'model', embedder.id);
    });
  }
  if (database.get(`SELECT 1 FROM state WHERE name = 'sketch'`)) return true;
  if (isTakenByAnother(database)) return false;
  const ids = database.all<{ id: number }>(`SELECT min(id) AS id ${MISSING} GROUP BY meaning ORDER BY 1`);
  try {
    for (let done = 0; done < ids.length; done += GISTS_A_TRANSACTION) {
      throwIfAborted(signal);
      if (Date.now() > (deadline ?? Infinity)) return false;
      progress?.({ done, total: ids.length, message: 'indexing by meaning' });
      const batch = database.all<{ meaning: string; gist: string }>(
        `SELECT meaning, gist FROM passages JOIN texts USING (id) WHERE id IN (SELECT value ->> 'id' FROM json_each(?))
         AND NOT EXISTS (SELECT 1 FROM vectors WHERE vectors.meaning = passages.meaning)`,
        JSON.stringify(ids.slice(done, done + GISTS_A_TRANSACTION)),
      );
      const vectors = await embedder.embed(
        batch.map(({ gist }) => gist),
        signal,
      );
      const isOurs = database.transaction(() => {
        if (stateOf(database, 'model') !== embedder.id) return false;
        for (const [index, vector] of vectors.entries())
          database.run('INSERT OR REPLACE INTO vectors VALUES (?, ?)', batch[index]?.meaning, toBytes(vector));
        setState(database, 'busy', `${process.pid} ${Date.now()}`);
        return true;
      });
      if (!isOurs) return false;
    }
    return database.transaction(() => {
      // Another search may have added pages meanwhile.
      if (database.get(`SELECT 1 ${MISSING}`)) return false;
      writeSketch(database);
      return true;
    });
  } finally {
    setState(database, 'busy', '');
  }
}

function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** For each index, the ids of its passages among the `most` in all whose signs differ least from the query's. */
export function nearest(databases: Database[], query: Float32Array, most: number): number[][] {
  const wanted = signsOf(query);
  const width = wanted.length + 1;
  const tally = new Int32Array(wanted.length * 32 + 1);
  const measured = databases.map((database) => {
    const sketch = new Int32Array(new Uint8Array(stateOf<Uint8Array>(database, 'sketch') ?? []).buffer);
    const distances = new Uint16Array(sketch.length / width);
    for (let row = 0; row < distances.length; row++) {
      let distance = 0;
      for (let at = 1; at < width; at++) distance += countOnes((sketch[row * width + at] ?? 0) ^ (wanted[at - 1] ?? 0));
      distances[row] = distance;
      tally[distance] = (tally[distance] ?? 0) + 1;
    }
    return { sketch, distances };
  });
  let [farthest, taken] = [-1, 0];
  while (taken < most && farthest < tally.length) taken += tally[++farthest] ?? 0;
  return measured.map(({ sketch, distances }) => {
    const ids: number[] = [];
    for (let row = 0; row < distances.length; row++)
      if ((distances[row] ?? 0) <= farthest) ids.push(sketch[row * width] ?? 0);
    return ids;
  });
}
