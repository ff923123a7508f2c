/** A small chain, for tests of finding and auditing. */
export const store = (n) => ({
  code: String(100 + n),
  name: `Tarnwick ${['Alder', 'Birch', 'Cedar', 'Dale', 'Elm'][n % 5]}${n > 4 ? ` ${n}` : ''}`,
  street: `${10 + n} Mill Rd`,
  city: 'Salem',
  state: 'MA',
  zip: '01970',
  phone: `978-555-${String(100 + n).padStart(4, '0')}`,
  lat: 42 + n / 10,
  lng: -70.9,
});

export const stores = (count, from = 0) => Array.from({ length: count }, (_, n) => store(from + n));

export const storePage = ({ name, street, city, state, zip, phone }, more = '') =>
  `<main><h1>${name}</h1><p>${street}<br>${city}, ${state} ${zip}</p><p>Phone: ${phone}</p>${more}</main>`;

export const links = (...paths) => paths.map((path) => `<a href="${path}">${path.split('/').at(-1)}</a>`).join(' ');

export const json = (body) => (request, response) =>
  response
    .writeHead(200, { 'content-type': 'application/json' })
    .end(
      JSON.stringify(typeof body === 'function' ? body(new URL(request.url, 'http://x').searchParams, request) : body),
    );

export const sitemap =
  (paths, tag = 'url') =>
  ({ headers }, response) => {
    const root = tag === 'url' ? 'urlset' : 'sitemapindex';
    response.end(
      `<${root}>${paths.map((path) => `<${tag}><loc>http://${headers.host}${path}</loc></${tag}>`).join('')}</${root}>`,
    );
  };
