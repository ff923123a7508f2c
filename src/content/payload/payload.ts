import { isJsonObject, type JsonObject, tryParseJson } from '../../core/index.js';
import { type ElementNode, textContent } from '../../dom/index.js';
import { readFlight } from './flight.js';

type Fields = JsonObject;

const REFERENCE = /^\$[L@]?([\da-f]+)$/;
const MAX_DEPTH = 200;

/** The data that a Next.js page carries for its scripts. It is read when it is first asked for. */
export class Payload {
  /** What the site puts before the paths in its data. */
  readonly basePath: string;
  #rows?: Map<string, unknown>;
  #objects?: Fields[];

  constructor(
    private readonly scripts: ElementNode[],
    url: string | undefined,
  ) {
    const address = scripts.find(({ attributes }) => attributes.src?.includes('/_next/'))?.attributes.src;
    const prefix = /^(\/[^/].*?)\/_next\//.exec(address ?? '')?.[1];
    this.basePath = prefix && `${url}/`.includes(`${prefix}/`) ? prefix : '';
  }

  get rows(): Map<string, unknown> {
    if (this.#rows) return this.#rows;
    this.#rows = readFlight(this.scripts.map(textContent));
    const data = this.scripts.find(({ attributes }) => attributes.id === '__NEXT_DATA__');
    return data ? this.#rows.set('data', tryParseJson(textContent(data))) : this.#rows;
  }

  /** A value, or the row that it stands for. */
  follow(value: unknown): unknown {
    const id = typeof value === 'string' && value[0] === '$' && REFERENCE.exec(value)?.[1];
    return id ? this.rows.get(id) : value;
  }

  /** Every object, which includes the props of every component, in the order of the page. */
  get objects(): Fields[] {
    if (this.#objects) return this.#objects;
    const found: Fields[] = [];
    const seen = new Set<unknown>();
    const visit = (given: unknown, depth: number): void => {
      const value = this.follow(given);
      if (typeof value !== 'object' || value === null || depth > MAX_DEPTH || seen.has(value)) return;
      seen.add(value);
      if (isJsonObject(value)) found.push(value);
      for (const inner of Object.values(value)) visit(inner, depth + 1);
    };
    for (const row of [this.rows.get('0'), ...this.rows.values()]) visit(row, 0);
    this.#objects = found;
    return found;
  }

  address(path: string): string {
    return /^\/(?!\/)/.test(path) && !`${path}/`.startsWith(`${this.basePath}/`) ? this.basePath + path : path;
  }
}
