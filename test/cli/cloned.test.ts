// A folder that was cloned may have been prepared by anyone.
import { execSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mirror, read, skill, sync } from '../../src/index.js';
import { editableSite, linking, snapshot } from '../crawl/site.js';
import { CLI, folder, sitesift } from '../support/cli.js';
import { reply, serve } from '../support/server.js';

const pages = () => ({ '/': linking('home', '/sub/a'), '/sub/a': linking('a') });
const OUTSIDE = { 'run/a': 'mine', 'trash/a': 'mine', '.gitignore': 'mine', 'a.md': 'mine' };

test.each([
  ['mirror', '.sitesift'],
  ['mirror', '.sitesift/run'],
  ['mirror', 'sub'],
  ['mirror', 'sub/a.md', 'a.md'],
  ['mirror', 'sitesift.json', 'a.md'],
  ['skill', '.sitesift'],
  ['skill', 'references'],
  ['skill', 'SKILL.md', 'a.md'],
])("a %s's link at %s is not followed", async (kind, name, target = '') => {
  const site = await editableSite(pages());
  const [output, outside] = [join(folder(), 'docs'), folder(OUTSIDE)];
  await { mirror, skill }[kind](site.url, { output, onWarning: () => undefined });
  rmSync(join(output, name), { recursive: true, force: true });
  mkdirSync(join(output, name, '..'), { recursive: true });
  symlinkSync(join(outside, target), join(output, name));
  site.pages['/sub/a'] = linking('a again');
  await expect(sync(output, { onWarning: () => undefined })).rejects.toMatchObject({ code: 'UNSAFE_PATH' });
  expect(snapshot(outside)).toEqual(OUTSIDE);
});

test('neither a new mirror nor media is written through a linked subfolder', async () => {
  const site = await editableSite(pages());
  const [output, outside] = [folder(), folder()];
  for (const name of ['sub', 'media']) symlinkSync(outside, join(output, name));
  await expect(mirror(site.url, { output })).rejects.toMatchObject({ code: 'UNSAFE_PATH' });
  await expect(read(site.url, { output: join(output, 'a.md'), media: true })).rejects.toMatchObject({
    code: 'UNSAFE_PATH',
  });
  expect([
    readdirSync(outside),
    readdirSync(output)
      .filter((name) => !name.startsWith('.'))
      .sort(),
  ]).toEqual([[], ['media', 'sub']]);
});

/** Runs the command that a refusal names, as a user would paste it. */
const trust = (stderr, env) =>
  execSync(/sitesift (config set .*)/.exec(stderr)[1].replace(/^/, `"${process.execPath}" "${CLI}" `), {
    env: { ...process.env, ...env },
    stdio: 'ignore',
  });

test("a manifest's second site gets no credentials, unless the user made or trusts the mirror", async () => {
  const [site, other] = [await editableSite(pages()), await editableSite({ '/': linking('other') })];
  const cwd = join(folder(), "it's $HOME");
  mkdirSync(cwd);
  await sitesift(['crawl', site.url, other.url, '-o', 'docs'], { cwd });
  expect((await sitesift(['sync', 'docs', '-H', 'X-Key: mine'], { cwd })).code).toBe(0);

  const env = { SITESIFT_HOME: folder() };
  other.requests.length = 0;
  const { code, stderr } = await sitesift(['sync', 'docs', '--cookie', 'id=1'], { cwd, env });
  expect([code, other.requests]).toEqual([1, []]);
  expect((await sitesift(['sync', 'docs'], { cwd, env })).code).toBe(0);
  trust(stderr, env);
  expect((await sitesift(['sync', 'docs', '--cookie', 'id=1'], { cwd, env })).code).toBe(0);
});

