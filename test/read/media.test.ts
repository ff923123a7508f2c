import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, sitesift } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';

const png = (text) =>
  reply(Buffer.from(`\x89PNG\r\n${text}`, 'latin1'), { 'content-type': 'application/octet-stream' });

test('--media saves each image and video once, under a safe name, and reports the rest', async () => {
  const other = await serve({ '*': png('far') });
  const images = [
    '/a.png',
    '/copy.png?v=2',
    '/..%2F..%2Fcon.exe',
    `${other.url}/far.png`,
    '/gone.png',
    '/big.png',
    '/login.png',
  ];
  const site = await serve({
    '/one': page(
      'One',
      `${images.map((src) => `<p>Look <img src="${src}" alt="A"></p>`).join('')}<video src="/v.mp4"></video><pre>![x](/a.png)</pre>`,
    ),
    '/two': page('Two', '<p>Again <img src="/a.png" alt="A"></p>'),
    '/a.png': png('a'),
    '/copy.png': png('a'),
    '/..%2F..%2Fcon.exe': png('odd'),
    '/big.png': png('x'.repeat(500)),
    '/login.png': reply(page('Sign in'), { 'content-type': 'image/png' }),
    '/v.mp4': reply('\0\0\0\x18ftypmp42'),
  });
  const out = folder();
  const flags = ['--media', '--max-media-bytes', '400', '--full', '-H', 'x-key: secret', '-o', out];
  const { code, stderr } = await sitesift([`${site.url}/one`, `${site.url}/two`, ...flags]);
  expect(code).toBe(0);

  const files = readdirSync(join(out, 'media')).sort();
  expect(files.map((name) => name.replace(/-\w{10}\./, '.'))).toEqual(['a.png', 'con_.png', 'far.png', 'v.mp4']);
  const [a, odd, far, video] = files.map((name) => `media/${name}`);
  expect(readFileSync(join(out, a), 'latin1')).toBe('\x89PNG\r\na');
  const [one, two] = readdirSync(out)
    .filter((name) => name.endsWith('.md'))
    .sort()
    .map((name) => readFileSync(join(out, name), 'utf8'));
  const failed = images.slice(-3).map((path) => site.url + path);
  expect(one.match(/(?<=\]\()[^)]+/g)).toEqual([a, a, odd, far, ...failed, video, '/a.png']);
  expect(two).toContain(`![A](${a})`);

  expect(site.requests.filter(({ url }) => url === '/a.png')).toHaveLength(1);
  expect(other.requests[0].headers['x-key']).toBeUndefined();
  for (const cause of [
    /gone.png.*404/,
    /big.png.*--max-media-bytes/,
    /login.png is no image/,
    /4 media files; 3 could not/,
  ])
    expect(stderr).toMatch(cause);
});
