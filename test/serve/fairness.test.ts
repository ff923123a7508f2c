import { execFileSync } from 'node:child_process';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Permits } from '../../src/service/permits.js';
import { page, reply } from '../support/server.js';
import { childrenOf, gate, prose, smallSite, startServer, until } from './support.js';

const table = (rows) =>
  page('Table', `${prose('tables')}<table>${'<tr><td>1<td>2<td>3'.repeat(rows)}</table><p>The end</p>`);
const hits = (site, path) => site.requests.filter(({ url }) => url === path).length;
const nicenessOf = (pid) => Number(execFileSync('ps', ['-o', 'nice=', '-p', String(pid)]));

test('a large page is fetched once and converted alone, so that its crash or its end touches no other', async () => {
  const held = gate();
  const site = await smallSite({
    '/held': held.route(page('Held', prose('patience'))),
    '/large': table(5000),
    '/huge': table(1_000_000),
  });
  const { ask, child, url } = await startServer(['--allow-private'], {
    env: { NODE_OPTIONS: '--max-old-space-size=150' },
  });
  const alone = () => childrenOf(child).filter((pid) => nicenessOf(pid) > Math.min(nicenessOf(child.pid) + 2, 18));
  const neighbour = ask('/v1/read', { body: { url: `${site.url}/held`, timeout: 120 } });
  await until(() => held.waiting).toBe(1);

  expect((await ask(`/${site.url}/large`)).text).toContain('The end');
  expect(await ask(`/${site.url}/huge`)).toMatchObject({
    status: 500,
    text: expect.stringMatching(/^WORKER_FAILED.*memory/),
  });
  await until(alone).toEqual([]);

  // It would compute for hours, so only stopping its process ends it.
  const slow = request(`${url}/v1/extract`, { method: 'POST' }).on('error', () => undefined);
  slow.end(JSON.stringify({ url: `${site.url}/large`, xpath: '//td[count(//td[count(//td) > 1]) > 1]' }));
  await until(alone).toHaveLength(1);
  expect((await ask(`/${site.url}/docs/knots`)).text).toContain('bowline');
  slow.destroy();
  await until(alone).toEqual([]);

  held.open();
  expect((await neighbour).text).toContain('patience');
  expect(['/held', '/large', '/huge'].map((path) => hits(site, path))).toEqual([1, 2, 1]);
});

test("a host's pace holds across callers, and outlives the process that they shared", async () => {
  const held = gate();
  const [site, other] = await Promise.all([
    smallSite({ '/held': held.route(page('Held', prose('patience'))) }),
    smallSite(),
  ]);
  const { ask, child } = await startServer(['--allow-private', '--concurrency', '3']);
  // The first process is ready after this, so it takes all that come before a second is.
  await ask(`/${other.url}/docs/`);
  const [first] = childrenOf(child);
  process.kill(first, 'SIGSTOP');
  const answers = Array.from({ length: 8 }, (_, n) => ask(`/${site.url}/held?${n}`));
  await until(async () => (await ask('/health')).json.requests).toBe(8);
  process.kill(first, 'SIGCONT');
  await until(() => held.waiting).toBe(3);
  expect((await ask(`/${other.url}/docs/knots`)).status).toBe(200);
  expect(held.waiting).toBe(3);

  process.kill(first, 'SIGKILL');
  await until(() => held.waiting).toBeGreaterThan(3);
  held.open();
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual(Array(8).fill(200));
});

test("one caller's gap holds for others that ask for one, and for no other", async () => {
  const permits = new Permits({ concurrency: 8, gapMs: 0 });
  const stop = new AbortController();
  const turn = (gapMs) => permits.grant({ kind: 'host', host: 'a.example', gapMs }, stop.signal);
  (await turn(60_000))();
  const spaced = turn(60_000).then(
    () => 'went',
    () => 'waited',
  );
  (await turn(0))(60_000);
  const paused = turn(0).then(
    () => 'went',
    () => 'waited',
  );
  await sleep(20);
  stop.abort();
  expect(await Promise.all([spaced, paused])).toEqual(['waited', 'waited']);
});

test("--model-budget caps what callers spend of the operator's key, and 0 forbids it", async () => {
  const answer = {
    choices: [{ message: { content: '{"knot":"bowline"}' }, finish_reason: 'stop' }],
    usage: { prompt_tokens: 700, completion_tokens: 250 },
  };
  const site = await smallSite({
    '/v1/chat/completions': reply(JSON.stringify(answer), { 'content-type': 'application/json' }),
  });
  const flags = [
    '--allow-private',
    '--model',
    'mock',
    '--model-url',
    site.url,
    '--allow',
    'modelKey',
    '--model-budget',
  ];
  const [capped, closed] = await Promise.all(['1000', '0'].map((budget) => startServer([...flags, budget])));
  const body = { url: `${site.url}/docs/knots`, prompt: 'the knot' };
  expect((await capped.ask('/v1/extract', { body })).json.results).toEqual([{ knot: 'bowline' }]);
  expect(await capped.ask('/v1/extract', { body })).toMatchObject({
    status: 402,
    json: { error: { code: 'MODEL_BUDGET', message: expect.stringContaining('50 left of its 1000') } },
  });
  expect((await closed.ask('/v1/extract', { body })).status).toBe(403);
  expect((await closed.ask('/v1/read', { body: { url: body.url, judge: true } })).status).toBe(403);
  expect(hits(site, '/v1/chat/completions')).toBe(1);
  expect((await capped.ask('/v1/extract', { body: { ...body, modelKey: 'mine' } })).status).toBe(200);
});
