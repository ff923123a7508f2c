import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, formatBytes, type Json, messageOf, redactUrl, SitesiftError, tryParseJson } from '../core/index.js';
import { decodeText, type FetchOptions, HttpClient, type HttpResponse, statusError } from '../net/index.js';
import { isSafePath } from '../skill/index.js';
import { namesIn, type Project } from './project.js';

const MOST_UNPACKED = 512 * 1024 * 1024;
/** Compiled code and pictures, which hold no docs and most of the bytes. */
const UNREAD = /\.(?:[cm]?js|map|wasm|node|so|dll|pyd|dylib|png|jpe?g|gif|svg|webp|mp4|woff2?|[mp]o|gz|zip)$/i;

/** A registry's address, and how to sign in to it. */
export interface Endpoint {
  url: string;
  authorization?: string;
}

export const notFound = (label: string, what: string): SitesiftError =>
  new SitesiftError('NO_PACKAGE', `${label} has no ${what}. Check the name and the version.`);

async function unpack(archive: Uint8Array, folder: string): Promise<void> {
  let room = MOST_UNPACKED;
  function admits(path: string, size: number): boolean {
    if (UNREAD.test(path) || !isSafePath(path.replace(/^\.\//, ''))) return false;
    room -= size;
    return room >= 0;
  }
  if (archive[0] === 0x50) {
    const { unzipSync } = await import('fflate');
    const files = unzipSync(archive, { filter: ({ name, originalSize }) => admits(name, originalSize) });
    for (const [name, bytes] of Object.entries(files)) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await writeFile(join(folder, name), bytes);
    }
  } else {
    const { extract } = await import('tar');
    const filter = (path: string, entry: object & { size: number }): boolean =>
      'type' in entry && /File$/.test(String(entry.type)) && admits(path, entry.size);
    await new Promise((resolve, reject) => {
      const unpacker = extract({ cwd: folder, strict: true, preserveOwner: false, noMtime: true, sync: true, filter });
      unpacker.on('error', reject).on('close', resolve).end(Buffer.from(archive));
    });
  }
  if (room < 0) throw new Error(`it holds more than ${formatBytes(MOST_UNPACKED)}`);
}

/** Asks the registries that the user's package managers are set up with. */
export class Registry {
  /** The registry that was asked last. */
  endpoint: Endpoint = { url: '' };

  constructor(
    readonly project: Project,
    private readonly options: FetchOptions,
  ) {}

  /** Undefined when the registry has no such thing. */
  async get(endpoint: Endpoint, path: string, accept = '*/*'): Promise<HttpResponse | undefined> {
    // The user's logins are not lent to a server's callers.
    const { url: base, authorization } = this.project.allowsLocal ? endpoint : { url: redactUrl(endpoint.url) };
    this.endpoint = endpoint;
    const namedUrl = base.replace(/\/?$/, '/');
    const client = new HttpClient({
      ...this.options,
      cookies: undefined,
      headers: authorization ? { authorization } : {},
    });
    const response = await client.fetch({ url: new URL(path, redactUrl(namedUrl)), namedUrl, headers: { accept } });
    if (response.status === 404 || response.status === 410) return undefined;
    if (response.status !== 200) throw statusError(response.url, response.status);
    return response;
  }

  async text(endpoint: Endpoint, path: string): Promise<string | undefined> {
    const response = await this.get(endpoint, path);
    return response && decodeText(response.body);
  }

  async json(endpoint: Endpoint, path: string, accept = 'application/json'): Promise<Json | undefined> {
    const response = await this.get(endpoint, path, accept);
    const json = response && tryParseJson(decodeText(response.body));
    if (response && json === undefined)
      throw new SitesiftError('BAD_RESPONSE', `${response.url} did not answer with JSON.`);
    return json;
  }

  /** Unpacks a release's archive into an empty folder, and gives the folder of the package. Nothing in it runs. */
  async download(url: string, folder: string): Promise<string> {
    const response = await this.get(this.endpoint, url);
    if (!response) throw statusError(redactUrl(url), 404);
    await mkdir(folder, { recursive: true });
    await unpack(response.body, folder).catch((error) => {
      if (codeOf(error) === 'ENOSPC') throw error;
      throw new SitesiftError('BAD_RESPONSE', `${response.url} cannot be unpacked: ${messageOf(error)}.`);
    });
    let root = folder;
    for (let names = namesIn(root); names.length === 1 && namesIn(join(root, names[0] ?? '')).length > 0; ) {
      root = join(root, names[0] ?? '');
      names = namesIn(root);
    }
    return root;
  }
}
