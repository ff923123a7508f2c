// @module-tag browser
import { describe, expect, test } from 'vitest';
import { convert, read } from '../../src/index.js';
import { page, redirect, reply, serve } from '../support/server.js';
import { app, debuggableBrowser, openReader, PROSE, shareBrowser, trail } from './support.js';

const browser = shareBrowser();
const json = (value) => reply(JSON.stringify(value), { 'content-type': 'application/json' });
const numbersIn = (markdown) => Array.from(markdown.matchAll(/Row (\d+)/g), ([, number]) => Number(number));
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

describe('waiting', () => {
  test('an app that renders late is read whole, without its images, fonts and media', async () => {
    const site = await serve({
      '/': app(
        `setTimeout(() => fetch('/text').then((r) => r.json()).then(({ text }) => {
          show('<h1>Tides</h1>' + PROSE + '<img src="/chart.png" alt="Chart" onerror="this.remove()"><video src="/a.mp4"></video>');
          setTimeout(() => root.firstChild.insertAdjacentHTML('beforeend', '<p>' + text + '</p>'), 700);
        }), 900)`,
        '<style>@font-face { font-family: x; src: url(/x.woff2) } body { font-family: x }</style>',
      ),
      '/text': json({ text: 'The last part.' }),
    });
    const document = await read(site.url);
    expect(trail(document)).toEqual(['http: app-shell', 'browser: ok']);
    expect(document.markdown).toContain(`![Chart](${site.url}/chart.png)`);
    expect(document.markdown).toMatch(/The last part\.$/);
    expect(site.requests.map(({ url }) => url)).toEqual(['/', '/', '/text']);
  });

  test('a page that polls, holds a request open and shows a clock is read without a warning', async () => {
    const site = await serve({
      '/': app(`show(PROSE + '<p id="clock"></p>'); fetch('/stall');
        setInterval(() => { clock.textContent = Date.now(); fetch('/poll?' + Date.now()); }, 100)`),
      '/poll': json({}),
      '/stall': () => undefined,
    });
    const reader = openReader();
    expect((await reader.read(site.url)).markdown).toContain('Tides rise');
    expect(reader.warnings).toEqual([]);
  });

  test('a page that never stops growing is read at the deadline, with a warning', async () => {
    const site = await serve({ '/': app(`show(PROSE); setInterval(() => root.firstChild.innerHTML += PROSE, 50)`) });
    const reader = openReader({ timeout: 4 });
    expect((await reader.read(site.url)).markdown).toContain('Tides rise');
    expect(reader.warnings).toEqual([expect.stringContaining('still changing')]);
  });

  test('a page stuck in a loop times out, and cancelling ends a visit; neither leaves a page open', async () => {
    const controller = new AbortController();
    const site = await serve({ '/stuck': app('for (;;);'), '/cancel': () => controller.abort() });
    const reader = openReader({ tier: 'browser', timeout: 1 });
    await expect(reader.read(`${site.url}/stuck`)).rejects.toMatchObject({ code: 'TIMEOUT' });
    const cancelled = openReader({ tier: 'browser', signal: controller.signal }).read(`${site.url}/cancel`);
    await expect(cancelled).rejects.toMatchObject({ code: 'ABORTED' });
    expect((await browser.get()).contexts().flatMap((context) => context.pages())).toEqual([]);
  });
});

