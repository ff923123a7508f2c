import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { codeOf, isBareHost, LIMITS, messageOf, redactUrl, SitesiftError, throwIfAborted } from '../../core/index.js';

const FORGE =
  /^(?:https:\/\/)?(github\.com|gitlab\.com|codeberg\.org)\/([\w.-]+\/[\w.-]+?)(?:\.git)?(?:\/(?:-\/)?(?:tree|src\/branch)\/([^/]+)(?:\/(.+?))?)?\/?$/;
const GIT_ADDRESS = /^(ssh|git):\/\/|^[\w.-]+@[\w.-]+:|\.git\/?$/;

export interface Repository {
  url: string;
  branch?: string;
  /** The folder that a forge's URL points into. */
  path?: string;
}

export interface GitOptions {
  signal?: AbortSignal;
  proxy?: string | string[];
}

export const looksLikeRepository = (source: string): boolean => GIT_ADDRESS.test(source) || FORGE.test(source);

export function toRepository(source: string): Repository {
  // git makes a shallow clone of a local repository only when it is named by URL.
  if (existsSync(source)) return { url: pathToFileURL(resolve(source)).href };
  const [, host, project, branch, path] = FORGE.exec(source) ?? [];
  if (host) return { url: `https://${host}/${project}.git`, branch, path };
  return { url: isBareHost(source) ? `https://${source}` : source };
}

/** The start of the web address of its files, on the forges that are known. */
export function webAddress({ url, branch = 'HEAD' }: Repository): string | undefined {
  const [, host, project] = FORGE.exec(redactUrl(url).replace(/^git@([^:]+):/, '$1/')) ?? [];
  return host && `https://${host}/${project}/${host === 'codeberg.org' ? 'src' : 'blob'}/${branch}/`;
}

async function git(args: string[], url: string, { signal, proxy }: GitOptions): Promise<string> {
  // Nothing in the repository may run, and its links must not reach this machine's files.
  const safety = ['protocol.ext.allow=never', 'core.symlinks=false', 'core.hooksPath=/dev/null'];
  // Inside a git hook, these would point the command at the user's own repository.
  const { GIT_DIR: _dir, GIT_WORK_TREE: _tree, GIT_INDEX_FILE: _index, ...inherited } = process.env;
  const [through] = [proxy ?? []].flat();
  const env = {
    ...inherited,
    ...(through && { https_proxy: through, http_proxy: through }),
    GIT_TERMINAL_PROMPT: '0',
    GIT_LFS_SKIP_SMUDGE: '1',
  };
  try {
    const options = safety.flatMap((setting) => ['-c', setting]);
    return (
      await promisify(execFile)('git', [...options, ...args], { env, signal, maxBuffer: LIMITS.bodyBytes })
    ).stdout.trim();
  } catch (error) {
    throwIfAborted(signal);
    const said = /^fatal: (.*)/m.exec(messageOf(error))?.[1] ?? 'git failed';
    const reason = codeOf(error) === 'ENOENT' ? 'git is not installed' : said.replace(/\/\/[^/\s]*@/g, '//');
    throw new SitesiftError('GIT_FAILED', `Cannot clone ${redactUrl(url)}: ${reason.replace(/\.$/, '')}.`);
  }
}

/**
 * Clones the newest commit of a branch or tag into an empty folder, and gives its hash. With `only`, patterns as in
 * .gitignore, no other file is downloaded.
 */
export async function clone({ url, branch }: Repository, folder: string, options: GitOptions, only?: string[]) {
  const run = (...args: string[]): Promise<string> => git(args, url, options);
  const flags = [...(branch ? [`--branch=${branch}`] : []), ...(only ? ['--filter=blob:none', '--no-checkout'] : [])];
  await run('clone', '--quiet', '--depth=1', ...flags, '--', url, folder);
  if (only) {
    await run('-C', folder, 'sparse-checkout', 'set', '--no-cone', ...only);
    await run('-C', folder, 'checkout', '--quiet');
  }
  return run('-C', folder, 'rev-parse', 'HEAD');
}

export async function listTags(url: string, options: GitOptions): Promise<string[]> {
  const listed = await git(['ls-remote', '--tags', '--refs', '--', url], url, options);
  return listed.match(/(?<=\trefs\/tags\/).+/g) ?? [];
}
