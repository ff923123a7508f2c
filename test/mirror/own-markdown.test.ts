import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cleanSiteMarkdown, rewriteLinks } from '../../src/mirror/index.js';
import { linksTo } from '../crawl/site.js';
import { page, reply, serve } from '../support/server.js';
import { bodyOf, mirror } from './support.js';

const NAMES = ['alpha', 'beta', 'gamma', 'delta', 'omega'];
const prose = (name) =>
  `The ${name} tool reads its input once, checks every record, and writes a short report of what it found.`;
const html = (name) =>
  page(name, `<p>${prose(name)} ${linksTo('/beta#h-use')}</p><h2 id="h-use">Use</h2><p>Run it.</p>`);
const own = (name) => `# ${name}\n\n${prose(name)} [To /beta#h-use](/beta.md#h-use)\n\n## Use\n\nRun it _gently_.`;
const markdown = (body) => reply(body, { 'content-type': 'text/markdown' });
const each = (entry) => Object.fromEntries(NAMES.map(entry));
const PAGES = {
  '/': page('Home', `<p>${prose('home')} ${linksTo(...NAMES)}</p>`),
  ...each((name) => [`/${name}`, html(name)]),
};
const BETA = `# beta\n\n${prose('beta')} [To /beta#h-use](#h-use)\n\n## <a id="h-use"></a>Use\n\nRun it _gently_.\n`;

const negotiated = (name, fallback) => (request, response) =>
  (request.headers.accept.startsWith('text/markdown') ? markdown(own(name)) : reply(fallback))(request, response);

describe("a site's own Markdown", () => {
  test.each([
    ['twins', each((name) => [`/${name}.md`, markdown(own(name))])],
    ['twins in folders', each((name) => [`/${name}/index.md`, markdown(own(name))])],
    [
      'negotiation',
      { '/': negotiated('Home', PAGES['/']), ...each((name) => [`/${name}`, negotiated(name, html(name))]) },
    ],
    ['llms-full.txt', { '/llms-full.txt': markdown(NAMES.map((name) => `===/${name}===\n${own(name)}\n`).join('\n')) }],
  ])('is taken from %s', async (_way, routes) => {
    const { files, fromSiteMarkdown } = await mirror(await serve({ ...PAGES, ...routes }));
    expect(fromSiteMarkdown).toBe(5);
    expect(bodyOf(files['beta.md'])).toBe(BETA);
    expect(files['alpha.md']).toContain('(beta.md#h-use)');
    expect(Object.keys(files)).toHaveLength(8);
  });

  test('is refused for a page where it is cut short, wrong or HTML', async () => {
    const site = await serve({
      ...PAGES,
      ...each((name) => [`/${name}.md`, markdown(own(name))]),
      '/alpha.md': markdown(own('alpha').slice(0, 50)),
      '/beta.md': markdown('# Not found\n\nThere is no such page.'),
      '/gamma.md': html('gamma'),
    });
    const { files } = await mirror(site);
    expect(NAMES.filter((name) => files[`${name}.md`].includes('_gently_'))).toEqual(['delta', 'omega']);
    expect(NAMES.filter((name) => files[`${name}.md`].includes(prose(name)))).toEqual(NAMES);
  });

  test('is refused where it has lost a callout or the titles of tabs', async () => {
    const warning = '<div class="admonition warning"><p>Rinse the plug.</p></div>';
    const tabs = '<div class="tab-pane" data-title="npm"><pre>npm i tide</pre></div>';
    const withPart = (name, part) => html(name).replace('<p>Run it.</p>', `<p>Run it.</p>${part}`);
    const site = await serve({
      ...PAGES,
      ...each((name) => [`/${name}.md`, markdown(own(name))]),
      '/alpha': withPart('alpha', warning),
      '/alpha.md': markdown(`${own('alpha')}\n\nWarning\n\nRinse the plug.`),
      '/beta': withPart('beta', tabs),
      '/beta.md': markdown(`${own('beta')}\n\n~~~\nnpm i tide\n~~~`),
      '/gamma': withPart('gamma', warning + tabs),
      '/gamma.md': markdown(`${own('gamma')}\n\n!!! warning\n    Rinse the plug.\n\n~~~sh [npm]\nnpm i tide\n~~~`),
    });
    const { files } = await mirror(site);
    expect(NAMES.filter((name) => files[`${name}.md`].includes('_gently_'))).toEqual(['gamma', 'delta', 'omega']);
  });

  test('is probed for on two pages, and not at all when part of a page is wanted', async () => {
    const site = await serve(PAGES);
    await mirror(site);
    const probed = () => new Set(site.requests.flatMap(({ url }) => /^\/(\w+).*\.md$/.exec(url)?.[1] ?? []));
    expect(probed().size).toBe(2);
    site.requests.length = 0;
    await mirror(site, { select: 'p' });
    expect(probed().size).toBe(0);
  });

  test('that a page links to does not become a second page', async () => {
    const site = await serve({
      ...PAGES,
      '/': page('Home', linksTo('/beta.md', '/beta')),
      '/beta.md': markdown(own('beta')),
    });
    const { files } = await mirror(site);
    expect(Object.keys(files)).toEqual(['beta.md', 'index.md', 'llms.txt', 'sitesift.json']);
    expect(files['beta.md']).toContain(`url: "${site.url}/beta"`);
  });
});

