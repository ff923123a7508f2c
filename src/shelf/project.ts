import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { isJsonObject, type Json, type JsonObject, messageOf, SitesiftError } from '../core/index.js';
import { isFolder } from '../read/index.js';
import { readText } from '../store/index.js';

const MANIFESTS = ['package.json', 'pyproject.toml', 'requirements.txt', 'Pipfile', 'Cargo.toml', 'go.mod'];
const LARGEST_LOCK = 256 * 1024 * 1024;

export const objectOf = (value: Json | undefined): JsonObject => (isJsonObject(value) ? value : {});
export const listOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);
export const textOf = (value: Json | undefined): string | undefined =>
  typeof value === 'string' && value ? value : undefined;
export const textsOf = (value: Json | undefined): string[] => listOf(value).flatMap((one) => textOf(one) ?? []);

/** The names in a folder, or none if it is not there. */
export const namesIn = (folder: string): string[] => (isFolder(folder) ? readdirSync(folder).sort() : []);

export const isInside = (path: string, folder: string): boolean =>
  existsSync(path) && `${realpathSync(path)}${sep}`.startsWith(join(realpathSync(folder), sep));

const PARSERS = {
  json: async (text: string) => JSON.parse(text),
  // bun.lock has commas before its closing brackets.
  jsonc: async (text: string) => JSON.parse(text.replace(/,(?=\s*\n\s*[}\]])/g, '')),
  toml: async (text: string) => (await import('smol-toml')).parse(text),
  yaml: async (text: string) =>
    (await import('yaml')).parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false }).at(-1)?.toJS(),
};

/** A manifest or a lock file, which is empty if it is not there. */
export async function readData(path: string, syntax: keyof typeof PARSERS): Promise<JsonObject> {
  if (!existsSync(path)) return {};
  const text = await readText(path, LARGEST_LOCK);
  try {
    return objectOf(await PARSERS[syntax](text));
  } catch (error) {
    const reason = messageOf(error)
      .split('\n', 1)[0]
      ?.replace(/"[\s\S]*/, '')
      .replace(/[\s.,]+$/, '');
    throw new SitesiftError('BAD_MANIFEST', `${path} is not valid ${syntax.toUpperCase()}: ${reason}.`);
  }
}

export const readIfThere = async (path: string): Promise<string> =>
  existsSync(path) ? readText(path, LARGEST_LOCK) : '';

/** The project that a folder is part of: the nearest folder, from there up, that has a manifest. */
export class Project {
  readonly root: string;
  /** From the root up, where a workspace keeps its lock file and its packages. */
  readonly folders: string[];
  readonly #known = new Map<string, Promise<unknown>>();

  /** Without `allowsLocal`, a manifest or a link cannot lead to other files of the machine. */
  constructor(
    start: string,
    readonly allowsLocal: boolean,
    readonly warn: (message: string) => void,
  ) {
    const above = [resolve(start)];
    for (let last = resolve(start); dirname(last) !== last; last = dirname(last)) above.push(dirname(last));
    const at = above.findIndex((folder) =>
      [...MANIFESTS, 'requirements', '.git'].some((name) => existsSync(join(folder, name))),
    );
    this.folders = above.slice(Math.max(at, 0));
    this.root = this.folders[0] as string;
  }

  /** The nearest file or folder that has one of these names. */
  nearest(...names: string[]): string | undefined {
    return this.folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
  }

  /** Works something out once. */
  once<T>(key: string, find: () => Promise<T>): Promise<T> {
    if (!this.#known.has(key)) this.#known.set(key, find());
    return this.#known.get(key) as Promise<T>;
  }

  /** The folders of a workspace's members, from patterns such as `packages/*`. */
  members(patterns: string[]): string[] {
    const step = (folders: string[], name: string): string[] =>
      folders.flatMap((folder) => {
        const [start = '', end] = name.split(/\*+/);
        if (end === undefined) return join(folder, name);
        const names = namesIn(folder).filter((one) => one.startsWith(start) && one.endsWith(end));
        return names.filter((one) => one !== 'node_modules').map((one) => join(folder, one));
      });
    const expand = (pattern: string): string[] => pattern.split('/').reduce(step, [this.root]);
    const excluded = patterns.flatMap((pattern) => (pattern.startsWith('!') ? expand(pattern.slice(1)) : []));
    return patterns.flatMap(expand).filter((folder) => !excluded.includes(folder) && isInside(folder, this.root));
  }
}
