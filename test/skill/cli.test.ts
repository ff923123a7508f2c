import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { checkSkill } from '../../src/skill/index.js';
import { snapshot } from '../crawl/site.js';
import { folder, sitesift } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';
import { HOME, plain } from './support.js';

const links = (...paths) => `<nav>${paths.map((path) => `<a href="/docs/${path}">${path}</a>`).join(' ')}</nav>`;
const about = (title, text, ...paths) =>
  page(title, `<p>${text}, as is explained at some length on this very page.</p>${links(...paths)}`);
const docs = () => ({
  '/docs/': about('Acme', 'Acme is a weather client', 'guide/sun', 'guide/rain', 'blog/hello', 'fr/'),
  '/docs/guide/sun': about('Sun', 'The sun shines', ''),
  '/docs/guide/rain': about('Rain', 'The rain falls', ''),
});

describe('from a site', () => {
  test('a deep URL widens to the docs, the rest is reported, and the bytes repeat', async () => {
    const [site, cwd] = [await serve(docs()), folder()];
    const make = (output) =>
      sitesift(['skill', `${site.url}/docs/guide/rain`, '-o', output], { cwd, env: { SITESIFT_HOME: folder() } });
    const [{ code, stderr }] = await Promise.all([make('a/acme'), make('b/acme')]);
    expect(code).toBe(0);
    expect(stderr).toContain(`Widened to ${site.url}/docs/`);
    expect(stderr).toContain('Left out: blog (1), other languages (1).');
    const files = snapshot(join(cwd, 'a/acme'));
    expect(files['SKILL.md'].match(/references\/\S+\.md/g)).toEqual(
      ['index', 'guide/sun', 'guide/rain'].map((name) => `references/${name}.md`),
    );
    expect(snapshot(join(cwd, 'b/acme'))).toEqual(files);
    expect(await checkSkill(join(cwd, 'a/acme'))).toEqual([]);
  });

  test("sync follows the site, keeps a person's notes and files, and changes nothing when the site is down", async () => {
    const routes = docs();
    const [site, cwd] = [await serve(routes), folder()];
    const run = (...args) => sitesift([...args, '--retries', '0'], { cwd });
    await run('skill', `${site.url}/docs/`, '-o', 'acme');
    appendFileSync(join(cwd, 'acme/SKILL.md'), '\n## Ours\n\nAlways ask for Oslo.\n');
    writeFileSync(join(cwd, 'acme/references/ours.md'), 'Ours.');
    expect(await run('sync', 'acme', '--check')).toMatchObject({ code: 0, stdout: '' });

    routes['/docs/'] = routes['/docs/'].replaceAll('guide/sun', 'guide/fog');
    routes['/docs/guide/fog'] = about('Fog', 'The fog lingers');
    delete routes['/docs/guide/sun'];
    const before = snapshot(cwd);
    const dry = await run('sync', 'acme', '--dry-run');
    expect((await run('sync', 'acme', '--check')).code).toBe(1);
    expect(snapshot(cwd)).toEqual(before);
    const { code, stdout } = await run('sync', 'acme');
    expect(dry.stdout).toBe(stdout);
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/added +references\/guide\/fog.md\nchanged SKILL.md\n.*removed references\/guide\/sun.md/s),
    ]);
    const after = snapshot(cwd);
    expect(after['acme/SKILL.md']).toMatch(/fog\.md.*rain\.md.*\n\n## Ours\n\nAlways ask for Oslo.\n$/s);
    expect(after['acme/references/ours.md']).toBe('Ours.');

    for (const path of Object.keys(routes)) routes[path] = reply('Down', {}, 500);
    expect((await run('sync', 'acme')).code).toBe(1);
    expect(snapshot(cwd)).toEqual(after);
  });

  test("llms.txt and twins give the pages' text", async () => {
    const site = await serve({
      ...docs(),
      '/docs/llms.txt': plain('# Acme\n\n## Wet\n\n- [Rain](/docs/guide/rain.md)\n- [Sun](/docs/guide/sun.md)'),
      '/docs/guide/rain.md': plain(
        '# Rain\n\nThe rain falls, as is explained at some length on this very page. Twin.',
        'text/markdown',
      ),
      '/docs/guide/sun.md': plain(
        '# Sun\n\nThe sun shines, as is explained at some length on this very page. Twin.',
        'text/markdown',
      ),
    });
    const cwd = folder();
    expect((await sitesift(['skill', `${site.url}/docs/`], { cwd })).stderr).toMatch(
      /llms\.txt.*own Markdown for 2 pages/s,
    );
    const files = snapshot(join(cwd, 'acme'));
    expect(files['references/guide/rain.md']).toContain('Twin.');
  });

  test.each([[[]], [['--limit', '2']]])(
    'a site that answers 304 leaves the skill current, here and elsewhere: %j',
    async (flags) => {
      const validated = (html) => (request, response) =>
        (request.headers['if-none-match'] ? reply('', {}, 304) : reply(html, { etag: '"1"' }))(request, response);
      const site = await serve(
        Object.fromEntries(Object.entries(docs()).map(([path, html]) => [path, validated(html)])),
      );
      const cwd = folder();
      await sitesift(['skill', `${site.url}/docs/`, ...flags], { cwd });
      const checks = await Promise.all(
        [{}, { SITESIFT_HOME: folder() }].map((env) => sitesift(['sync', 'acme', '--check'], { cwd, env })),
      );
      expect(checks).toMatchObject([{ code: 0 }, { code: 0 }]);
      expect(site.requests.some(({ headers }) => headers['if-none-match'])).toBe(true);
    },
  );

  test('--page takes one page, and the file for agents beside it', async () => {
    const site = await serve({
      ...docs(),
      '/docs/guide/docs.md': plain('# For agents\n\nSee [the sun](sun).'),
      '*': page('App'),
    });
    const cwd = folder();
    expect((await sitesift(['skill', `${site.url}/docs/guide/rain`, '--page'], { cwd })).stderr).toContain(
      'docs.md, found beside',
    );
    const files = snapshot(join(cwd, 'rain'));
    expect(Object.keys(files)).toEqual(['SKILL.md', 'references/docs.md', 'references/rain.md', 'sitesift.json']);
    expect(files['references/docs.md']).toContain(`[the sun](${site.url}/docs/guide/sun)`);
  });

  test('a site with nothing to say gives no folder', async () => {
    const [site, cwd] = [await serve({ '/': page('Soon', '') }), folder()];
    expect((await sitesift(['skill', site.url, '-o', 'soon', '--tier', 'http'], { cwd })).code).toBe(1);
    expect(existsSync(join(cwd, 'soon'))).toBe(false);
  });
});

