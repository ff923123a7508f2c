// Every name that a program can rely on: exports, commands with their flags, settings, routes and MCP tools.
import { execFile } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';

function membersOf(value) {
  const isBuiltIn = !value || value === Object.prototype || value === Array.prototype;
  return isBuiltIn ? [] : [...Object.getOwnPropertyNames(value), ...membersOf(Object.getPrototypeOf(value))];
}
const listed = (names) => [...new Set(names)].sort().join(' ');

async function libraryOf(dist) {
  const [library, pure] = await Promise.all(
    ['index.js', 'convert.js'].map((name) => import(pathToFileURL(join(dist, name)).href)),
  );
  const page = library.parse('<p>One</p>');
  const spider = new library.Spider({ start: 'https://harbour.example', handlers: { *page() {} } });
  const objects = { page, selection: page.css('p'), element: page.css('p')[0], spider };
  return {
    exports: listed(Object.keys(library)),
    'exports of convert': listed(Object.keys(pure)),
    ...Object.fromEntries(Object.entries(objects).map(([name, value]) => [name, listed(membersOf(value))])),
  };
}

async function commandsOf(dist) {
  const run = async (...args) =>
    (await promisify(execFile)(process.execPath, [join(dist, 'cli.js'), ...args], { cwd: tmpdir() })).stdout;
  const surface = { settings: listed((await run('config')).match(/^\w+/gm)) };
  for (const [, name] of (await run('--help')).matchAll(/^ {2}([a-z]+(?: [a-z-]+)?) {2}/gm)) {
    const flags = (await run(...name.split(' '), '--help')).match(/^ {2}(-\w, )?--[\w-]+/gm);
    surface[`sitesift ${name}`] = listed(flags.flatMap((flag) => flag.trim().split(', ')));
  }
  return surface;
}

async function serverOf(api) {
  const { paths, components } = await (await fetch(`${api}/openapi.json`)).json();
  const routes = Object.entries(paths).map(([path, methods]) => {
    const input = components.schemas[`${methods.post?.operationId}Input`];
    return [path, listed([...Object.keys(methods), ...Object.keys(input?.properties ?? {})])];
  });
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(new StreamableHTTPClientTransport(new URL('/mcp', api)));
  const { tools } = await client.listTools();
  await client.close();
  const parameters = tools.map(({ name, inputSchema }) => [
    `tool ${name}`,
    listed(Object.keys(inputSchema.properties)),
  ]);
  return Object.fromEntries([...routes, ...parameters]);
}

/** `api` is the address of a running `serve` of the same build. */
export const surfaceOf = async (dist, api) => ({
  ...(await libraryOf(dist)),
  ...(await commandsOf(dist)),
  ...(await serverOf(api)),
});
