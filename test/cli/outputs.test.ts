import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { folder, jsonLines, sitesift, start } from '../support/cli.js';
import { page, serve } from '../support/server.js';

test("help lists a command's own flags first, and the shared ones under headings", async () => {
  const { stdout } = await sitesift(['crawl', '--help']);
  expect(stdout).toMatch(/Examples:.*Options:.*--single-file.*Which pages:.*--depth.*Pace:.*Requests:.*--proxy/s);
});

test('-o - is standard output for a crawl too', async () => {
  const [{ url }, cwd] = [await serve({ '/': page('Home') }), folder()];
  const { stdout } = await sitesift(['crawl', url, '-o', '-'], { cwd });
  expect([jsonLines(stdout)[0].metadata.title, readdirSync(cwd)]).toEqual(['Home', []]);
});

test.each(['read', 'places'])('%s refuses a path that it cannot write before it fetches', async (command) => {
  let requests = 0;
  const { url } = await serve({ '/': (_request, response) => response.end(String(++requests)) });
  const { code, stderr } = await sitesift([command, url, '-o', 'file/out.html'], { cwd: folder({ file: '' }) });
  expect([code, stderr, requests]).toEqual([1, expect.stringContaining('Cannot write file/out.html'), 0]);
});

test('an interrupted mirror says how to go on', async () => {
  const { url } = await serve({ '/': () => child.kill('SIGINT') });
  const child = start(['crawl', url, '-o', folder()]);
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([code, stderr]).toEqual([130, 'Interrupted. Run the same command to resume.\n']);
});

describe('Ctrl-C keeps the work so far', () => {
  /** Stops the command once it asks for the last page of a chain. */
  async function interrupt([command, ...args]) {
    const cwd = folder({ 'out.csv': 'earlier', 'out.json': 'earlier' });
    const { url } = await serve({
      '/': page('First', '<a rel="next" href="/2">Next</a>'),
      '/2': page('Second', '<a rel="next" href="/3">Next</a>'),
      '/3': page('Third', '<a rel="next" href="/4">Next</a>'),
      '/4': () => child.kill('SIGINT'),
    });
    const child = start([command, url, ...args], { cwd });
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
    const files = readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), 'utf8')]);
    expect(code).toBe(130);
    return { url, stdout, stderr, files: Object.fromEntries(files) };
  }

  test('map prints it', async () => {
    const { url, stdout, stderr } = await interrupt(['map']);
    expect(stdout).toContain(`${url}/\n${url}/2\n`);
    expect(stderr).toMatch(/^Interrupted. Run the same command to resume.\n$/);
  });

  test.each([
    ['map', 'csv', ['--check']],
    ['extract', 'csv', ['--css', 'h1::text', '--next', 'a']],
    ['extract', 'json', ['--css', 'h1::text', '--crawl']],
  ])('%s writes %s beside the earlier file', async (command, ending, flags) => {
    const { stderr, files } = await interrupt([command, ...flags, '-o', `out.${ending}`]);
    expect(files).toEqual({
      'out.csv': 'earlier',
      'out.json': 'earlier',
      [`out.partial.${ending}`]: expect.stringMatching(
        ending === 'json' ? /^\[.*First.*Second.*\]\n$/s : /First.*Second/s,
      ),
    });
    expect(stderr).toContain(`so far, now in out.partial.${ending}.`);
  });
});

test('--delay spaces the pages that read is given', async () => {
  const { url } = await serve({ '/a': page('A'), '/b': page('B') });
  const started = performance.now();
  const { code } = await sitesift([`${url}/a`, `${url}/b`, '--delay', '2']);
  expect([code, performance.now() - started >= 2000]).toEqual([0, true]);
});

test('places gives no advice on reading stores when its page is missing', async () => {
  const { url } = await serve({});
  const { code, stderr } = await sitesift(['places', `${url}/none`]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^sitesift: .* 404 .*\n$/)]);
});