const SOURCE = {
  'project/docs/index.md': `${HOME}\n\nSee [rain](/docs/guide/rain#depth), ![a chart](chart.png) and [the code](../src/a.py).`,
  'project/docs/guide/rain.mdx':
    "---\ntitle: Rain\nsidebar_position: 2\n---\nimport Tip from './tip';\n\n## Depth\n\n<Tip>Bring a coat.</Tip>",
  'project/docs/guide/sun.md': '---\nsidebar_position: 1\n---\n# Sun\r\n\r\nIt shines.',
  'project/docs/old.tex': 'Old',
};

test('a git repository gives its docs folder at a recorded commit', async () => {
  const cwd = folder(SOURCE);
  const git = (...args) =>
    execFileSync('git', ['-C', join(cwd, 'project'), '-c', 'user.name=a', '-c', 'user.email=a@a.test', ...args], {
      encoding: 'utf8',
    });
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'Docs');
  const commit = git('rev-parse', 'HEAD').trim();
  writeFileSync(join(cwd, 'project/docs/draft.md'), '# Not committed');
  expect((await sitesift(['skill', 'project', '--path', 'docs'], { cwd })).stderr).toContain('.tex files (1)');
  const files = snapshot(join(cwd, 'acme'));
  expect(files['SKILL.md']).toMatch(new RegExp(`3 pages .* ${commit}.*sun\\.md.*rain\\.md`, 's'));
  expect(files['references/index.md']).toContain('See [rain](guide/rain.md#depth), a chart and the code.');
  expect(files['references/guide/rain.md']).toContain('Bring a coat.');
  expect(files['references/guide/rain.md']).not.toMatch(/import|<Tip/);
  expect(await checkSkill(join(cwd, 'acme'))).toEqual([]);

  git('commit', '-qm', 'Nothing in the docs', '--allow-empty');
  expect((await sitesift(['sync', 'acme', '--check'], { cwd })).code).toBe(0);
});

