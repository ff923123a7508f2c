import { messageOf, tryParseJson, warnProcess } from '../../core/index.js';
import { type Adaptive, type AdaptiveStore, type AsyncAdaptiveStore, siteOf } from './store.js';

/** A store cannot list its keys, so each site's are kept under this one, which no selector can be. */
const KEYS = '# keys';

function keysIn(text: string | null | undefined): string[] {
  const keys = tryParseJson(text ?? '');
  return Array.isArray(keys) ? keys.map(String) : [];
}

/** Selectors cannot wait, so they use a copy of an asynchronous store, whose changes are written behind them. */
class Copy implements AdaptiveStore {
  readonly #sites = new Map<string, Map<string, string>>();
  readonly #loads = new Map<string, Promise<boolean>>();
  /** The newest value of each key that waits for its turn. */
  readonly #unsaved = new Map<string, string>();
  #saving: Promise<void> = Promise.resolve();
  #hasWarned = false;

  constructor(private readonly store: AdaptiveStore | AsyncAdaptiveStore) {}

  /** Reads a site's fingerprints once. False if the store turns out to be synchronous. */
  load(site: string): Promise<boolean> {
    const loading = this.#loads.get(site) ?? this.#read(site);
    this.#loads.set(site, loading);
    loading.catch(() => this.#loads.delete(site));
    return loading;
  }

  get(site: string, key: string): string | undefined {
    return this.#sites.get(site)?.get(key);
  }

  set(site: string, key: string, value: string): void {
    const values = this.#sites.get(site);
    if (!values || values.get(key) === value) return;
    const [name, isNew] = [`${site} ${key}`, !values.has(key)];
    const isQueued = this.#unsaved.has(name);
    values.set(key, value);
    this.#unsaved.set(name, value);
    if (isQueued) return;
    this.#saving = this.#saving
      .then(async () => {
        const newest = this.#unsaved.get(name) ?? value;
        this.#unsaved.delete(name);
        await this.store.set(site, key, newest);
        if (!isNew) return;
        const keys = new Set([...keysIn(await this.store.get(site, KEYS)), key]);
        await this.store.set(site, KEYS, JSON.stringify([...keys]));
      })
      .catch((error) => {
        if (!this.#hasWarned) warnProcess(`Fingerprints could not be saved: ${messageOf(error)}`);
        this.#hasWarned = true;
      });
  }

  get saved(): Promise<void> {
    return this.#saving;
  }

  async #read(site: string): Promise<boolean> {
    const answer = this.store.get(site, KEYS);
    if (typeof Object(answer).then !== 'function') return false;
    const entries = keysIn(await answer).map(async (key) => [key, await this.store.get(site, key)] as const);
    this.#sites.set(
      site,
      new Map((await Promise.all(entries)).flatMap(([key, value]) => (value ? [[key, value]] : []))),
    );
    return true;
  }
}

const copies = new WeakMap<object, Copy>();

/** What a page at a URL may use of a store that is perhaps asynchronous. */
export async function adaptiveFor(
  adaptive: Adaptive | AsyncAdaptiveStore | undefined,
  url: string | undefined,
): Promise<Adaptive | undefined> {
  if (typeof adaptive !== 'object') return adaptive;
  const copy = copies.get(adaptive) ?? new Copy(adaptive);
  copies.set(adaptive, copy);
  return (await copy.load(siteOf(url))) ? copy : (adaptive as AdaptiveStore);
}

/** Waits until an asynchronous store has all that pages have remembered. */
export async function fingerprintsSaved(adaptive: Adaptive | AsyncAdaptiveStore | undefined): Promise<void> {
  if (typeof adaptive === 'object') await copies.get(adaptive)?.saved;
}
