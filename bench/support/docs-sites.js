import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { serveSite } from './mirror.js';
import { measureProcess } from './process.js';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
/** Holds the packages, the mirrors and sitesift's home, so that the model and the vectors are made once. */
export const WORK = process.env.BENCH_SEARCH ?? fileURLToPath(new URL('../../.cache/bench/search', import.meta.url));

/** Each site's Debian 12 package, and its folder below /usr/share/doc. */
const SITES = {
  apache: ['apache2-doc', 'apache2-doc/manual/en'],
  django: ['python-django-doc', 'python-django-doc/html'],
  git: ['git-doc', 'git-doc'],
  node: ['nodejs-doc', 'nodejs/api'],
  postgresql: ['postgresql-doc-15', 'postgresql-doc-15/html'],
  python: ['python3.11-doc', 'python3.11/html'],
};

/** The folder of a site's mirror, which is made on first use. */
export async function mirrorOf(site) {
  const mirror = join(WORK, 'mirrors', site);
  if (existsSync(join(mirror, 'llms.txt'))) return mirror;
  const [name, root] = SITES[site];
  const cwd = join(WORK, 'packages', name);
  mkdirSync(cwd, { recursive: true });
  execFileSync('apt-get', ['download', name], { cwd, stdio: 'pipe' });
  execFileSync('dpkg', ['-x', readdirSync(cwd).find((file) => file.endsWith('.deb')), '.'], { cwd });
  const url = await serveSite((path) => {
    const file = join(cwd, 'usr/share/doc', root, decodeURI(path.split('?')[0]).replace(/\/$/, '/index.html'));
    return file.endsWith('.html') && existsSync(file) ? readFileSync(file) : undefined;
  });
  await measureProcess([CLI, 'crawl', `${url}index.html`, '-o', mirror]);
  return mirror;
}

/** `tuning` or `held-out`: for each site, its questions with their right pages, and questions that no site answers. */
export const readQuestions = (set) =>
  JSON.parse(readFileSync(new URL(`../questions/${set}.json`, import.meta.url), 'utf8'));