describe('from a folder', () => {
  test('--install writes where each agent looks, and --zip packs the skill', async () => {
    const [cwd, home] = [folder({ ...SOURCE, '.claude/settings.json': '{}' }), folder()];
    const make = (...flags) => sitesift(['skill', 'project/docs', '--install', ...flags], { cwd, env: { HOME: home } });
    expect((await make('--zip')).stdout).toBe('.agents/skills/acme\nacme.zip\n.claude/skills/acme\n');
    expect(Object.keys(unzipSync(readFileSync(join(cwd, 'acme.zip'))))).toEqual(
      ['SKILL.md', 'references/guide/rain.md', 'references/guide/sun.md', 'references/index.md'].map(
        (path) => `acme/${path}`,
      ),
    );
    expect((await make('--agent', 'codex', 'pi', '--global', '--name', 'sky')).stdout).toBe(
      `${home}/.codex/skills/sky\n${home}/.pi/agent/skills/sky\n`,
    );
    expect(await checkSkill(join(home, '.codex/skills/sky'))).toEqual([]);
  });

  test("docs without a home page are named by the project's README", async () => {
    const cwd = folder({
      'p/README.md': '# Sky\n\nForecasts for any city. More later.',
      'p/docs/api/rain.md': '# Rain\n\nIt falls on the roofs of the town.',
      'p/docs/api/sun.md': '# Sun',
    });
    await sitesift(['skill', 'p/docs'], { cwd });
    expect(snapshot(cwd)['sky/SKILL.md']).toContain('description: Sky documentation. Forecasts for any city. Use when');
  });

  test('another skill is replaced only with --force', async () => {
    const cwd = folder({ ...SOURCE, '.claude/skills/acme/SKILL.md': 'Theirs.' });
    const make = (...flags) => sitesift(['skill', 'project/docs', '--install', ...flags], { cwd });
    const before = snapshot(cwd);
    expect(await make()).toMatchObject({ code: 1, stderr: expect.stringContaining('holds another skill') });
    expect(snapshot(cwd)).toEqual(before);
    expect((await make('--force')).code).toBe(0);
    expect(snapshot(cwd)['.claude/skills/acme/SKILL.md']).toContain('name: acme');
  });

  test('a file that has shrunk is no outage', async () => {
    const cwd = folder({ 'acme.md': `${HOME}\n\n${'It tells of the rain that falls on the plain. '.repeat(20)}` });
    await sitesift(['skill', 'acme.md', '-o', 'acme'], { cwd });
    writeFileSync(
      join(cwd, 'acme.md'),
      '# Acme\n\nRetired. Use another client now, since nobody looks after this one any more.',
    );
    expect(await sitesift(['sync', 'acme'], { cwd })).toMatchObject({ code: 0 });
    expect(JSON.stringify(snapshot(join(cwd, 'acme')))).toContain('Retired.');
  });

  test('a skill inside its source is no part of it, and an edited page is left alone', async () => {
    const cwd = join(
      folder({ ...SOURCE, 'project/mkdocs.yml': 'nav:\n- Wet: [guide/rain.mdx, guide/sun.md]\n- Other: [index.md]' }),
      'project/docs',
    );
    await sitesift(['skill', '.', '-o', 'acme'], { cwd });
    expect(snapshot(cwd)['acme/SKILL.md']).toMatch(/name: acme.*Acme 2.1 doc.*- \[Rain\].*- \[Sun\]/s);
    for (const root of ['.', 'acme/references']) appendFileSync(join(cwd, root, 'guide/sun.md'), `\nFrom ${root}.`);
    expect(await sitesift(['sync', 'acme'], { cwd })).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('sun.md in'),
    });
    expect(snapshot(cwd)['acme/references/guide/sun.md']).toContain('From acme/references.');
  });
});

test('--polish asks a model only when given, takes its answer as text, and outlasts a sync', async () => {
  const answers = ['references/none.md', 'references/guide/sun.md'].map((file) =>
    JSON.stringify({ description: 'Weather: forecasts for any city.', points: [{ text: 'It [shines](x.md).', file }] }),
  );
  const model = await serve({
    '*': (request, response) =>
      plain(JSON.stringify({ choices: [{ message: { content: answers.shift() } }] }), 'application/json')(
        request,
        response,
      ),
  });
  const cwd = folder(SOURCE);
  const make = (...flags) =>
    sitesift(['skill', 'project/docs', '--model', 'm', '--model-url', model.url, ...flags], { cwd });
  await make();
  expect(model.requests).toEqual([]);
  expect((await make('--polish')).code).toBe(0);
  writeFileSync(join(cwd, 'project/docs/fog.md'), '# Fog');
  await sitesift(['sync', 'acme'], { cwd });
  expect(snapshot(cwd)['acme/SKILL.md']).toMatch(
    /forecasts for any city.*## Key points.*\(references\/guide\/sun.md\).*Fog/s,
  );
  expect(await checkSkill(join(cwd, 'acme'))).toEqual([]);
  expect(model.requests).toHaveLength(2);
});
