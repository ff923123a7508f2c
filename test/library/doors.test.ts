import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { FUNCTIONS } from '../../src/library/functions.js';
import { OPERATIONS } from '../../src/operations/index.js';
import { SERVED } from '../../src/service/index.js';
import { collect } from '../crawl/site.js';
import { prose, smallSite, startMcp, startServer } from '../serve/support.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { page } from '../support/server.js';

const byUrl = (items) => items.toSorted((a, b) => a.url.localeCompare(b.url));
const filesIn = (dir) =>
  Object.fromEntries(
    readdirSync(dir, { recursive: true })
      .filter((path) => /\.(md|txt)$/.test(path) && !path.startsWith('.'))
      .map((path) => [path, readFileSync(join(dir, path), 'utf8')]),
  );
const STORE = page('Harbour Chandlery', '<address>12 Oak Lane, Salem, OR 97301<br>(503) 555-0142</address>');

/**
 * `args` go to the servers, and as flags to the CLI after `words`. `call` does the same in the library. `view` makes
 * what all must agree on from a door's results and folder. Each door has a folder, and later cases use what is in it.
 */
const casesFor = (url, routes) => [
  {
    name: 'read',
    words: [`${url}/docs/tides`],
    args: { remove: '.aside', images: false },
    call: async ([source], options) => [await library.read(source, options)],
    fromText: (text) => [{ markdown: text.slice(text.indexOf('# Tides')).trim() }],
    view: ([{ markdown }]) => markdown,
    holds: /^# Tides\n\nFact 0(?!.*(Spring|moon\.png))/s,
  },
  {
    name: 'map',
    words: [`${url}/docs/`],
    args: { exclude: 'knots' },
    call: ([source], options) => collect(library.map(source, options)),
    view: byUrl,
    holds: /docs\/tides/,
  },
  {
    name: 'crawl',
    words: [`${url}/docs/`],
    args: { output: 'docs', links: false },
    call: ([source], options, cwd) => library.mirror(source, { ...options, output: join(cwd, 'docs') }),
    view: (_items, cwd) => filesIn(join(cwd, 'docs')),
    holds: /the bowline/,
  },
  {
    name: 'search',
    words: ['bowline', 'docs'],
    subject: { query: 'bowline', dir: 'docs' },
    args: { limit: 1 },
    call: ([query], options, cwd) => library.search(query, { ...options, dir: join(cwd, 'docs') }),
    holds: /knots\.md/,
  },
  {
    name: 'sync',
    before: () => Object.assign(routes, { knots: page('Knots', prose('the bowline', 7)) }),
    words: ['docs'],
    subject: { dir: 'docs' },
    call: async (_words, options, cwd) => (await library.sync(join(cwd, 'docs'), options)).changes,
    holds: /"changed","file":"knots\.md"/,
  },
  {
    name: 'skill',
    words: [`${url}/docs/`],
    args: { output: 'harbour' },
    call: ([source], _options, cwd) => library.skill(source, { output: join(cwd, 'harbour') }),
    view: (_items, cwd) => filesIn(join(cwd, 'harbour')),
    holds: /name: \\?"?harbour/,
  },
  {
    name: 'extract',
    words: [`${url}/docs/`],
    args: { css: 'li a::attr(href)' },
    call: ([source], options) => library.extract(source, options),
    holds: /docs\/knots/,
  },
  { name: 'places', words: [`${url}/store`], call: ([source]) => collect(library.places(source)), holds: /97301/ },
  {
    name: 'places',
    words: [`${url}/store`],
    args: { compare: 'list.csv' },
    call: ([source], _options, cwd) => library.audit(source, { compare: join(cwd, 'list.csv') }),
    holds: /"differs".*5550199/,
  },
  {
    name: 'diff',
    words: ['old.json', 'new.json'],
    subject: { old: [{ sku: 'a', price: 1 }], new: 'new.json' },
    hasNoTool: true,
    call: (_words, _options, cwd) => library.diff([{ sku: 'a', price: 1 }], join(cwd, 'new.json')),
    holds: /"old":1,"new":2/,
  },
];

const flagsOf = (args) =>
  Object.entries(args).flatMap(([name, value]) => (value === false ? `--no-${name}` : [`--${name}`, String(value)]));

