import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/**
 * Starts a loopback server that lives as long as the test.
 * `routes` maps a path, or `*`, to HTML or to a `(request, response)` function. Other paths are 404.
 */
export async function serve(routes) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url, method: request.method, headers: request.headers });
    const route =
      routes[request.url] ?? routes[request.url.split('?')[0]] ?? routes['*'] ?? reply('Not found', {}, 404);
    (typeof route === 'function' ? route : reply(route))(request, response);
  });
  const state = { connections: 0 };
  server.on('connection', () => state.connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  onTestFinished(close);
  return Object.assign(state, { url: `http://127.0.0.1:${server.address().port}`, requests, server, close });
}

export const reply =
  (body, headers = {}, status = 200) =>
  (_request, response) =>
    response.writeHead(status, { 'content-type': 'text/html', ...headers }).end(body);

export const redirect = (location, status = 302, headers = {}) => reply('', { location, ...headers }, status);

/** A small page with a title and main content. */
export const page = (title, body = `<p>This page is about ${title}.</p>`) =>
  `<!doctype html><html lang="en"><head><title>${title}</title></head><body><main><h1>${title}</h1>${body}</main></body></html>`;