describe('cleanSiteMarkdown', () => {
  test("drops a page's controls, and the notice behind them", () => {
    const source =
      '[Skip to content](#main)\n\n> See llms.txt\n\n# Tides\n\nLast updated today | Copy as Markdown | [View](a.md)\n\nText';
    expect(cleanSiteMarkdown(source)).toBe('# Tides\n\nText');
  });

  test('takes out MDX scaffolding and keeps what it held', () => {
    const source = `---
title: Setup
---
> ## Documentation Index
> Fetch the index at: https://example.com/llms.txt

import { Tabs } from '@theme';

export const Badge = ({ text }) => {
  const label = text;

  return <b>{label}</b>;
};

# Setup

{/* a remark */}

<Note>Needs a <Tooltip tip="x > y">key</Tooltip>.</Note>

<Tabs>
  <Tab title="npm">
    Install it:

    \`\`\`jsx
    import x from 'x';

    <Button />
    \`\`\`
  </Tab>
</Tabs>

<Card
  title="Next"
  href="/next"
/>

<ParamField path="id" type="string" required>
  A List<String> or \`<Id />\`.
</ParamField>`;
    expect(cleanSiteMarkdown(source.replaceAll('\n', '\r\n')).split('\n\n')).toEqual([
      '# Setup',
      '> [!note]\n> Needs a key.',
      '**npm**',
      'Install it:',
      "```jsx\nimport x from 'x';",
      '<Button />\n```',
      '**[Next](/next)**',
      '**id** (string, required)',
      'A List<String> or `<Id />`.',
    ]);
  });

  test.each([
    ['<Snippet text={`import { a } from "b"`} dark />', '```\nimport { a } from "b"\n```'],
    [
      `<Props\n  rows={[\n    {${'\n'.repeat(40)}name: 'id', type: 'Map<string>', isOptional: true, description: 'It\\'s {one}.',
        fields: [{ name: 'key', description: (<>A, <b>b</b></>) }], },\n  ]}\n/>`,
      "- **id** (Map\\<string>, optional) It's {one}.\n  - **key** A, b",
    ],
    ["<Types of={{ size: { type: 'number', default: 3 } }} style={{ a: 1 }} />", '- **size** (number, default: 3)'],
    ['<Step title="The <script>" go={() => f(1, 2)}>\nText\n</Step>', '**The \\<script>**\n\nText'],
    ['<div className="x">\n    Text\n</div>', 'Text'],
    ['| a | <Check size={1} /> | <Cross /> |', '| a | ✓ | ✗ |'],
    ['```ts a.ts icon="x" theme={null}\nb\n```', '```ts a.ts\nb\n```'],
    [':::tip[Mind]\nText\n:::\nAfter', '> [!tip] Mind\n> Text\n\nAfter'],
    [
      '!!! note "Mind"\n    Text\n\n=== "pip"\n\n    ```\n    a\n    ```\nAfter',
      '> [!note] Mind\n> Text\n\n**pip**\n\n```\na\n```\n\nAfter',
    ],
  ])('keeps what %j shows', (source, markdown) => {
    expect(cleanSiteMarkdown(source)).toBe(markdown);
  });

  test('leaves plain Markdown alone', () => {
    const source =
      '# A\n\nimport the file, then\n\nexport it.\n\n    export const a = 1;\n    <Indented />\n\n- one\n\n  two';
    expect(cleanSiteMarkdown(source)).toBe(source);
  });

  test('loses no word of prose, whatever tags surround it', () => {
    const line = fc.constantFrom(
      '<Note>',
      '</Note>',
      '  <Tab title="t">',
      '</Tab>',
      '<Icon />',
      '',
      '```',
      'word',
      '    word',
      '<Tip>word</Tip>',
      '<Open',
    );
    fc.assert(
      fc.property(fc.array(line, { maxLength: 20 }), (lines) => {
        const source = lines.join('\n');
        expect(cleanSiteMarkdown(source).match(/word/g)).toEqual(source.match(/word/g));
      }),
    );
  });
});

test('rewriteLinks reaches the links of HTML tags', () => {
  expect(
    rewriteLinks('<a class="x" href="a"><img src="i"></a> \\<a href="no">', (target, kind) => `${kind}:${target}`),
  ).toBe('<a class="x" href="link:a"><img src="image:i"></a> \\<a href="no">');
});

test('rewriteLinks reaches every kind of link, and nothing in code', () => {
  const source = '[![i](i.png)](a(1) "t") \\[no](x) `[no](x)` [b](<b c>)\n\n```\n[no](x)\n```\n\n[r]: ref\n[^1]: note';
  expect(rewriteLinks(source, (target, kind) => `${kind}:${target}`)).toBe(
    '[![i](image:i.png)](link:a(1) "t") \\[no](x) `[no](x)` [b](link:b c)\n\n```\n[no](x)\n```\n\n[r]: link:ref\n[^1]: note',
  );
});
