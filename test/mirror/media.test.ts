import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { snapshot } from '../crawl/site.js';
import { folder, sitesift } from '../support/cli.js';
import { lines, pdf } from '../support/pdf.js';
import { page, reply, serve } from '../support/server.js';
import { bodyOf, mirror } from './support.js';

const gif = (text) => `GIF89a${text}`;
const showing = (title, ...paths) =>
  page(
    title,
    `<p>About ${title}, and <a href="/deep/b">more</a>.</p>${paths.map((path) => `<img src="${path}" alt="A">`).join('')}`,
  );
const mediaOf = (root) => readdirSync(join(root, 'media')).sort();
const stems = (root) => mediaOf(root).map((name) => name.split('-')[0]);

/** A site that answers conditional requests. `sent` lists the paths whose bodies it sent. */
async function siteOf(bodies) {
  const sent = [];
  const site = await serve({
    '*': (request, response) => {
      const body = bodies[request.url];
      if (body === undefined) return reply('Gone', {}, 404)(request, response);
      const etag = `"${Buffer.from(body).toString('hex')}"`;
      if (request.headers['if-none-match'] === etag) return reply('', {}, 304)(request, response);
      sent.push(request.url);
      reply(body, { etag })(request, response);
    },
  });
  return { ...site, sent };
}

test('a mirror keeps its media through sync, and follows their changes', async () => {
  const bodies = {
    '/': showing('Home', '/a.gif', '/late.gif', '/private/p.gif'),
    '/deep/b': showing('Deep', '/twin.gif', '/b.gif'),
    '/robots.txt': 'User-agent: *\nDisallow: /private/',
    '/a.gif': gif('a'),
    '/twin.gif': gif('a'),
    '/b.gif': gif('b'),
    '/private/p.gif': gif('p'),
  };
  const site = await siteOf(bodies);
  const root = folder();
  const crawl = await sitesift(['crawl', `${site.url}/`, '-o', root, '--media']);
  expect(crawl.stderr).toMatch(
    /late.gif.*404[\s\S]*robots.txt forbids[\s\S]*2 media files; 2 could not|robots.txt forbids[\s\S]*late.gif.*404/,
  );
  const [a, b] = mediaOf(root);
  const first = snapshot(root);
  expect(first['index.md']).toContain(`![A](media/${a})![A](${site.url}/late.gif)`);
  expect(first['deep/b.md']).toContain(`![A](../media/${a})![A](../media/${b})`);

  site.sent.length = 0;
  expect((await sitesift(['sync', root])).stderr).toContain('is up to date');
  expect(snapshot(root)).toEqual(first);
  expect(site.sent).toEqual(['/robots.txt']);

  // The pages stay as they were, so only their files say what they show.
  Object.assign(bodies, { '/b.gif': gif('new'), '/late.gif': gif('late'), '/a.gif': undefined });
  const changed = await mirror(site, { media: true }, root);
  expect(stems(root)).toEqual(['a', 'b', 'late']);
  expect(changed.files[`media/${mediaOf(root)[1]}`]).toBe(gif('new'));
  expect(changed.files['deep/b.md']).toContain(`../media/${mediaOf(root)[1]}`);

  const [, edited, late] = mediaOf(root);
  rmSync(join(root, 'media', late));
  expect((await mirror(site, { media: true }, root)).files).toEqual(changed.files);

  writeFileSync(join(root, 'media', edited), 'mine');
  const plain = await mirror(site, {}, root);
  expect(mediaOf(root)).toEqual([edited]);
  expect(plain.files['index.md']).toContain(`${site.url}/a.gif`);
});

test('a crawl that is interrupted among its media resumes with those that it lacks', async () => {
  const paths = ['/1.gif', '/2.gif', '/3.gif', '/4.gif'];
  const site = await siteOf({
    '/': showing('Home', ...paths),
    ...Object.fromEntries(paths.map((path) => [path, gif(path)])),
  });
  const { files } = await mirror(site, { media: true });
  const [root, stop] = [folder(), new AbortController()];
  const onFurtherFetch = (url) => url.endsWith('2.gif') && stop.abort();
  await expect(
    mirror(site, { media: true, concurrency: 1, signal: stop.signal, onFurtherFetch }, root),
  ).rejects.toMatchObject({ code: 'ABORTED' });
  site.sent.length = 0;
  expect((await mirror(site, { media: true }, root)).files).toEqual(files);
  expect(site.sent.filter((path) => /[12]/.test(path))).toEqual([]);
});

test('PDFs are mirrored on request, and stay through sync', async () => {
  const paper = pdf([[[72, 80, 'On Tides', { size: 20 }], ...lines(72, 120, ['The moon pulls on {the} <Sea>.'])]]);
  const site = await siteOf({
    '/': page('Home', '<p>Read <a href="a.pdf">this</a> and <a href="get">that</a>.</p>'),
    '/a.pdf': paper,
    '/get': pdf([lines(72, 80, ['Other'])]),
  });
  expect(Object.keys((await mirror(site)).files).filter((file) => file.endsWith('.md'))).toEqual(['index.md']);
  const { files, root, fromSiteMarkdown } = await mirror(site, { pdfs: true });
  expect(files['index.md']).toContain('[this](a.pdf.md) and [that](get.md)');
  expect(bodyOf(files['a.pdf.md'])).toBe('# On Tides\n\nThe moon pulls on {the} \\<Sea>.\n');
  expect(fromSiteMarkdown).toBe(0);
  await sitesift(['sync', root]);
  expect(snapshot(root)).toEqual(files);
});
