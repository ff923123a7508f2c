import { join, posix } from 'node:path';
import type { Json } from '../../core/index.js';
import { readBraces, TYPESCRIPT } from '../../declarations/index.js';
import { listFiles } from '../../store/index.js';
import { ApiPages } from '../api-pages.js';
import type { ApiContext, Package } from '../ecosystem.js';
import { objectOf, readData } from '../project.js';

const DECLARATIONS = /\.d\.[cm]?ts$/;
const IMPORT = /(?:\bfrom|\bimport ?\(?|\brequire\()\s*["'](\.[^"'\n]*)["']|<reference path=["']([^"'\n]+)["']/g;
/** With fewer entry points than this, each is meant to be read, whether or not it has comments. */
const FEW_ENTRIES = 12;

const stemOf = (path: string): string => posix.normalize(path).replace(/(?:\.d)?\.[cm]?[jt]sx?$|\/$/, '');

const pathsIn = (value: Json | undefined): string[] =>
  typeof value === 'string' ? [value] : Object.values(typeof value === 'object' ? (value ?? {}) : {}).flatMap(pathsIn);

/** The declarations that can be reached from a package's entry points, with their comments. */
export async function readTypes({ name, version, folder = '' }: Package, context: ApiContext): Promise<ApiPages> {
  const files = listFiles(folder).filter((file) => DECLARATIONS.test(file));
  const byStem = new Map(files.map((file) => [stemOf(file), file]));
  const find = (path: string): string | undefined =>
    byStem.get(stemOf(path)) ?? byStem.get(posix.join(stemOf(path), 'index'));
  const first = (value: Json | undefined): string[] =>
    pathsIn(value)
      .flatMap((path) => find(path) ?? [])
      .slice(0, 1);
  const matching = (pattern: string): string[] => {
    const [start = '', end] = stemOf(pattern).split('*');
    return end === undefined ? [] : files.filter((file) => file.startsWith(start) && stemOf(file).endsWith(end));
  };

  const { types, typings, main, exports } = await readData(join(folder, 'package.json'), 'json');
  const subpaths = Object.entries(objectOf(exports)).filter(
    // A package may carry its last major version along.
    ([key]) =>
      key.startsWith('./') && (/^\.\/v(\d+)\b/.exec(key)?.[1] ?? version.split('.')[0]) === version.split('.')[0],
  );
  const root = first([
    objectOf(exports)['.'] ?? (subpaths.length > 0 ? null : (exports ?? null)),
    types ?? null,
    typings ?? null,
    main ?? null,
    'index',
  ]);
  const others = subpaths.flatMap(([key, value]) =>
    key.includes('*') ? pathsIn(value).slice(0, 1).flatMap(matching) : first(value),
  );

  const api = new ApiPages({ language: 'ts', toMarkdown: (doc) => doc }, context);
  const reached = new Set<string>();
  async function follow(starts: string[], needsDocs: boolean): Promise<void> {
    const waiting = new Set(starts);
    for (const file of waiting) {
      if (reached.has(file)) continue;
      reached.add(file);
      const source = await api.read(join(folder, file));
      for (const [, imported, referenced = ''] of source.matchAll(IMPORT)) {
        const next = find(posix.join(posix.dirname(file), imported ?? referenced));
        if (next) waiting.add(next);
      }
      const { doc, declarations } = readBraces(source, TYPESCRIPT);
      const path = stemOf(file).replace(/^(?:(?:dist|lib|build|types|typings|esm|cjs|src)\/)+/, '');
      api.add({ path, title: `${name}/${path}`, doc, declarations: declarations.map((one) => ['', one]) }, needsDocs);
    }
  }
  await follow(root, false);
  await follow(others, others.length > FEW_ENTRIES);
  if (reached.size === 0) await follow(files, true);
  return api;
}
