import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import * as library from '../../src/index.js';
import { editableSite, linksTo, snapshot } from '../crawl/site.js';
import { folder, sitesift, start } from '../support/cli.js';
import { page, redirect, reply } from '../support/server.js';

const WORDS =
  'anchor beacon channel dinghy estuary fathom galley harbour island jetty keel lagoon mooring north oar pier quay rudder sail tide'.split(
    ' ',
  );
const pathOf = (index) => (index === 0 ? '/' : `/p/${index}`);

function article(index, count, edition = 0) {
  const words = Array.from({ length: 60 }, (_, n) => WORDS[(n * (index + 1) + (n >> 2)) % WORDS.length]).join(' ');
  const targets = [index * 2 + 1, index * 2 + 2, (index * 7 + 3) % count].filter((one) => one < count);
  return page(
    `Topic ${index}`,
    `<p>Edition ${edition} covers ${words}.</p><h2 id="more">More</h2><p>See ${linksTo(...targets.map((one) => `${pathOf(one)}#more`))}.</p>`,
  );
}

let requestId = 0;
const notice = (body) => (request, response) => reply(body())(request, response);
const OUTAGES = {
  'a notice with a request id': notice(() =>
    page(
      'Down for maintenance',
      `<p>We will be back shortly. Request ${(requestId++).toString(16)}f3.</p>${linksTo('/status')}`,
    ),
  ),
  'one notice': notice(() =>
    page('Wartung', '<p>Wir arbeiten gerade an unserem Angebot und bitten um etwas Geduld.</p>'),
  ),
  'a long notice': notice(() =>
    page(
      'Wartung',
      `<p>${'Wir arbeiten gerade an unserem Angebot und bitten um etwas Geduld. '.repeat(8)} ${requestId++}</p>`,
    ),
  ),
  'an empty body': reply(''),
  'a redirect': redirect('/status'),
  404: reply('', {}, 404),
  503: reply('', {}, 503),
};

/** A site whose pages answer with `outage`, once so many of them have been asked for. */
async function unsteadySite(count) {
  const pages = Object.fromEntries(Array.from({ length: count }, (_, index) => [pathOf(index), article(index, count)]));
  pages['/status'] = page('Status', '<p>Alle Systeme werden beobachtet.</p>');
  const state = { outage: undefined, after: 0, onRequest: () => undefined };
  const site = await editableSite(
    new Proxy(pages, {
      get(_pages, path) {
        if (!/^\/(p\/\d+)?$/.test(String(path))) return pages[path];
        state.onRequest();
        return state.outage && state.after-- <= 0 ? state.outage : pages[path];
      },
    }),
  );
  return Object.assign(state, { url: `${site.url}/`, pages });
}

const OPTIONS = { tier: 'http', retries: 0, onWarning: () => undefined };
const MAKERS = { mirror: library.mirror, skill: library.skill };
async function made(kind, site, output = join(folder(), 'sea')) {
  await MAKERS[kind](site.url, { ...OPTIONS, output });
  return output;
}
const textsIn = (root) => ({ ...snapshot(root), 'sitesift.json': '' });

