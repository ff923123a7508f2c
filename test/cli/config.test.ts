import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, sitesift } from '../support/cli.js';
import { page, serve } from '../support/server.js';

test("a flag outranks a variable, then the project's file, then the user's", async () => {
  const site = await serve({ '/': page('A') });
  const home = { SITESIFT_HOME: folder({ 'config.json': '{"userAgent": "user"}' }) };
  const project = join(
    folder({ 'sitesift.config.json': '\ufeff{ // ours\n"user-agent": "project", }', 'sub/x': '' }),
    'sub',
  );
  const env = { ...home, SITESIFT_USER_AGENT: 'variable' };
  await sitesift([site.url, '--user-agent', 'flag'], { cwd: project, env });
  await sitesift([site.url], { cwd: project, env });
  await sitesift([site.url], { cwd: project, env: home });
  await sitesift([site.url], { env: home });
  expect(site.requests.map(({ headers }) => headers['user-agent'])).toEqual(['flag', 'variable', 'project', 'user']);
});

test('config sets, lists and unsets, and hides passwords', async () => {
  const env = { SITESIFT_HOME: folder() };
  await sitesift(['config', 'set', 'timeout', '60'], { env });
  await sitesift(['config', 'set', 'proxy', 'http://me:hunter2@127.0.0.1:1'], { env });
  const { stdout } = await sitesift(['config'], { env });
  expect(stdout).toMatch(/^timeout +60 +\(.*config\.json\)$/m);
  expect(stdout).not.toContain('hunter2');
  await sitesift(['config', 'unset', 'proxy'], { env });
  expect(JSON.parse(readFileSync(join(env.SITESIFT_HOME, 'config.json'), 'utf8'))).toEqual({ version: 1, timeout: 60 });
});

test.each([
  ['{"timeout": "soon"}', 2, /"timeout" in .* must be a number/],
  ['{"timeout" 5}', 2, /is not valid JSON/],
  ['{"version": 2}', 2, /Upgrade sitesift/],
  ['{"timeuot": 5}', 0, /warning: "timeuot" in .* is not a setting/],
])('the file %s is reported', async (content, code, message) => {
  const result = await sitesift(['-'], { cwd: folder({ 'sitesift.config.json': content }), stdin: page('A') });
  expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
});