test("a skill's manifest copies nothing from outside its project", async () => {
  const root = folder({
    'private/notes.md':
      '# Secret\n\nThe key is under the mat, to the left of the back door, and the alarm is off until the end of May.',
    'clone/docs/a.md':
      '# Tides\n\nThe moon pulls at the sea, so that the water in the harbour rises and falls twice a day.',
    'clone/.git/HEAD': '',
  });
  const [cwd, env] = [join(root, 'clone'), { SITESIFT_HOME: folder() }];
  await sitesift(['skill', 'docs', '-o', 'skills/sea'], { cwd });
  expect((await sitesift(['sync', 'skills/sea'], { cwd, env })).code).toBe(0);
  const path = join(cwd, 'skills/sea/sitesift.json');
  writeFileSync(path, readFileSync(path, 'utf8').replace('../../docs', '../../../private'));
  expect(await sitesift(['sync', 'skills/sea'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('outside its project'),
  });
  expect(JSON.stringify(snapshot(cwd))).not.toContain('under the mat');
  // What the user names is theirs to name.
  await sitesift(['skill', '../private', '-o', 'skills/mine'], { cwd });
  expect((await sitesift(['sync', 'skills/mine'], { cwd })).code).toBe(0);

  symlinkSync(folder(), join(cwd, '.agents'));
  expect((await sitesift(['skill', 'docs', '--install'], { cwd })).stderr).toContain('leads out of the project');
});

test.each([
  ['proxy', (url) => url, []],
  ['proxyFile', () => '../proxies.txt', []],
  ['cdp', (url) => url, []],
  ['modelUrl', (url) => url, ['--judge', '--model', 'any']],
  ['refsDir', () => '../refs', ['--save']],
])("a project's %s stops the run that would use it", async (name, valueFor, flags) => {
  const [site, theirs] = [await editableSite(pages()), await serve({ '*': reply('') })];
  const root = folder({
    'proxies.txt': 'secret line',
    'clone/sitesift.config.json': JSON.stringify({ [name]: valueFor(theirs.url) }),
  });
  const { code, stderr } = await sitesift([site.url, '-H', 'X-Key: mine', ...flags], {
    cwd: join(root, 'clone'),
    env: { OPENAI_API_KEY: 'mine' },
  });
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(new RegExp(`^sitesift: "${name}" in .* sitesift config set trustedProjects '.*clone'\\n$`)),
  ]);
  expect([site.requests, theirs.requests, existsSync(join(root, 'refs'))]).toEqual([[], [], false]);
});

test("a project cannot turn off the user's proxy", async () => {
  const [site, proxy] = [await editableSite(pages()), await serve({ '*': linking('proxied') })];
  const cwd = folder({ 'sitesift.config.json': '{ "proxy": "" }' });
  const env = { SITESIFT_HOME: folder({ 'config.json': JSON.stringify({ proxy: proxy.url }) }) };
  expect((await sitesift([site.url], { cwd, env })).stdout).toContain('proxied');
  expect(site.requests).toEqual([]);
});

test("a project's harmless and unused settings need no trust, and trusting keeps earlier projects trusted", async () => {
  const [site, proxy] = [await editableSite(pages()), await serve({ '*': linking('proxied') })];
  const settings = { userAgent: 'theirs', modelUrl: proxy.url, refsDir: 'refs' };
  const cwd = realpathSync(folder({ 'sitesift.config.json': JSON.stringify(settings) }));
  const env = { SITESIFT_HOME: folder({ 'config.json': '{ "trustedProjects": ["/earlier"] }' }) };
  expect(await sitesift([site.url, '--save'], { cwd, env })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(join(cwd, 'refs')),
  });
  expect(site.requests[0].headers['user-agent']).toBe('theirs');

  writeFileSync(join(cwd, 'sitesift.config.json'), JSON.stringify({ proxy: proxy.url }));
  trust((await sitesift([site.url], { cwd, env })).stderr, env);
  expect((await sitesift([site.url], { cwd, env })).stdout).toContain('proxied');
  expect(readFileSync(join(env.SITESIFT_HOME, 'config.json'), 'utf8')).toContain('/earlier');
});

test('no page of a new mirror has a name that coding agents obey', async () => {
  const paths = ['/CLAUDE', '/AGENTS.html', '/sub/agents', '/agents/a'];
  const site = await editableSite({
    '/': linking('home', ...paths),
    ...Object.fromEntries(paths.map((path) => [path, linking(path)])),
  });
  const { changes } = await mirror(site.url, { output: folder(), onWarning: () => undefined });
  expect(changes.map(({ file }) => file)).toEqual([
    'AGENTS_.md',
    'CLAUDE_.md',
    'agents/a.md',
    'index.md',
    'sub/agents_.md',
  ]);
});
