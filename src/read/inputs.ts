import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isBareHost, option, parseWebUrl, type Reporter, redactUrl, SitesiftError, usageError } from '../core/index.js';
import { collect, decodeText, limitSize } from '../net/index.js';
import { readBytes } from '../store/index.js';
import { isWorkbook, parseSheets } from '../tabular/index.js';
import { OpenedPage, type Source } from './opened-page.js';

const STDIN = 'Standard input';
const FILE_EXTENSION =
  /^[^/]*\.(x?html?|md|mdx|markdown|rst|adoc|ipynb|ya?ml|txt|json|xml|[ct]sv|pdf|docx?|pptx?|xlsx?|od[tps]|rtf|epub|mht|mhtml|png|jpe?g|tiff?)$/i;

export interface InputOptions {
  maxBytes: number;
  encoding?: string;
}

/** Whether an argument names something to fetch. A file that exists wins over a host of the same name. */
export function isWebSource(source: string): boolean {
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(source)) return !source.startsWith('file:');
  return isBareHost(source) && !FILE_EXTENSION.test(source) && !existsSync(source);
}

export function refuseUntrusted({ isTrusted, allowsLocal }: Pick<Reporter, 'isTrusted' | 'allowsLocal'>): void {
  if (isTrusted || allowsLocal) return;
  throw new SitesiftError(
    'LOCAL_FILE',
    `Local files and git repositories are served only with ${option('allowPrivate')}. Give the http or https URL of a page.`,
  );
}

async function readStdin({ stdin, stdinName = STDIN }: Reporter, maxBytes: number): Promise<Uint8Array> {
  if (!stdin) throw usageError('There is no standard input to read here.');
  return collect(limitSize(stdin, maxBytes, stdinName));
}

/** Reads a path, a `file:` URL, or standard input for `-`. */
export async function readLocal(
  source: string,
  maxBytes: number,
  context: Reporter,
): Promise<Source & { fileUrl?: string }> {
  if (source === '-') return { bytes: await readStdin(context, maxBytes), name: context.stdinName ?? STDIN };
  const mayLook = context.isTrusted || context.allowsLocal;
  if (!/[\\/]|\.\w/.test(source) && !(mayLook && existsSync(source)))
    throw new SitesiftError(
      'INVALID_URL',
      `"${source}" is not a URL or a file. Write it like https://example.com/page.`,
    );
  refuseUntrusted(context);
  const path = source.startsWith('file:') ? fileURLToPath(source) : source;
  return { bytes: await readBytes(path, maxBytes), name: path, path, fileUrl: pathToFileURL(resolve(path)).href };
}

/** Opens a local source as a page, whose address is the `url` that the user gave for it, if any. */
export async function openLocal(source: string, options: InputOptions & { url?: string }, context: Reporter) {
  const namedUrl = parseBaseUrl(options.url);
  const { fileUrl, ...local } = await readLocal(source, options.maxBytes, context);
  const page = new OpenedPage({ ...local, url: namedUrl && redactUrl(namedUrl), encoding: options.encoding });
  return { page, namedUrl, fileUrl };
}

/** The sources that were named, and those in the list that `input` names. */
export async function sourcesOf(
  options: InputOptions & { sources: string[]; input?: string },
  context: Reporter,
): Promise<string[]> {
  const listed = options.input === undefined ? [] : await readSourceList(options.input, options, context);
  return [...new Set([...options.sources, ...listed])];
}

/** What one line of a list names. The line may be a spreadsheet's row, a bullet, or a Markdown link. */
function sourceIn(line: string): string | undefined {
  if (existsSync(line)) return line;
  const quoted = /"(https?:\/\/[^"\s]+)"|\]\((https?:\/\/\S+)\)|<(https?:\/\/[^>\s]+)>/i.exec(line);
  if (quoted) return quoted[1] ?? quoted[2] ?? quoted[3];
  // A URL may hold commas, so a line that is one URL is taken whole, less the separators of empty cells.
  if (/^https?:\/\/\S+$/i.test(line) && !/[,;]https?:/i.test(line)) return line.replace(/[,;]+$/, '');
  const cells = line.split(/[\s,;|]+/).map((cell) => cell.replace(/^["']|["']$/g, ''));
  return (
    cells.find((cell) => /^(https?|file):\/\//i.test(cell)) ??
    cells.find((cell) => /\.[a-z]{2,}([/:?]|$)/i.test(cell) && (isBareHost(cell) || cell.includes('/'))) ??
    cells.find((cell) => /^\/[^/]|^\/$/.test(cell))
  );
}

/** The separator of a list that is a table, told by a header or first row that holds it outside any URL. */
function separatorOf(lines: string[]): string | undefined {
  const header = lines
    .slice(0, 5)
    .find(
      (line) => !line.includes('://') && /^[^,;]*(url|link|address|page)[^,;]*[,;]|[,;][^,;]*(url|link)/i.test(line),
    );
  return header?.includes(';') ? ';' : header ? ',' : undefined;
}

/** One line or row of a list: where it stands, and what it names. */
type Entry = [place: string, source: string | undefined];

function entriesOfText(text: string): Entry[] {
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  const separator = separatorOf(lines);
  return lines.flatMap((line, index): Entry[] => {
    if (/^(#|[\s,;"]*$)/.test(line)) return [];
    const cells = separator && !/"https?:/i.test(line) ? line.replaceAll(separator, '\t') : line;
    return [[`Line ${index + 1}`, sourceIn(cells)]];
  });
}

const entriesOfSheet = (name: string, grid: { cells: string[]; line: number }[]): Entry[] =>
  grid.map(({ cells, line }) => [
    `Row ${line} of the sheet "${name}"`,
    cells.find((cell) => /^https?:\/\/\S+$/i.test(cell)) ?? cells.map(sourceIn).find(Boolean),
  ]);

/** Reads a list of URLs or paths, one to a line or a workbook's row. Those that name none are reported. */
export async function readSourceList(
  path: string,
  { maxBytes, encoding }: InputOptions,
  context: Reporter,
): Promise<string[]> {
  refuseUntrusted(context);
  const bytes = path === '-' ? await readStdin(context, maxBytes) : await readBytes(path, maxBytes);
  const lists = isWorkbook(bytes, path)
    ? (await parseSheets(bytes, path, { maxBytes, warn: context.warn })).map(({ name, grid }) =>
        entriesOfSheet(name, grid),
      )
    : [entriesOfText(decodeText(bytes, { encoding }))];
  const sources = lists.flatMap((entries) => {
    // Whatever stands above the first entry is a title or a header.
    const first = entries.findIndex(([, source]) => source);
    return entries.slice(first < 0 ? entries.length : first).flatMap(([place, source]) => {
      if (!source) context.warn(`${place} of ${path} names no URL or file, and was skipped.`);
      return source ?? [];
    });
  });
  if (sources.length === 0) throw usageError(`${path} names no URL or file. Put one on each line.`);
  return sources;
}

/** Checks a base address that the user gives for a file. */
export function parseBaseUrl(url: string | undefined): string | undefined {
  try {
    return url === undefined ? undefined : parseWebUrl(url).href;
  } catch {
    throw usageError(`${option('url')} must be an http or https URL, not ${JSON.stringify(url)}.`);
  }
}

/** False too for a path that cannot exist, such as one through a file. */
export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
