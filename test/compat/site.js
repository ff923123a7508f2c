// The site that the stored formats were written from. It answers as a proxy too, so that stored URLs hold no port.
import { once } from 'node:events';
import { createServer } from 'node:http';

export const ORIGIN = 'http://harbour.example';
export const TOPICS = ['tides', 'knots', 'buoys', 'charts', 'anchors'];

const prose = (topic) =>
  Array.from({ length: 8 }, (_, n) => `Fact ${n} about ${topic} is worth a whole sentence of the manual.`).join(' ');
const page = (title, body) =>
  `<!doctype html><html lang="en"><head><title>${title}</title></head><body><main><h1>${title}</h1>${body}</main></body></html>`;
const item = (box, name, price) =>
  `<li class="${box}"><h2 class="${box}-name">${name}</h2><p>Ships from the harbour.</p><b class="${box}-price">$${price}.00</b></li>`;
export const shop = (box = 'item') =>
  page(
    'Chandlery',
    `<p>${prose('the shop')}</p><ul>${['Rope', 'Flare', 'Oar'].map((name, n) => item(box, name, n + 5)).join('')}</ul>`,
  );

/** A path in `stalled` gets no answer. `pages` may be changed while it runs. */
export async function startSite() {
  const pages = {
    '/docs/': page(
      'Harbour',
      `<p>${prose('harbours')}</p>${TOPICS.map((one) => `<p><a href="${one}">About ${one}</a></p>`).join('')}`,
    ),
    ...Object.fromEntries(
      TOPICS.map((one) => [`/docs/${one}`, page(one, `<p>${prose(one)}</p><p><a href="./">Back</a></p>`)]),
    ),
    '/shop': shop(),
    '/login': page('Welcome', `<p>${prose('the members')}</p><button>Go on</button>`),
  };
  const site = { pages, stalled: new Set(), requests: [] };
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, ORIGIN);
    site.requests.push({ path: pathname, method: request.method, headers: request.headers });
    if (site.stalled.has(pathname)) return;
    const headers = {
      'content-type': 'text/html',
      ...(pathname === '/login' && { 'set-cookie': 'member=ada; Path=/' }),
    };
    response.writeHead(pages[pathname] ? 200 : 404, headers).end(pages[pathname] ?? 'Not found');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(site, {
    url,
    // Allowing private addresses also spares the made-up host a look-up.
    env: { http_proxy: url, SITESIFT_ALLOW_PRIVATE: '1' },
    close: () => server.close().closeAllConnections(),
  });
}