describe('what is captured', () => {
  test('shadow roots and same-origin frames, in a snapshot that converts to the same Markdown', async () => {
    const other = await serve({ '/': page('Foreign') });
    const site = await serve({
      '/guide/': app(
        `customElements.define('x-card', class extends HTMLElement { connectedCallback() {
          this.attachShadow({ mode: 'open' }).innerHTML = '<h2>In the shadow</h2><p><slot></slot>, café</p>';
        } });
        show('<h1>Guide</h1>' + PROSE + '<x-card>Slotted &lt;text&gt;</x-card><p class="spare">Something went wrong</p>' +
          '<p>See <a href="next">the next page</a> and <a href="#top">the top</a>.</p><pre>\\n\\n  code</pre>' +
          '<iframe src="/frames/one"></iframe><iframe src="${other.url}"></iframe>')`,
        '<link rel="stylesheet" href="/site.css"><noscript>Turn on scripts</noscript>',
      ),
      '/site.css': reply('.spare { display: none }', { 'content-type': 'text/css' }),
      '/frames/one': '<p>Framed text with <a href="two">a link</a> of its own.</p>',
    });
    const { markdown, snapshot } = await read(`${site.url}/guide/`, { snapshot: true });
    expect(markdown).toMatch(/## In the shadow\n\nSlotted \\?<text\\?>, café/);
    expect(markdown).toContain(`Framed text with [a link](${site.url}/frames/two)`);
    expect(markdown).toContain(`[the next page](${site.url}/guide/next)`);
    expect(markdown).not.toMatch(/about Foreign|went wrong|Turn on/);
    expect(convert(Buffer.from(snapshot).toString()).markdown).toBe(markdown);
  });

  test('a page that names no encoding reads as it does over HTTP', async () => {
    const text = '<p>Un café très chaud, déjà servi à côté de la fenêtre où les élèves étudient.</p>';
    const site = await serve({ '/utf-8': text, '/latin': reply(Buffer.from(text, 'latin1')) });
    const reader = openReader({ tier: 'browser' });
    for (const path of ['/utf-8', '/latin'])
      expect((await reader.read(site.url + path)).markdown).toContain('café très');
  });

  test('a consent overlay is refused, not accepted, and left out', async () => {
    const site = await serve({
      '/': app(
        `const answer = (word) => show('<h1>Cookies in HTTP</h1>' + PROSE + '<p>You chose ' + word + '.</p>')`,
        `<div style="position: fixed; inset: 0"><p>We and our partners use cookies to tailor what you see.</p>
        <button onclick="answer('yes')">Accept all</button><button onclick="answer('no')">Reject all</button></div>`,
      ),
    });
    const { markdown } = await read(site.url, { tier: 'browser', full: true });
    expect(markdown).toContain('You chose no.');
    expect(markdown).not.toContain('partners');
  });

  test('the JSON that scripts fetch, a screenshot and a PDF', async () => {
    const site = await serve({
      '/': app(`fetch('/stores?near=1', { method: 'POST', body: '{"page":1}', headers: { 'content-type': 'application/json' } })
        .then(() => fetch('/words')).then(() => show(PROSE + '<img src="/logo.png"><div style="height: 2000px"></div>'))`),
      '/stores': reply('[{"id":7}]', { 'content-type': 'text/plain' }),
      '/words': 'No JSON',
    });
    const { json, screenshot, pdf } = await read(site.url, { captureJson: true, screenshot: true, pdf: true });
    expect(json).toEqual([
      {
        method: 'POST',
        url: `${site.url}/stores?near=1`,
        body: '{"page":1}',
        contentType: 'application/json',
        status: 200,
        response: [{ id: 7 }],
      },
    ]);
    expect(Buffer.from(screenshot).readUInt32BE(20)).toBeGreaterThan(2000);
    expect(Buffer.from(pdf).toString('latin1', 0, 5)).toBe('%PDF-');
    expect(site.requests.map(({ url }) => url)).toContain('/logo.png');
  });
});

describe('scrolling', () => {
  const pane = `<div id="pane" style="height: 400px; overflow: auto"><div id="rows" style="position: relative; height: 4000px"></div></div>`;
  test.each([
    [
      'is built anew',
      `const draw = () => { const first = Math.floor(pane.scrollTop / 40); rows.innerHTML = '';
        for (let i = first; i < Math.min(100, first + 11); i++)
          rows.innerHTML += '<div style="position: absolute; height: 40px; top: ' + i * 40 + 'px">Row ' + i + ' of the list</div>'; };`,
    ],
    [
      'reuses its rows, a moment later',
      `rows.innerHTML = '<div style="position: absolute; height: 40px"></div>'.repeat(11);
      const draw = () => setTimeout(() => { const first = Math.min(89, Math.floor(pane.scrollTop / 40));
        for (let i = first; i < first + 11; i++)
          Object.assign(rows.children[i % 11], { textContent: 'Row ' + i + ' of the list' }).style.top = i * 40 + 'px'; }, 100);`,
    ],
  ])('a virtual list that %s gives every row once, in order', async (_name, script) => {
    const site = await serve({ '/': app(`show('${pane}'); ${script} pane.onscroll = draw; draw();`) });
    expect(numbersIn((await read(site.url, { scroll: true })).markdown)).toEqual(upTo(100));
  });

  test('a lazy list is followed to its end, and an endless one until the time is up', async () => {
    const feed = (last) =>
      app(`show('<ul id="list"></ul><p id="end">Wait</p>'); let next = 0;
      new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && next < ${last} && fetch('/more').then(() => {
        for (let i = 0; i < 10; i++) list.innerHTML += '<li style="height: 100px">Row ' + next++ + ' of the feed</li>';
      })).observe(end)`);
    const site = await serve({ '/': feed(50), '/endless': feed(Infinity), '/more': json({}) });
    expect(numbersIn((await read(site.url, { scroll: true })).markdown)).toEqual(upTo(50));
    const reader = openReader({ scroll: true, timeout: 4 });
    const rows = numbersIn((await reader.read(`${site.url}/endless`)).markdown);
    expect(rows).toEqual(upTo(Math.max(10, rows.length)));
    expect(reader.warnings).toEqual([expect.stringContaining('`timeout` to go further')]);
  });
});

describe('steps', () => {
  test('actions, then the script, then the wait', async () => {
    const site = await serve({
      '/': app(`show(PROSE + '<input id="q"><select id="size"><option>S<option>L</select><ul id="list"></ul><button id="more">Load more</button>');
        q.onkeydown = ({ key }) => key === 'Enter' && list.insertAdjacentHTML('beforebegin', '<p>Found ' + q.value + ' in ' + size.value + '</p>');
        more.onclick = () => { list.innerHTML += '<li>Row ' + list.children.length + '</li>'; more.hidden = list.children.length === 3; };`),
    });
    const { markdown } = await read(site.url, {
      actions: [
        { select: '#size', value: 'L' },
        { fill: '#q', value: 'boots' },
        { press: 'Enter', in: '#q' },
        { scroll: 'bottom' },
        { click: '#more' },
        { wait: 'li' },
        { repeat: 'text=Load more' },
      ],
      js: `await null; list.insertAdjacentHTML('afterend', '<p id="sum">Sum ' + list.children.length + '</p>') // done`,
      waitFor: '#sum',
    });
    expect(markdown).toContain('Found boots in L\n\n- Row 0\n- Row 1\n- Row 2\n\nSum 3');
  });

  test.each([
    [
      { actions: [{ fill: '#gone', value: 'hunter2' }], timeout: 4 },
      /^Step 1 \(fill "#gone"\) failed on \S+ nothing usable matched within 4 s\.$/,
    ],
    [{ js: 'missing()' }, /^`js` failed on \S+ ReferenceError: missing is not defined\.$/],
    [{ waitFor: 'p[[' }, /^`waitFor` "p\[\[" has a selector that is not valid\.$/],
    [
      { actions: [{ fill: '#q', text: 'hunter2' }] },
      /^Step 1 of actions must look like \{ "fill": "#q", "value": "text" \}\.$/,
    ],
    [{ scroll: true, tier: 'http' }, /needs a browser/],
  ])('%j fails in one line', async (options, message) => {
    const site = await serve({ '/': page('Tides', PROSE) });
    await expect(read(site.url, options)).rejects.toThrow(message);
  });
});

test('the browser answers as the HTTP tier does: statuses, redirects, other types, bodies and limits', async () => {
  const site = await serve({
    '/moved': redirect('/echo', 301),
    '/leaves': app(`location.replace('/echo')`),
    '/loop': redirect('/loop'),
    '/empty': reply('', {}, 404),
    '/secret': reply('No', { 'www-authenticate': 'Basic realm="x"' }, 401),
    '/file': reply(Buffer.from([0, 255, 1]), { 'content-type': 'application/zip' }),
    '/drop': (request) => request.socket.destroy(),
    '/echo': async (request, response) =>
      reply(page(`${request.method} ${(await request.toArray()).join('')}`, PROSE), { etag: '"1"' })(request, response),
  });
  const reader = openReader({ tier: 'browser', retries: 0 });
  const get = (path, more = {}) => reader.fetch({ url: site.url + path, ...more });
  const moved = await get('/moved#part');
  expect(moved).toMatchObject({ url: `${site.url}/echo#part`, status: 200, redirects: [{ status: 301 }] });
  expect(moved.headers.etag).toBeUndefined();
  expect(await get('/moved', { follows: () => false })).toMatchObject({ status: 301, headers: { location: '/echo' } });
  expect(await get('/leaves', { follows: () => false })).toMatchObject({ headers: { location: `${site.url}/echo` } });
  expect((await get('/empty')).status).toBe(404);
  expect((await get('/secret')).status).toBe(401);
  expect([...(await get('/file')).body]).toEqual([0, 255, 1]);
  expect(String((await get('/echo', { method: 'POST', body: 'a=1' })).body)).toContain('<h1>POST a=1</h1>');
  await expect(get('/file', { maxBytes: 2 })).rejects.toMatchObject({ code: 'BODY_TOO_LARGE' });
  await expect(get('/loop')).rejects.toMatchObject({ code: 'TOO_MANY_REDIRECTS' });
  await expect(get('/drop')).rejects.toMatchObject({ code: 'CONNECTION_LOST' });
  site.close();
  await expect(get('/echo')).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
});

test('stealth shows no mark of automation, and its headers agree with its scripts', async () => {
  const site = await serve({
    '/': app(`show(PROSE + '<pre>' + JSON.stringify({
      webdriver: navigator.webdriver, agent: navigator.userAgent, language: navigator.language,
      brands: navigator.userAgentData.brands, fits: innerWidth <= screen.width, timer: String(setTimeout),
      globals: Reflect.ownKeys(window).map(String).filter((name) => /playwright|__pw|sitesift|cdc_/i.test(name)),
    }) + '</pre>')`),
  });
  const { markdown } = await read(site.url, { tier: 'stealth', headers: { 'accept-language': 'de-DE,de;q=0.9' } });
  const seen = JSON.parse(/\{.*\}/.exec(markdown)[0]);
  const { headers } = site.requests[0];
  expect(seen).toMatchObject({
    webdriver: false,
    agent: headers['user-agent'],
    language: 'de-DE',
    fits: true,
    globals: [],
  });
  expect(seen.timer).toBe('function setTimeout() { [native code] }');
  expect(JSON.stringify([seen, headers])).not.toMatch(/headless/i);
  expect(headers['sec-ch-ua']).toContain(`v="${/Chrome\/(\d+)/.exec(seen.agent)[1]}"`);
});

test('a running browser that cannot reach this process, as in a container, still renders', async () => {
  const site = await serve({ '/': app('show(PROSE)') });
  const cdp = await debuggableBrowser(['localhost']);
  expect((await read(site.url.replace('127.0.0.1', 'localhost'), { cdp })).markdown).toContain('Tides rise');
});
