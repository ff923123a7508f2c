import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkSkill, mirror, skill, sync } from '../../src/index.js';
import { findDocsFolder } from '../../src/skill/sources/docs-folder.js';
import { createLeaveOut } from '../../src/skill/sources/leave-out.js';
import { prose } from '../serve/support.js';
import { json, repository } from '../shelf/support.js';
import { folder } from '../support/cli.js';
import { pdf } from '../support/pdf.js';
import { page, reply, serve } from '../support/server.js';

async function made(source, options = {}) {
  const warnings = [];
  const { dir } = await skill(source, {
    output: join(folder(), 'out'),
    onWarning: (one) => warnings.push(one),
    ...options,
  });
  const pages = readdirSync(join(dir, 'references'), { recursive: true }).filter((file) => /^[^_].*\.md$/.test(file));
  expect((await checkSkill(dir)).filter(({ level }) => level === 'error')).toEqual([]);
  return { dir, warnings, pages: pages.sort(), read: (file) => readFileSync(join(dir, file), 'utf8') };
}

const SPHINX = {
  'pyproject.toml': '[project]\nname = "rain-gauge"\n',
  'tests/certs/README.md': '# Certificates\n\nThese are for the tests alone, and have expired.',
  'src/rain/__init__.py': 'class Gauge:\n    """Holds *water*."""\n    def empty(self):\n        """Pours it out."""',
  'examples/first.py': 'import os\n# start\nprint(1)\n',
  'docs/_templates/sidebar.html': '<h3>{{ project }}</h3>',
  'docs/index.rst': 'Welcome\n=======\n\nRain Gauge is a library for weather.\n\n.. toctree::\n\n   use\n   api\n',
  'docs/api.rst':
    '.. _the-api:\n\nThe API\n=======\n\n.. module:: rain\n\n.. autoclass:: Gauge\n   :members:\n\n.. autofunction:: compiled\n',
  'docs/more.md': '# More\n\n--8<-- "examples/first.py"\n\n::: rain.Gauge\n',
  'docs/use.md':
    '# Use\n\nSee {ref}`the-api`.\n\n```{literalinclude} ../examples/first.py\n:start-after: "# start"\n```\n',
};

