// A folder as a source stands for the documents below it, and its tree is kept in the output folder.
import { existsSync } from 'node:fs';
import { basename, dirname, extname, join, resolve, sep } from 'node:path';
import { addTo, option, plural, type Reporter, usageError } from '../../core/index.js';
import { isDocumentName, isFolder, isWebSource } from '../../read/index.js';
import { listFiles, safeFileName } from '../../store/index.js';

const MARKDOWN = /\.(?:md|markdown)$/i;
const TEXT = /\.(?:x?html?|mht|mhtml|md|mdx|markdown|txt|[ct]sv)$/i;
const PICTURE = /\.(?:png|jpe?g|tiff?|webp|gif|bmp)$/i;

export interface LocalSources {
  sources: string[];
  /** The path that a file's result gets in an output folder, without its ending, where its own name will not do. */
  stems: Map<string, string>;
  hasFolder: boolean;
}

/** The ending stays, so that a.pdf and a.docx each have a result whose name does not depend on the other. */
const stemOf = (path: string): string => path.replace(MARKDOWN, '').split('/').map(safeFileName).join('/');

function describeKinds(paths: string[]): string {
  const kinds = [...new Set(paths.map((path) => extname(path).toLowerCase() || basename(path)))];
  const hint = paths.some((path) => PICTURE.test(path)) ? ` ${option('ocr')} reads pictures.` : '';
  return `${kinds.slice(0, 8).join(', ')}${kinds.length > 8 ? ' and others' : ''}.${hint}`;
}

function documentsIn(folder: string, { output, ocr }: { output?: string; ocr?: boolean }, { warn }: Reporter) {
  const target = output === undefined ? undefined : resolve(output);
  const root = resolve(folder);
  // The results of an earlier run are no sources.
  const isResult = (path: string): boolean =>
    target === root
      ? MARKDOWN.test(path)
      : target?.startsWith(root + sep) === true && (join(root, path) + sep).startsWith(target + sep);
  const isReadable = (path: string): boolean =>
    TEXT.test(path) || isDocumentName(path) || (ocr === true && PICTURE.test(path));
  const files = listFiles(folder).filter((path) => !isResult(path));
  const others = files.filter((path) => !isReadable(path));
  if (files.length === others.length)
    throw usageError(`The folder ${folder} holds no document${others[0] ? `, only ${describeKinds(others)}` : '.'}`);
  if (others[0]) warn(`Passed over ${plural(others.length, 'file')} in ${folder}: ${describeKinds(others)}`);
  return files.filter(isReadable);
}

/** Named files that share a name are told apart by as many of their folders as that takes. */
function nameApart(files: string[], stems: Map<string, string>): void {
  const byName = new Map<string, string[]>();
  for (const file of files) {
    const name = basename(file, extname(file)).toLowerCase();
    addTo(byName, name, file);
  }
  for (const group of [...byName.values()].filter(({ length }) => length > 1)) {
    const parts = group.map((file) => resolve(file).split(sep));
    const [first = []] = parts;
    const shared = first.findIndex((part, at) => parts.some((other) => other[at] !== part));
    for (const [at, file] of group.entries()) stems.set(file, stemOf((parts[at] ?? []).slice(shared).join('-')));
  }
}

export function openFolders(
  given: string[],
  input: { output?: string; ocr?: boolean },
  context: Reporter,
): LocalSources {
  const stems = new Map<string, string>();
  const local = context.isTrusted ? given.filter((source) => source !== '-' && !isWebSource(source)) : [];
  const pattern = local.find((source) => source.includes('*') && !existsSync(source));
  if (pattern && given.length === 1)
    throw usageError(
      `No file is named ${pattern}. Only a shell expands *, and not inside quotes. To read a whole folder, name it: ${dirname(pattern.replace(/\*.*/s, '*'))}`,
    );
  const folders = new Set(local.filter(isFolder));
  const sources = given.flatMap((source) => {
    if (!folders.has(source)) return source;
    const prefix = given.length > 1 ? `${basename(resolve(source))}/` : '';
    return documentsIn(source, input, context).map((path) => {
      stems.set(join(source, path), stemOf(prefix + path));
      return join(source, path);
    });
  });
  nameApart(
    local.filter((source) => !folders.has(source) && !stems.has(source)),
    stems,
  );
  return { sources: [...new Set(sources)], stems, hasFolder: folders.size > 0 };
}