describe.each(['mirror', 'skill'])('a %s', (kind) => {
  test.each(
    Object.keys(OUTAGES).flatMap((name) => [
      [name, 0],
      [name, 9],
    ]),
  )('keeps its files through %s after %i requests', async (name, after) => {
    const site = await unsteadySite(18);
    const root = await made(kind, site);
    const before = textsIn(root);
    Object.assign(site, { outage: OUTAGES[name], after });
    const { failures } = await library.sync(root, OPTIONS).catch((error) => ({ failures: [error] }));
    expect(failures.length).toBeGreaterThan(0);
    expect(textsIn(root)).toEqual(before);
    site.outage = undefined;
    expect(await library.sync(root, OPTIONS)).toEqual({ changes: [], failures: [] });
  });

  test('equals a fresh one after any outages, stops and changes, and one clean sync', {
    timeout: 180_000,
  }, async () => {
    const count = 14;
    const step = fc.record({
      outage: fc.option(fc.constantFrom(...Object.keys(OUTAGES))),
      after: fc.nat(count + 4),
      stopsAt: fc.option(fc.nat(count + 4), { freq: 2 }),
      edited: fc.uniqueArray(fc.nat(count - 1), { maxLength: 4 }),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 3 }), async (steps) => {
        const site = await unsteadySite(count);
        const root = await made(kind, site);
        for (const [edition, { outage, after, stopsAt, edited }] of steps.entries()) {
          for (const index of edited) site.pages[pathOf(index)] = article(index, count, edition + 1);
          const stop = new AbortController();
          let left = stopsAt ?? Infinity;
          Object.assign(site, { outage: OUTAGES[outage], after, onRequest: () => left-- === 0 && stop.abort() });
          await library.sync(root, { ...OPTIONS, signal: stop.signal }).catch(() => undefined);
        }
        site.outage = undefined;
        expect((await library.sync(root, OPTIONS)).failures).toEqual([]);
        expect(textsIn(root)).toEqual(textsIn(await made(kind, site)));
      }),
      { numRuns: Math.ceil(Number(process.env.FUZZ_RUNS ?? 1000) / 100) },
    );
  });

  test('that was first made during an outage is whole after one sync', async () => {
    const site = await unsteadySite(18);
    Object.assign(site, { outage: OUTAGES['one notice'], after: 9 });
    const root = await made(kind, site);
    site.outage = undefined;
    expect((await library.sync(root, OPTIONS)).failures).toEqual([]);
    expect(textsIn(root)).toEqual(textsIn(await made(kind, site)));
  });

  test('follows a site that moves most of its pages without redirects', async () => {
    const site = await unsteadySite(12);
    const root = await made(kind, site);
    for (let index = 0; index < 12; index++) {
      delete site.pages[pathOf(index)];
      site.pages[pathOf(index).replace('/p/', '/guide/')] = article(index, 12).replaceAll('/p/', '/guide/');
    }
    expect((await library.sync(root, OPTIONS)).failures).toEqual([]);
    expect(textsIn(root)).toEqual(textsIn(await made(kind, site)));
  });

  test('keeps a page that breaks off in mid-sentence, and takes one that has lost its last section', async () => {
    const site = await unsteadySite(6);
    const prose = (word) => `<p>The ${word} ${WORDS.join(' ').repeat(4)} ends here</p>`;
    const whole = page('Topic 4', prose('first') + prose('second') + prose('third'));
    site.pages['/p/4'] = whole;
    const root = await made(kind, site);
    site.pages['/p/4'] = `${whole.slice(0, whole.indexOf('second') + 30)}&qu`;
    const { failures } = await library.sync(root, OPTIONS).catch((error) => ({ failures: [{ error }] }));
    expect(failures[0].error.message).toContain('breaks off');
    site.pages['/p/4'] = page('Topic 4', prose('first') + prose('second'));
    expect((await library.sync(root, OPTIONS)).failures).toEqual([]);
  });

  test('takes a page that has really shrunk only when told to', async () => {
    const site = await unsteadySite(6);
    const root = await made(kind, site);
    site.pages['/p/4'] = page('Topic 4', '<p>Withdrawn.</p>');
    const refused = await sitesift(['sync', root]);
    expect([refused.code, refused.stderr]).toEqual([
      kind === 'skill' ? 1 : 3,
      expect.stringMatching(/p\/4 has shrunk.*pass --accept/),
    ]);
    expect((await sitesift(['sync', root, '--accept'])).code).toBe(0);
    expect(textsIn(root)).toEqual(textsIn(await made(kind, site)));
  });
});

test('a skill from another machine is judged against its own files', async () => {
  const site = await unsteadySite(18);
  const root = await made('skill', site);
  const before = snapshot(root);
  vi.stubEnv('SITESIFT_HOME', folder());
  Object.assign(site, { outage: OUTAGES['a notice with a request id'], after: 9 });
  await expect(library.sync(root, OPTIONS)).rejects.toMatchObject({ code: 'SUSPECT_CHANGE' });
  site.after = 0;
  await expect(library.skill(site.url, { ...OPTIONS, output: root })).rejects.toMatchObject({ code: 'SUSPECT_CHANGE' });
  vi.unstubAllEnvs();
  expect(snapshot(root)).toEqual(before);
});

test("an edit survives its page's failure, and the page's next change", async () => {
  const site = await unsteadySite(4);
  const root = await made('mirror', site);
  writeFileSync(join(root, 'p/2.md'), `${readFileSync(join(root, 'p/2.md'), 'utf8')}My note.\n`);
  site.pages['/p/2'] = OUTAGES[503];
  await library.sync(root, OPTIONS);
  site.pages['/p/2'] = article(2, 4, 1);
  await library.sync(root, OPTIONS);
  expect(readFileSync(join(root, 'p/2.md'), 'utf8')).toContain('My note.');
});

test('a skill that is killed while it writes, in its first run or a later one, is finished by the next', async () => {
  const count = 150;
  const source = (edition) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, index) => [
        `docs/t${index}.md`,
        `# Topic ${index} of ${edition}\n\nEdition ${edition} of ${WORDS.join(' ')}.\n`,
      ]),
    );
  const cwd = folder({ ...source(0), 'sea/references/.keep': '', 'fresh/.keep': '' });
  async function killedOnWrite(args) {
    const child = start(args, { cwd });
    const watcher = watch(join(cwd, 'sea/references'), () => child.kill('SIGKILL'));
    await once(child, 'exit');
    watcher.close();
  }
  const edit = (edition) => cpSync(folder(source(edition)), cwd, { recursive: true });
  await killedOnWrite(['skill', 'docs', '-o', 'sea']);
  edit(1);
  expect((await sitesift(['skill', 'docs', '-o', 'sea'], { cwd })).code).toBe(0);
  edit(2);
  await killedOnWrite(['sync', 'sea']);
  edit(3);
  expect((await sitesift(['sync', 'sea', '--check'], { cwd })).code).toBe(1);
  expect(await sitesift(['sync', 'sea'], { cwd })).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('edited'),
  });
  await sitesift(['skill', 'docs', '-o', 'fresh/sea'], { cwd });
  expect(textsIn(join(cwd, 'sea'))).toEqual({ ...textsIn(join(cwd, 'fresh/sea')), 'references/.keep': '' });
  expect(existsSync(join(cwd, 'sea/.sitesift'))).toBe(false);
});