test("a Sphinx project's tag gives its docs, with docstrings, includes and cross-references", async () => {
  const git = repository({ 'v1.2.0': SPHINX, 'v2.0.0': { 'docs/new.md': '# New' } });
  const { pages, read, warnings } = await made(git, { ref: 'v1.2.0' });
  expect(pages).toEqual(['api.md', 'index.md', 'more.md', 'use.md']);
  expect(read('SKILL.md')).toMatch(/description: Rain Gauge 1\.2\.0 doc.*1 page of 4 lacks.*use\.md.*api\.md/s);
  expect(read('references/use.md')).toContain('See [The API](api.md#the-api).\n\n```python\nprint(1)\n```');
  expect(read('references/api.md')).toMatch(
    /Holds \*water\*.*`rain\.Gauge\.empty`.*Pours it out.*is missing: `compiled`/s,
  );
  expect(read('references/more.md')).toMatch(/```python\nimport os.*Holds \*water/s);
  expect(warnings).toEqual([expect.stringContaining('compiled')]);
});

test('a page includes nothing from outside its project, nor a hidden file', async () => {
  const includes = ['../../secret.txt', '../.env', 'link.txt'].map((path) => `.. include:: ${path}`).join('\n\n');
  const root = folder({
    'secret.txt': 'swordfish',
    'app/.env': 'swordfish',
    'app/README.md': '# App',
    'app/docs/index.rst': `The app tells of the weather in your town.\n\n${includes}`,
  });
  symlinkSync(join(root, 'secret.txt'), join(root, 'app/docs/link.txt'));
  const text = (await made(join(root, 'app/docs'))).read('references/index.md');
  expect(text).not.toContain('swordfish');
  expect(text.match(/included file is missing/g)).toHaveLength(4);
});

test('a folder whose docs mostly went unread makes no skill', async () => {
  const source = folder({ 'README.md': `# Rain\n\n${prose('rain')}`, 'a.tex': '', 'b.tex': '' });
  await expect(made(source)).rejects.toMatchObject({
    code: 'NO_CONTENT',
    message: expect.stringMatching(/2 of the 3 .* \.tex/),
  });
});

test("a project's docs are found among its other Markdown", () => {
  const site = ['index.mdx', 'api.mdx', 'v4/index.mdx', 'v4/changelog.mdx', 'errors.mdx'];
  const monorepo = ['README.md', 'plans/a.md', 'packages/docs-v3/README_ZH.md', 'packages/docs/README.md'];
  expect(findDocsFolder([...monorepo, ...site.map((file) => `packages/docs/content/${file}`)])).toBe(
    'packages/docs/content/',
  );
  expect(findDocsFolder(['docs/en/docs/a.md', 'docs/de/docs/a.md', 'docs/ja/docs/a.md'])).toBe('docs/en/docs/');
  expect(findDocsFolder(['index.md', 'guide/a.md', 'api/b.md'])).toBeUndefined();
  expect(createLeaveOut('', site)('v4/changelog.mdx')).toBeUndefined();
  expect(createLeaveOut('', [...site.slice(0, 2), 'errors.mdx', 'v3/api.mdx'])('v3/api.mdx')).toBe('other versions');
});

test('several sources of several formats make one skill, which syncs', async () => {
  const about = 'It tells of the rain in a town. '.repeat(500);
  const get = (tag) => ({
    get: {
      tags: [tag],
      description: about,
      responses: { 200: { content: { 'application/json': { schema: { $ref: '#/components/schemas/Rain' } } } } },
    },
  });
  const spec = {
    openapi: '3.1.0',
    info: { title: 'Weather API' },
    paths: { '/a': get('Days'), '/b': get('Weeks') },
    components: { schemas: { Rain: { type: 'string' } } },
  };
  const { url } = await serve({
    '/api/':
      '<title>Swagger UI</title><script src="swagger-ui-bundle.js"></script><script>SwaggerUIBundle({ url: "/spec" })</script>',
    '/spec': json(spec),
  });
  const source = folder({
    'index.adoc': '= Rain\n\nRain is a library that tells of the weather.',
    'manual.pdf': pdf([[[72, 100, 'Empty the gauge each morning.']]]),
  });
  const { dir, pages, read } = await made(source, { also: [`${url}/api/`] });
  expect(pages).toEqual([
    'index.md',
    'manual.md',
    ...['days', 'index', 'schemas', 'weeks'].map((name) => `weather-api/${name}.md`),
  ]);
  expect(read('references/weather-api/days.md')).toContain('[Rain](schemas.md#schema-rain)');
  expect((await sync(dir)).changes).toEqual([]);
});

test('the pages of llms-full.txt are kept when they answer 404', async () => {
  const text = (body) => reply(body, { 'content-type': 'text/plain' });
  const { url } = await serve({
    '/docs/llms.txt': text('# Rain\n\n- [Gutters](/docs/gutters)'),
    '/docs/llms-full.txt': text(
      '===/docs/gutters===\n# Gutters\n\nClear them before [storms](/docs/storms) come in.\n\n===/docs/storms===\n# Storms\n\nThey come in the autumn.',
    ),
  });
  const { pages, read } = await made(`${url}/docs/`);
  expect([pages, read('references/gutters.md')]).toEqual([
    ['gutters.md', 'storms.md'],
    expect.stringContaining('(storms.md)'),
  ]);
});

test("an old version's pages come last in a mirror's contents", async () => {
  const menu = '<nav><a href="/docs/2.x/">2.x</a><a href="/docs/2.x/use">Old</a><a href="/docs/use">Use</a></nav>';
  const paths = ['/docs/', '/docs/use', '/docs/2.x/', '/docs/2.x/use'];
  const { url } = await serve(Object.fromEntries(paths.map((path) => [path, page(path, menu + prose(path))])));
  const output = join(folder(), 'out');
  await mirror(`${url}/docs/`, { output });
  expect(readFileSync(join(output, 'llms.txt'), 'utf8').match(/(?<=\]\()[^)]+/g)).toEqual([
    'index.md',
    'use.md',
    '2.x/index.md',
    '2.x/use.md',
  ]);
});
