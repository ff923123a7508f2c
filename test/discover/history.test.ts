import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { logListings } from '../../src/discover/index.js';
import { HttpClient } from '../../src/net/index.js';
import { folder } from '../support/cli.js';
import { reply, serve } from '../support/server.js';
import { discoverOn } from './support.js';

describe('Wayback', () => {
  test("pages through the index, and keeps the site's credentials from it", async () => {
    const archive = await serve({
      '/cdx': (request, response) => {
        const isSecond = new URL(request.url, 'http://any').searchParams.get('resumeKey') === 'com,a)/ 2020';
        const first = [['http://127.0.0.1:80/docs/old?x=1'], [], ['com%2Ca%29%2F+2020']];
        response.end(JSON.stringify([['original'], ...(isSecond ? [['https://127.0.0.1/docs/older']] : first)]));
      },
    });
    const client = new HttpClient({ headers: { authorization: 'secret' } });
    const { urls } = await discoverOn(
      {},
      { start: '/docs/a', sources: ['wayback'], waybackEndpoint: `${archive.url}/cdx`, client },
    );
    expect(urls).toEqual(['/docs/old?x=1', '/docs/older']);
    expect(decodeURIComponent(archive.requests[0].url)).toMatch(/url=127\.0\.0\.1:\d+\/docs\/&matchType=prefix/);
    expect(archive.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
  });

  test.each([reply('Busy', {}, 503), reply('<html>')])('reports an archive that gives no list', async (route) => {
    const archive = await serve({ '/cdx': route });
    const { urls, warnings } = await discoverOn({}, { sources: ['wayback'], waybackEndpoint: `${archive.url}/cdx` });
    expect([urls, warnings.length]).toEqual([[], 1]);
  });
});

describe('access logs', () => {
  async function read(content) {
    const [urls, warnings] = [[], []];
    const path = join(folder({ log: content }), 'log');
    for await (const batch of logListings(path, new URL('https://example.com'), (message) => warnings.push(message)))
      urls.push(...batch.map(({ url }) => url.replace('https://example.com', '')));
    return { urls, warnings };
  }
  const line = (request, status = 200) =>
    `203.0.113.9 - - [10/Oct/2026:13:55:36 -0700] "${request}" ${status} 12 "-" "Agent \\"x\\""`;
  const combined = [
    line('GET /a?b=1 HTTP/1.1'),
    line('GET /caf\\xc3\\xa9 HTTP/2.0', 304),
    line('GET //elsewhere.example/x HTTP/1.1'),
    line('GET /wp-login.php HTTP/1.1', 404),
    line('POST /form HTTP/1.1'),
    line('\\x16\\x03', 400),
    `other.example:443 ${line('GET /other HTTP/1.1')}`,
    `www.example.com:443 ${line('GET /own HTTP/1.1')}`,
  ].join('\r\n');

  test.each([combined, gzipSync(combined), Buffer.from(`\ufeff${combined}`, 'utf16le')])(
    'reads the combined format, form %#',
    async (content) => {
      expect(await read(content)).toEqual({
        urls: ['/a?b=1', '/caf%C3%A9', '//elsewhere.example/x', '/own'],
        warnings: [],
      });
    },
  );

  test.each([
    '{"request":{"method":"GET","host":"example.com","uri":"/a?b=1"},"status":200}',
    '{"request":"GET /a?b=1 HTTP/1.1","status":"200"}',
    '#Version: 1.0\n#Fields: date cs-method cs-uri-stem cs-uri-query sc-status\n2026-10-10 GET /a b=1 200',
  ])('reads %s', async (content) => {
    expect((await read(content)).urls).toEqual(['/a?b=1']);
  });

  test('reports lines that it cannot read, and refuses a file of nothing else', async () => {
    expect((await read(`noise\n${combined}`)).warnings).toEqual([expect.stringContaining('Skipped 1 line')]);
    await expect(read('noise')).rejects.toThrow('is not an access log');
  });
});
