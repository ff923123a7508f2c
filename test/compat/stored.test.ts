// What release 4461f97 stored, opened by this build. record.js wrote the archive, and nobody edits it.
import { appendFileSync, copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { extract } from 'tar';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from '../../src/index.js';
import { Cluster } from '../remote/cluster.js';
import { startServer, until } from '../serve/support.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { ORIGIN, shop, startSite, TOPICS } from './site.js';

async function stored() {
  const cwd = folder();
  // Old files count as abandoned, so the copies are dated now.
  await extract({ file: fileURLToPath(new URL('4461f97/stored.tar.gz', import.meta.url)), cwd, noMtime: true });
  const site = await startSite();
  onTestFinished(site.close);
  const env = { ...site.env, SITESIFT_HOME: join(cwd, 'home') };
  async function run(...args) {
    const result = await sitesift(args, { cwd, env });
    expect(result, result.stderr).toMatchObject({ code: 0 });
    return result;
  }
  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  const fetched = () => site.requests.map(({ path }) => path).filter((path) => site.pages[path]);
  return { cwd, env, site, run, read, fetched };
}

const addFact = ({ pages }, path) => {
  pages[path] = pages[path].replace('</p>', ' A reef knot slips under load.</p>');
};

test('a mirror is brought up to date with its own options, and keeps an edit', async () => {
  const { cwd, site, run, read } = await stored();
  expect((await run('sync', 'mirror', '--check')).stdout).toBe('');
  addFact(site, '/docs/knots');
  site.pages['/docs/knots'] = site.pages['/docs/knots'].replace('</main>', '<aside>Removed by option</aside></main>');
  appendFileSync(join(cwd, 'mirror/tides.md'), 'My own note\n');
  expect(jsonLines((await run('sync', 'mirror', '--json')).stdout)).toEqual([{ change: 'changed', file: 'knots.md' }]);
  expect(read('mirror/knots.md')).not.toContain('Removed by option');
  expect(read('mirror/llms-full.txt')).toContain('reef knot');
  expect(read('mirror/tides.md')).toContain('My own note');
});

test('an unfinished mirror resumes', async () => {
  const { run, read, fetched } = await stored();
  await run('crawl', `${ORIGIN}/docs/`, '-o', 'unfinished');
  expect(fetched()).toEqual(['/docs/buoys']);
  for (const name of ['index', ...TOPICS]) expect(read(`unfinished/${name}.md`)).toBe(read(`mirror/${name}.md`));
});

test('an unfinished crawl on workers resumes', { tags: ['redis'] }, async () => {
  const { site, run } = await stored();
  const cluster = new Cluster();
  onTestFinished(() => cluster.close());
  await cluster.redis();
  await cluster.worker(['--allow-private'], site.env);
  const { stdout } = await run('crawl', `${ORIGIN}/docs/`, '--redis', cluster.url);
  expect(jsonLines(stdout).map(({ url }) => url)).toEqual([`${ORIGIN}/docs/buoys`]);
});

test('a skill is brought up to date, and keeps an edit', async () => {
  const { cwd, site, run, read } = await stored();
  addFact(site, '/docs/knots');
  appendFileSync(join(cwd, 'harbour/references/tides.md'), 'My own note\n');
  expect((await run('sync', 'harbour')).stdout).toContain('changed references/knots.md');
  expect(read('harbour/references/knots.md')).toContain('reef knot');
  expect(read('harbour/references/tides.md')).toContain('My own note');
  await run('skill', 'check', 'harbour');
});

test("the user's and a project's settings hold", async () => {
  const { cwd, run } = await stored();
  copyFileSync(join(cwd, 'project-settings.json'), join(cwd, 'sitesift.config.json'));
  const rows = jsonLines((await run('config', '--json')).stdout);
  expect(Object.fromEntries(rows.map(({ name, value }) => [name, value]))).toMatchObject({
    timeout: 45,
    siteTiers: ['harbour.example=http'],
    frontMatter: true,
  });
  expect((await run('read', `${ORIGIN}/docs/tides`)).stdout).toMatch(/^---\ntitle: "?tides/);
});

test('a schema gives the same rows, and fingerprints find their elements after a redesign', async () => {
  const { site, run, read } = await stored();
  expect((await run('extract', `${ORIGIN}/shop`, '--schema', 'shop.json')).stdout).toBe(read('shop-rows.json'));
  site.pages['/shop'] = shop('card');
  const { stdout } = await run('extract', `${ORIGIN}/shop`, '--css', '.item-price', '--adaptive');
  expect(JSON.parse(stdout)).toEqual(['$5.00', '$6.00', '$7.00']);
  expect(parse(shop('card')).relocate(JSON.parse(read('fingerprint.json'))).element.text).toBe('$6.00');
});

test('a session signs in', async () => {
  const { site, run } = await stored();
  await run('read', `${site.url}/docs/tides`, '--session', 'member');
  expect(site.requests.at(-1).headers.cookie).toBe('member=ada');
});

test('references, the cache and the search index answer without a request', async () => {
  const { site, run } = await stored();
  expect(jsonLines((await run('refs', 'list', '--json')).stdout)).toMatchObject([
    { id: 'knots', promoted: true },
    { id: 'tides', note: 'For the crew', url: `${ORIGIN}/docs/tides` },
  ]);
  expect((await run('read', `${ORIGIN}/docs/charts`, '--offline')).stdout).toContain('Fact 7 about charts');
  expect(jsonLines((await run('search', 'buoys', 'mirror', '--json')).stdout)[0].file).toBe('buoys.md');
  expect(site.requests).toEqual([]);
});

test('ended jobs give their results, and an unfinished one runs again', async () => {
  const { cwd, env, read } = await stored();
  const jobs = JSON.parse(read('jobs.json'));
  // Jobs expire, so the server's clock starts on the day that they were written.
  const clock = `const {now}=Date,lag=now()-${jobs.at};Date.now=()=>now()-lag`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(clock)}`;
  const { ask } = await startServer(['--allow-private'], { cwd, env: { ...env, NODE_OPTIONS } });
  expect((await ask(`/v1/jobs/${jobs.finished}`)).json.results).toHaveLength(6);
  expect((await ask(`/v2/crawl/${jobs.firecrawl}`)).json.data).toHaveLength(6);
  const unfinished = async () => (await ask(`/v1/jobs/${jobs.unfinished}`)).json;
  await until(unfinished).toMatchObject({ status: 'completed' });
  expect((await unfinished()).results.map(({ text }) => typeof text)).toEqual(Array(6).fill('string'));
});
