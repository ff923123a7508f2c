import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { Header } from 'tar';
import { describe, expect, test } from 'vitest';
import { unpack } from '../../src/skill/archive.js';
import { snapshot } from '../crawl/site.js';
import { folder, sitesift } from '../support/cli.js';
import { page, serve } from '../support/server.js';
import { plain } from './support.js';

const SKILL = '---\nname: acme\ndescription: By its makers.\n---\n\nSee [more](references/more.md).\n';
const FILES = { 'SKILL.md': SKILL, 'references/more.md': 'More.\n' };
const HOME = page('Acme', '<p>Acme is a small client for the weather service, and has no other use.</p>');

const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])));
function tar(files, more = {}) {
  const entries = Object.entries(files).flatMap(([path, text]) => {
    const header = new Header({ path, size: text.length, type: 'File', mode: 0o644, ...more });
    header.encode();
    return [header.block, Buffer.from(text.padEnd(Math.ceil(text.length / 512) * 512, '\0'))];
  });
  return gzipSync(Buffer.concat([...entries, Buffer.alloc(1024)]));
}
function indexed(type, artifact, digested = artifact) {
  const digest = `sha256:${createHash('sha256').update(digested).digest('hex')}`;
  const skills = [{ name: 'acme', type, description: 'x', url: 'artifact', digest }];
  const index = { $schema: 'https://schemas.agentskills.io/discovery/0.2.0/schema.json', skills };
  return {
    '/.well-known/agent-skills/index.json': plain(JSON.stringify(index)),
    '/.well-known/agent-skills/artifact': plain(Buffer.from(artifact)),
  };
}
const listed = (files) => ({
  '/.well-known/skills/index.json': plain(JSON.stringify({ skills: [{ name: 'acme', description: 'x', files }] })),
  ...Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`/.well-known/skills/acme/${path}`, plain(text)])),
});

async function make(routes, ...flags) {
  const [site, cwd] = [await serve(Object.assign(routes, { '/': HOME })), folder()];
  const result = await sitesift(['skill', site.url, ...flags], { cwd });
  return { ...result, cwd, files: snapshot(join(cwd, result.stdout.trim())) };
}

test.each([
  ['a zip archive', indexed('archive', zip(FILES))],
  ['the older index', listed(Object.keys(FILES))],
])('a skill published as %s is taken as it is', async (_name, routes) => {
  expect(await make(routes)).toMatchObject({
    code: 0,
    stdout: 'acme\n',
    files: FILES,
    stderr: expect.stringContaining('the site publishes'),
  });
});

test("skill.md takes the folder's name, and sync follows it", async () => {
  const routes = { '/skill.md': plain(SKILL) };
  const { files, cwd } = await make(routes, '-o', 'weather');
  expect(files['SKILL.md']).toBe(SKILL.replace('acme', 'weather'));
  routes['/skill.md'] = plain(`${SKILL}New.\n`);
  expect((await sitesift(['sync', 'weather'], { cwd })).stdout).toBe('changed SKILL.md\n');
});

test.each([
  ['digest does not match', { ...indexed('skill-md', SKILL, 'other'), '/skill.md': plain(SKILL) }],
  ['unsafe path', listed(['SKILL.md', '../../escaped'])],
])('a skill whose %s is passed over aloud', async (reason, routes) => {
  const { code, stderr, files, cwd } = await make(routes);
  expect([code, stderr]).toEqual([0, expect.stringContaining(reason)]);
  expect(files['SKILL.md']).toContain('small client');
  expect(existsSync(join(cwd, 'escaped'))).toBe(false);
});

describe('archives', () => {
  test.each([zip, tar])('are unpacked', async (pack) => {
    const files = await unpack(pack({ './SKILL.md': SKILL, 'a/empty': '' }));
    expect([...files].map(([path, bytes]) => [path, Buffer.from(bytes).toString()])).toEqual([
      ['SKILL.md', SKILL],
      ['a/empty', ''],
    ]);
  });

  const many = Object.fromEntries(Array.from({ length: 1001 }, (_, n) => [`f${n}`, '']));
  test.each([
    ['unsafe path', () => tar({ '../up': 'x' })],
    ['unsafe path', () => zip({ '/etc/x': 'x' })],
    ['unsafe path', () => zip({ 'a\\..\\..\\x': 'x' })],
    ['unsafe path', () => zip({ '.git/config': 'x' })],
    ['no plain file', () => tar({ link: '' }, { type: 'SymbolicLink', linkpath: '../x' })],
    ['more than 1000 files', () => zip(many)],
    ['more than 50 MiB', () => gzipSync(Buffer.alloc(60 << 20), { level: 1 })],
    ['cannot be read', () => Buffer.from('<html>')],
  ])('are refused: %s', async (reason, pack) => {
    await expect(unpack(pack())).rejects.toThrow(reason);
  });
});
