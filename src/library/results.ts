import { codeOf } from '../core/index.js';
import type { Call, Ending } from './call.js';

/** Definitions and their checks load on the first call, so that importing the library stays quick. */
const load = () => import('./call.js');

export const collect = async <Item>(call: Call) => (await load()).collect<Item>(call);

export async function* stream<Item>(call: Call): AsyncGenerator<Item, Ending> {
  return yield* (await load()).stream<Item>(call);
}

/** Throws when nothing usable came back. */
export async function resultsOf<Item>(call: Call) {
  const { error, items, failures } = await collect<Item>(call);
  if (error) throw error;
  return { items, failures };
}

/** For a search, to which finding nothing is an answer. */
export async function hitsOf<Hit>(call: Call): Promise<Hit[]> {
  try {
    return (await resultsOf<Hit>(call)).items;
  } catch (error) {
    if (codeOf(error) === 'NO_MATCH') return [];
    throw error;
  }
}

/** Rows that can be taken one by one with `for await`, or all at once with `await`. Each use runs the work. */
export interface Rows<Row> extends AsyncIterable<Row>, PromiseLike<Row[]> {}

export const rowsOf = <Row>(call: Call): Rows<Row> => ({
  async *[Symbol.asyncIterator]() {
    const { error } = yield* stream<Row>(call);
    if (error) throw error;
  },
  // biome-ignore lint/suspicious/noThenProperty: awaiting the rows is the point.
  then: (resolve, reject) =>
    resultsOf<Row>(call)
      .then(({ items }) => items)
      .then(resolve, reject),
});

/** A URL, a path, or the bytes of a page or file. */
export type Source = string | URL | Uint8Array | ArrayBuffer;

export const toText = (url: unknown): unknown =>
  Array.isArray(url) ? url.map(toText) : url instanceof URL ? url.href : url;

/** The part of a call that names what it reads. */
export const reading = (source: Source | readonly (string | URL)[], given = {}): Pick<Call, 'given' | 'bytes'> =>
  source instanceof Uint8Array || source instanceof ArrayBuffer
    ? { given: { sources: '-', ...given }, bytes: source instanceof ArrayBuffer ? new Uint8Array(source) : source }
    : { given: { sources: toText(source), ...given } };
