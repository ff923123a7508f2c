import { join, posix } from 'node:path';
import { redactUrl, SitesiftError, tryParseUrl } from '../core/index.js';
import { clone, inScratchFolder, type Job, listTags, webAddress } from '../skill/index.js';
import type { Collection } from './collection.js';
import type { Package } from './ecosystem.js';
import { readGuides } from './guides.js';

const ON_FORGE =
  /^(?:\w+:\/\/)?(?:[\w.-]+@)?(?:www\.)?(github\.com|gitlab\.com|codeberg\.org|bitbucket\.org)[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?(?:\/(?:(?:-\/)?tree\/[^/]+\/([^#?]+))?|\/[^#]*)?(?:#.*)?$/;
/** Docs, and what their pages include. */
const WANTED = [
  ...['md', 'mdx', 'markdown', 'rst', 'adoc', 'asciidoc', 'ipynb', 'txt', 'py'].map((ending) => `*.${ending}`),
  ...['mkdocs.yml', 'docs.json', 'mint.json', 'openapi.*', 'swagger.*'],
];

export const isOnForge = (url: string): boolean => ON_FORGE.test(url);

/** Projects write 1.2.0 as v1.2.0, name@1.2.0, name-1.2, rel_1_2_0 and more. */
export function findTag(tags: string[], { name, version }: Pick<Package, 'name' | 'version'>): string | undefined {
  const plain = (text: string): string =>
    text
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '.')
      .replace(/^\.|\.$/g, '');
  const number = (text: string): string => plain(text).replace(/(?:\.0)+$/, '');
  const names = [name, name.replace(/.*\//, '')].map(plain);
  for (const prefix of [...names, '', 'release', 'releases', 'rel', 'version']) {
    const start = new RegExp(`^${prefix.replaceAll('.', '\\.')}\\.?v?\\.?(?=\\d)`);
    const fitting = tags.filter(
      (tag) => start.test(plain(tag)) && number(plain(tag).replace(start, '')) === number(version),
    );
    // v2 may be a tag that moves, where v2.0.0 is the release.
    if (fitting.length > 0) return fitting.sort((a, b) => b.length - a.length)[0];
  }
  return undefined;
}

/** git makes its own connections, which no rule on private addresses sees. So a stranger's address must be a forge's. */
function addressOf(written: string, mayBePrivate: boolean): { url: string; path?: string } {
  const [, host, project, path] = ON_FORGE.exec(written.replace(/^git\+/, '')) ?? [];
  if (host) return { url: `https://${host}/${project}.git`, path };
  const url = tryParseUrl(written.replace(/^git\+|#.*/g, ''));
  if (url && mayBePrivate && /^(?:https?|git|file):$/.test(url.protocol)) return { url: url.href };
  throw new SitesiftError('GIT_FAILED', 'It is on no known forge.');
}

/**
 * Adds the docs at the release's tag. Without such a tag it gives a step that adds those of the newest commit, for
 * when nothing better turns up.
 */
export async function addRepository(found: Package, collection: Collection, job: Job) {
  const { url, path } = addressOf(found.repository ?? '', !job.options.publicOnly);
  const own = posix.join('/', found.directory ?? path ?? '').slice(1);
  const tag = findTag(await listTags(url, job.options), found);
  const location = `${redactUrl(url).replace(/\.git$/, '')}${tag ? ` at ${tag}` : ''}`;
  const source = { kind: 'repository', location, isForVersion: tag !== undefined } as const;
  const untagged = tag ? undefined : `It has no tag for ${found.version}.`;
  const add = (): Promise<void> =>
    inScratchFolder(async (scratch) => {
      const repository = { url, branch: tag };
      await clone(repository, join(scratch, 'clone'), job.options, WANTED);
      const { groups, unread } = await readGuides(
        join(scratch, 'clone'),
        'repository',
        job,
        own,
        webAddress(repository),
      );
      collection.add(
        { ...source, note: unread > 0 ? `${unread} of its files could not be read.` : untagged },
        ...groups,
      );
    });
  if (tag) return void (await add());
  collection.add({ ...source, note: untagged });
  return add;
}
