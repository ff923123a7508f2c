import { once } from 'node:events';
import { createServer as createHttpServer, request as httpRequest } from 'node:http';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

const CREDENTIALS = 'ann:p%40ss';

async function listen(server, scheme, seen) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(close);
  return { url: `${scheme}://${CREDENTIALS}@127.0.0.1:${server.address().port}`, seen, close };
}

function join(client, port, greeting) {
  const server = connect(port, '127.0.0.1', () => {
    client.write(greeting);
    client.pipe(server).pipe(client);
  });
  server.on('error', () => client.destroy());
  client.on('close', () => server.destroy());
}

/** An HTTP proxy that wants a password, and reaches only this machine. `seen` lists what it was asked for. */
export function httpProxy() {
  const seen = [];
  const isKnown = ({ headers }) => headers['proxy-authorization'] === `Basic ${btoa(decodeURIComponent(CREDENTIALS))}`;
  const server = createHttpServer((request, response) => {
    if (!isKnown(request)) return response.writeHead(407, { 'proxy-authenticate': 'Basic' }).end();
    const { port, pathname, search } = new URL(request.url);
    const { 'proxy-authorization': _, ...headers } = request.headers;
    seen.push(pathname);
    const onward = httpRequest({ host: '127.0.0.1', port, path: pathname + search, method: request.method, headers });
    onward.on('response', (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
    request.pipe(onward.on('error', () => response.destroy()));
  });
  server.on('connect', (request, client) => {
    if (!isKnown(request)) return client.end('HTTP/1.1 407 No\r\n\r\n');
    seen.push(request.url);
    join(client, Number(request.url.split(':')[1]), 'HTTP/1.1 200 OK\r\n\r\n');
  });
  return listen(server, 'http', seen);
}

/** The same for SOCKS5. `seen` lists the ports that it was asked for. */
export function socksProxy() {
  const seen = [];
  const server = createServer(async (client) => {
    const next = () => new Promise((resolve) => client.once('data', resolve));
    await next();
    client.write(Buffer.from([5, 2]));
    const isKnown = String(await next()) === '\x01\x03ann\x04p@ss';
    if (!isKnown) return client.end(Buffer.from([1, 1]));
    client.write(Buffer.from([1, 0]));
    const command = await next();
    const port = command.readUInt16BE(command.length - 2);
    seen.push(port);
    join(client, port, Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
  });
  return listen(server, 'socks5', seen);
}
