import { stat } from 'node:fs/promises';
import { basename, dirname, extname, resolve } from 'node:path';
import { type Document, percentDecode, tryParseUrl } from '../../core/index.js';
import {
  AtomicFile,
  harmlessStem,
  pathInside,
  resultPathOf,
  safeFileName,
  shortHash,
  writeAtomically,
} from '../../store/index.js';
import type { Context } from '../operation.js';
import type { ReadInput } from './definition.js';
import type { LocalSources } from './folders.js';
import { EXTENSIONS, type Presenter } from './format.js';

/** Where the pages of one run go. */
export interface Destination {
  /** The folder that a page's Markdown lands in, or the working folder. */
  folderFor(document: Document, source: string): string;
  /** Gives the page's file, if it has one to itself. */
  add(document: Document, source: string): Promise<unknown>;
  /** Ends the run. One that is unfinished, empty or not whole leaves an existing file as it was. Gives the file written. */
  close(keep: boolean, isWhole?: boolean): Promise<string | undefined>;
}

type Layout = ReadInput['layout'];

/** The folders and the name, without its ending, that a page would like. */
function namesOf(address: string, layout: Layout): string[] {
  const url = tryParseUrl(address);
  if (!url) return ['input'];
  const path = percentDecode(url.pathname).replace(/\.(x?html?|php|md|txt|json|pdf|xml)$/i, '');
  if (url.protocol === 'file:') return [safeFileName(basename(path))];
  const slug = path + percentDecode(url.search);
  if (layout === 'flat') return [safeFileName(url.host + slug)];
  return [safeFileName(url.host), slug === '/' ? 'index' : harmlessStem(safeFileName(slug))];
}

function toFolder(
  folder: string,
  layout: Layout,
  { sources, stems }: LocalSources,
  presenter: Presenter,
  context: Context<Document>,
): Destination {
  const stemOf = ({ url }: Document, source: string): string => stems.get(source) ?? namesOf(url, layout).join('/');
  const pathOf = (name: string): string => pathInside(folder, name + EXTENSIONS[presenter.format][0]);
  // No result takes the place of another, or of a file that is being read.
  const keyOf = (path: string): string => resolve(path).toLowerCase();
  const taken = new Set(sources.map(keyOf));
  return {
    folderFor: (document, source) => dirname(pathOf(stemOf(document, source))),
    async add(document, source) {
      const text = presenter.present(document, false);
      const stem = stemOf(document, source);
      let path = pathOf(stem);
      for (let clash = 0; taken.has(keyOf(path)); clash++)
        path = pathOf(`${stem}-${shortHash(`${document.url} ${clash}`)}`);
      taken.add(keyOf(path));
      await writeAtomically(path, text);
      context.detail(`${document.url} -> ${path}`);
      return path;
    },
    close: async () => undefined,
  };
}

async function toFile(path: string, presenter: Presenter, several: boolean): Promise<Destination> {
  const file = await AtomicFile.create(path);
  // A .json file must be one value, so several pages make an array.
  const isArray = several && presenter.format === 'json' && extname(path).toLowerCase() === '.json';
  let isFirst = true;
  return {
    folderFor: () => dirname(path),
    async add(document) {
      const text = presenter.present(document, several);
      await file.write(isArray ? `${isFirst ? '[' : ','}${text}` : text);
      isFirst = false;
    },
    async close(keep, isWhole = true) {
      const written = await resultPathOf(path, isWhole);
      if (keep && isArray) await file.write(']\n');
      await (keep ? file.commit(written === path ? undefined : written) : file.discard());
      return keep ? written : undefined;
    },
  };
}

export async function openDestination(
  { output: path, layout }: ReadInput,
  presenter: Presenter,
  local: LocalSources,
  context: Context<Document>,
): Promise<Destination> {
  const several = local.hasFolder || local.sources.length > 1;
  if (path === undefined || path === '-') {
    return {
      folderFor: () => '.',
      add: (document) => context.emit(document, presenter.present(document, several)),
      close: async () => undefined,
    };
  }
  const existing = await stat(path).catch(() => undefined);
  const isFolder = existing ? existing.isDirectory() : /[\\/]$/.test(path) || (several && !extname(path));
  return isFolder ? toFolder(path, layout, local, presenter, context) : toFile(path, presenter, several);
}
