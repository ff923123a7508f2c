import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Firecrawl } from '@mendable/firecrawl-js';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { beforeAll, expect, onTestFinished } from 'vitest';
import { CLI, folder, start } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';

export const until = (read) => expect.poll(read, { timeout: 40_000, interval: 50 });

/** Starts the built `serve` on a free port, with a home and a working folder of its own unless given them. */
export async function startServer(flags = [], { home = folder(), cwd = folder(), env = {} } = {}) {
  const child = start(['serve', '--port', '0', ...flags], { cwd, env: { SITESIFT_HOME: home, ...env } });
  return Object.assign(await attach(child), { home });
}

/** One `serve --allow-private` for all of a file's tests, since starting it and its workers is most of their cost. */
export function sharedServer() {
  const shared = {};
  beforeAll(async () => {
    const cwd = mkdtempSync(join(tmpdir(), 'sitesift-test-'));
    const env = { ...process.env, SITESIFT_HOME: cwd };
    const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--allow-private'], { cwd, env });
    Object.assign(shared, await attach(child));
    return async () => {
      child.kill();
      await shared.exited;
      rmSync(cwd, { recursive: true, force: true });
    };
  });
  return shared;
}

async function attach(child) {
  const server = { child, log: '', exited: once(child, 'exit') };
  child.stderr.on('data', (chunk) => {
    server.log += chunk;
  });
  await Promise.race([once(child.stderr, 'data'), server.exited]);
  const url = `http://127.0.0.1:${/^Listening on http:\/\/\S+:(\d+)\n/.exec(server.log)[1]}`;

  /** Unlike fetch, it can send any header. */
  async function ask(path, { body, method = body === undefined ? 'GET' : 'POST', headers } = {}) {
    const sent = request(url, { path, method, headers, agent: false });
    sent.end(typeof body === 'object' ? JSON.stringify(body) : body);
    const [response] = await once(sent, 'response');
    const content = await text(response);
    const json = /json/.test(response.headers['content-type']) ? JSON.parse(content) : undefined;
    return { status: response.statusCode, headers: response.headers, text: content, json };
  }
  return Object.assign(server, { url, ask, firecrawl: new Firecrawl({ apiKey: 'any', apiUrl: url }) });
}

export async function connect(transport, options = {}) {
  const client = new Client({ name: 'test', version: '1' }, options);
  await client.connect(transport);
  onTestFinished(() => client.close());
  async function call(name, args, more = undefined) {
    const { content, isError = false } = await client.callTool({ name, arguments: args }, more);
    return { text: content[0].text, isError, content };
  }
  return { client, call };
}

export async function startMcp(flags = [], cwd = folder()) {
  const env = { ...process.env, SITESIFT_HOME: folder() };
  const transport = new StdioClientTransport({ command: process.execPath, args: [CLI, 'mcp', ...flags], cwd, env });
  return { ...(await connect(transport)), cwd };
}

export const prose = (topic, sentences = 6) =>
  `<p>${Array.from({ length: sentences }, (_, n) => `Fact ${n} about ${topic} is worth a whole sentence.`).join(' ')}</p>`;

const linksTo = (paths) => `<ul>${paths.map((path) => `<li><a href="${path}">Read ${path}</a>`).join('')}</ul>`;

/** Three pages, a dead link, and a page that robots.txt forbids. `/stall` never answers. */
export const smallSite = (routes = {}) =>
  serve({
    '/robots.txt': reply('User-agent: *\nDisallow: /docs/private\n', { 'content-type': 'text/plain' }),
    '/docs/': page(
      'Harbour',
      prose('harbours') + linksTo(['/docs/tides', '/docs/knots', '/docs/gone', '/docs/private']),
    ),
    '/docs/tides': page(
      'Tides',
      `${prose('the moon')}<p class="aside">Spring tides run high.</p><img src="/moon.png" alt="Moon">${linksTo(['/docs/knots'])}`,
    ).replace('<main>', '<nav><a href="/shop">Visit our shop</a></nav><main>'),
    '/docs/knots': page('Knots', prose('the bowline')),
    '/docs/private': page('Private', prose('secrets')),
    '/stall': () => undefined,
    ...routes,
  });

/** Routes that answer only once the gate is open. */
export function gate() {
  const held = [];
  const state = {
    isOpen: false,
    closed: 0,
    get waiting() {
      return held.length;
    },
    route: (html) => (request, response) => {
      if (state.isOpen) return reply(html)(request, response);
      held.push(() => reply(html)(request, response));
      response.on('close', () => state.closed++);
    },
    open() {
      state.isOpen = true;
      for (const answer of held.splice(0)) answer();
    },
  };
  return state;
}

export const childrenOf = ({ pid }) =>
  String(execFileSync('ps', ['-o', 'pid=', '--ppid', String(pid)]))
    .match(/\d+/g)
    .map(Number);