test('each operation gives the same through the library, the CLI, HTTP and MCP', { timeout: 240_000 }, async () => {
  const routes = { knots: page('Knots', prose('the bowline')) };
  const site = await smallSite({
    '/store': STORE,
    '/docs/knots': (_request, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(routes.knots),
  });
  const files = {
    'list.csv': 'Name,Street,Zip,Phone\nHarbour Chandlery,12 Oak Lane,97301,(503) 555-0199\n',
    'old.json': '[{"sku":"a","price":1}]',
    'new.json': '[{"sku":"a","price":2}]',
  };
  const cwds = { library: folder(files), cli: folder(files), http: folder(files), mcp: folder(files) };
  const [http, mcp] = await Promise.all([
    startServer(['--allow-private'], { cwd: cwds.http }),
    startMcp(['--allow-private'], cwds.mcp),
  ]);
  const cases = casesFor(site.url, routes);
  expect(SERVED.filter((name) => !name.includes(' ') && !cases.some((one) => one.name === name))).toEqual([]);

  for (const { name, words, args = {}, subject = { url: words[0] }, view = (items) => items, ...more } of cases) {
    more.before?.();
    const sent = { ...subject, ...args };
    const fromText =
      more.fromText ??
      ((text) =>
        jsonLines(
          text
            .split('\n')
            .filter((line) => /^[{"]/.test(line))
            .join('\n'),
        ));
    const results = {
      library: await more.call(words, args, cwds.library),
      cli: jsonLines((await sitesift([name, ...words, ...flagsOf(args), '--json'], { cwd: cwds.cli })).stdout),
      http: (await http.ask(`/v1/${name}`, { body: sent })).json.results,
      ...(!more.hasNoTool && { mcp: fromText((await mcp.call(name, { ...sent, json: !more.fromText })).text) }),
    };
    const expected = JSON.parse(JSON.stringify(view(results.library, cwds.library)));
    expect(typeof expected === 'string' ? expected : JSON.stringify(expected), name).toMatch(more.holds);
    for (const door of Object.keys(results))
      expect.soft(view(results[door], cwds[door]), `${name} through ${door}`).toEqual(expected);
  }
});

test('the library has every operation but those that need a terminal or set up the machine', () => {
  const offered = Object.values(FUNCTIONS).map(({ operation }) => operation);
  const others = Object.keys(OPERATIONS).filter((name) => !offered.includes(name));
  expect(others.sort()).toEqual(['config', 'doctor', 'install', 'login', 'shell', 'worker']);
});

test('each door names an option in its own way', async () => {
  const site = await smallSite();
  const url = `${site.url}/docs/`;
  const { ask } = await startServer(['--allow-private']);
  await expect(library.read(url, { maxBytes: 9 })).rejects.toMatchObject({
    message: expect.stringContaining('Raise `maxBytes` to'),
    option: 'maxBytes',
  });
  expect((await sitesift([url, '--max-bytes', '9'])).stderr).toContain('Raise --max-bytes to');
  expect((await sitesift(['crawl', url, '--max-bytes', '200'])).stdout).toContain('Raise --max-bytes to');
  expect((await collect(library.crawl(url, { maxBytes: 200 })))[0].error.message).toContain('Raise `maxBytes` to');
  const { json } = await ask('/v1/read', { body: { url: `${site.url}/stall`, timeout: 0.05 } });
  expect(json.error.message).toContain('Raise `timeout` to');
});

test('no message below the doors names a flag', () => {
  const source = new URL('../../src/', import.meta.url);
  const paths = readdirSync(source, { recursive: true }).filter((path) =>
    /^(?!cli|http|mcp|service|operations.doctor).*\.ts$/.test(path),
  );
  const ADVICE = /\b(pass|raise|add|use|give|try|with|without|out|by) --(?!spider|remote-|omit|allow-private`)[a-z].*/i;
  const lines = paths.flatMap((path) =>
    readFileSync(new URL(path, source), 'utf8')
      .split('\n')
      .map((line) => `${path}: ${line}`),
  );
  expect(lines.length).toBeGreaterThan(1000);
  expect(lines.filter((line) => ADVICE.test(line) && !/: *(\/\/|\/?\*)/.test(line) && !line.includes('login'))).toEqual(
    [],
  );
});
