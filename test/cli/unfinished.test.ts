import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gate, until } from '../serve/support.js';
import { folder, sitesift, start } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';

const COUNT = 5;
const store = (n) =>
  page(
    `Store ${n}`,
    `<address>${n}2 Oak Lane, Salem, OR 97301<br>(503) 555-014${n}</address>${n < COUNT ? `<a rel="next" href="/stores/${n + 1}">Next store</a>` : ''}`,
  );
const paths = Array.from({ length: COUNT }, (_, index) => `/stores/${index + 1}`);

/** A chain whose stores each link to the next. `routes` can be changed. */
async function chain() {
  const routes = Object.fromEntries(paths.map((path, index) => [path, store(index + 1)]));
  routes['/stores/'] = page('Our stores', paths.map((path) => `<a href="${path}">Store ${path.at(-1)}</a>`).join(' '));
  return Object.assign(await serve(routes), { routes });
}

const COMMANDS = {
  'extract --next': (url) => ['extract', `${url}/stores/1`, '--css', 'address', '--next', 'auto'],
  'extract --crawl': (url) => ['extract', `${url}/stores/`, '--css', 'address', '--crawl'],
  map: (url) => ['map', `${url}/stores/`],
  places: (url) => ['places', `${url}/stores/`, '--tier', 'http'],
};
const commandFor = (name, url) => [...COMMANDS[name](url), '--retries', '0', '--concurrency', '1', '-o', 'out.csv'];

test.each([...Object.keys(COMMANDS), 'read'])('%s keeps the last good result when a page fails', async (name) => {
  const site = await chain();
  const args =
    name === 'read'
      ? [...paths.map((path) => site.url + path), '--retries', '0', '--min-quality', '0', '-o', 'out.md']
      : commandFor(name, site.url);
  const [cwd, file] = [folder({ [args.at(-1)]: 'good' }), args.at(-1)];
  site.routes['/stores/3'] = reply('', {}, 503);
  const partial = file.replace('.', '.partial.');
  expect(await sitesift(args, { cwd })).toMatchObject({
    code: 3,
    stderr: expect.stringContaining(`The partial result is in ${partial}.`),
  });
  expect(readFileSync(join(cwd, file), 'utf8')).toBe('good');
  expect(readFileSync(join(cwd, partial), 'utf8')).toMatch(/22 Oak Lane|stores\/2/);
});

test.each(Object.keys(COMMANDS).map((name, index) => [name, index % 2 ? 'SIGINT' : 'SIGKILL']))(
  '%s goes on after %s',
  async (name, signal) => {
    const [site, held, cwd, env] = [await chain(), gate(), folder(), { SITESIFT_HOME: folder() }];
    site.routes['/stores/4'] = held.route(store(4));
    const child = start(commandFor(name, site.url), { cwd, env });
    await until(() => held.waiting).toBe(1);
    child.kill(signal);
    await once(child, 'exit');
    expect(existsSync(join(cwd, 'out.csv'))).toBe(false);
    if (signal === 'SIGINT') expect(readFileSync(join(cwd, 'out.partial.csv'), 'utf8')).toContain('22 Oak Lane');

    held.open();
    site.requests.length = 0;
    expect(await sitesift(commandFor(name, site.url), { cwd, env })).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('was cut off'),
    });
    expect(site.requests.map(({ url }) => url).filter((url) => paths.includes(url))).toEqual([
      '/stores/4',
      '/stores/5',
    ]);
    const text = readFileSync(join(cwd, 'out.csv'), 'utf8');
    for (const n of [1, 2, 3, 4, 5]) expect(text).toMatch(new RegExp(`${n}2 Oak Lane|stores/${n}`));
    expect(readdirSync(join(env.SITESIFT_HOME, 'crawls'))).toEqual([]);
  },
);

test('map prints URLs as it finds them', async () => {
  const [site, held] = [await chain(), gate()];
  site.routes['/stores/4'] = held.route(store(4));
  const child = start(['map', `${site.url}/stores/`]);
  let printed = '';
  child.stdout.on('data', (chunk) => {
    printed += chunk;
  });
  await until(() => printed).toContain('/stores/3\n');
  held.open();
  await once(child, 'close');
  expect(printed).toBe(['/stores/', ...paths].map((path) => `${site.url}${path}\n`).join(''));
});

test('places starts over when its schema was edited since it was stopped', async () => {
  const [site, held, cwd, env] = [await chain(), gate(), folder(), { SITESIFT_HOME: folder() }];
  const args = [...commandFor('places', site.url), '--schema', 'schema.json'];
  function nameFrom(selector) {
    const fields = Object.entries({ name: selector, address: 'address' }).map(([name, selector]) => ({
      name,
      selector,
    }));
    writeFileSync(join(cwd, 'schema.json'), JSON.stringify({ baseSelector: 'html', fields }));
  }
  site.routes['/stores/4'] = held.route(store(4));
  nameFrom('a');
  const child = start(args, { cwd, env });
  await until(() => held.waiting).toBe(1);
  child.kill('SIGKILL');
  await once(child, 'exit');

  held.open();
  nameFrom('title');
  expect((await sitesift(args, { cwd, env })).stderr).not.toContain('was cut off');
  expect(readFileSync(join(cwd, 'out.csv'), 'utf8').match(/Store \d/g)).toHaveLength(COUNT);
});
