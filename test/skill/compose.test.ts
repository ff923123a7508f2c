import { join, posix } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { estimateTokens } from '../../src/content/index.js';
import { checkSkill } from '../../src/skill/index.js';
import { parseSkill } from '../../src/skill/spec.js';
import { folder } from '../support/cli.js';
import { composed, fence, HOME } from './support.js';

const check = (files) => {
  const name = parseSkill(files['SKILL.md']).fields.name;
  const inFolder = Object.entries(files).map(([path, text]) => [`${name}/${path}`, text]);
  return checkSkill(join(folder(Object.fromEntries(inFolder)), name));
};

test('SKILL.md says what the subject is, how to install and start, and what each page covers', async () => {
  const files = composed({
    'index.md': HOME,
    'plugins.md': `# Plugins\n\n## Charts\n\n${fence('sh', 'pip install acme-charts')}\n\n## Maps\n\nLater.`,
    'setup.md': `# Installation\n\nAcme needs Python 3.9 or later.\n\n${fence('sh', 'pip install acme')}`,
    'start.md': `# Quickstart\n\nReady? Put a [forecast](plugins.md) in \`app.py\`:\n\n${fence('python', 'acme.forecast("Oslo")')}`,
  });
  const { fields, body } = parseSkill(files['SKILL.md']);
  expect(fields).toEqual({
    name: 'acme',
    description: expect.stringMatching(
      /^Acme 2.1 documentation. Acme is a small client for the weather service. Use when .* Plugins/,
    ),
  });
  expect(body).toContain(
    `## Install\n\n${fence('sh', 'pip install acme')}\n\nFrom [Installation](references/setup.md).`,
  );
  expect(body).toContain(
    `## Quick start\n\nReady? Put a [forecast](references/plugins.md) in \`app.py\`:\n\n${fence('python', 'acme.forecast("Oslo")')}`,
  );
  expect(body).toContain(
    '- [Plugins](references/plugins.md): Charts, Maps\n- [Installation](references/setup.md): Acme needs',
  );
  expect(await check(files)).toEqual([]);
});

test('what the docs do not say is omitted, and docs that say nothing fail', () => {
  const files = composed({ 'index.md': HOME });
  expect(Object.keys(files)).toEqual(['SKILL.md', 'references/index.md']);
  expect(files['SKILL.md']).not.toMatch(/Install|Quick start|scripts|symbol/);
  expect(() => composed({ 'index.md': '# Acme\n\nComing soon.' })).toThrow('no documentation');
});

test('the subject is not taken from a home page label, a subcommand or a migration guide', () => {
  const { description } = parseSkill(
    composed({
      'index.md': {
        markdown: '# Acme Home Page\n\nacme sync is a tool that copies.',
        description: 'Acme is a client.',
      },
      'rain.md': '# Rain gauges\n\nThey fill up.',
      'old.md': '# Migrate Acme 1 to 2.0\n\nRename things.',
    })['SKILL.md'],
  ).fields;
  expect(description).toMatch(/^Acme documentation. Acme is a client. Use when .* Covers Rain gauges.$/);
});

describe('a quick start', () => {
  const quickStart = (lesson) =>
    /## Quick start\n\n(.*?)\n\n## Look/s.exec(
      composed({ 'index.md': HOME, 'guide/use.md': `# Basic usage\n\n${lesson}` })['SKILL.md'],
    )[1];
  const step = (n, code = `acme step${n}`) => `## ${n}. Step\n\nDo this.\n\n${fence('sh', code)}`;

  test('quotes its passage with every sentence, and without highlighter marks', () => {
    const choice = (code) => `Add one of the following.\n\n${fence('js', code)}\n\nOr, with [plugins]`;
    const ending = `\n\n${fence('js', 'plug();')}`;
    expect(quickStart(`${choice('old(); // [!code --]\nfresh(); // [!code ++]')}(../index.md):${ending}`)).toBe(
      `${choice('fresh();')}(references/index.md):${ending}\n\nFrom [Basic usage](references/guide/use.md).`,
    );
  });

  test('starts at the first step, skips none, and says that there are more', () => {
    const text = quickStart(
      [step(1, 'pip install acme'), step(2), step(3, 'long\n'.repeat(900)), step(4)].join('\n\n'),
    );
    expect(text.match(/^### .*/gm)).toEqual(['### 1. Step', '### 2. Step']);
    expect(text).toMatch(/which goes on from there\.$/);
  });

  test('is a link when it cannot be quoted whole', () => {
    const lesson = `${fence('python', '{!../examples/first.py!}')}\n\n${fence('sh', 'acme run')}`;
    expect(quickStart(lesson)).toBe('Begin with [Basic usage](references/guide/use.md).');
  });
});

test('the subject is what the docs speak of or install, and no topic or address', () => {
  const pages = {
    'index.md': '# Benefits over plain fetch\n\nRequests are retried, and answers are parsed for you.',
    'setup.md': `# Setup\n\n${fence('sh', 'npm install typescript skiff')}\n\n${fence('js', "import skiff from 'skiff';")}`,
    ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.md`, `# Topic ${name}\n\nIt has options.`])),
  };
  expect(parseSkill(composed(pages)['SKILL.md']).fields.name).toBe('skiff');
});

test('a summary is about its own page, and a mention makes no page part of another', () => {
  const skill = composed({
    'index.md': HOME,
    'a.md': '# Alpha\n\nThen see how [beta](b.md) goes on from here.',
    'b.md': { markdown: '## Wind\n\nIt blows.\n\n## Snow\n\nIt falls.', title: 'Beta', parent: 'a.md' },
    'd.md': '# Terms\n\n**fog**\n\nA cloud that lies on the ground.',
    'c.md': '# List\n\n- [Alpha](a.md)\n\nAlpha tells of the first region.',
  })['SKILL.md'];
  expect(skill).toContain(
    '- [Alpha](references/a.md)\n- [Beta](references/b.md): Wind, Snow\n- [Terms](references/d.md)\n- [List](references/c.md)\n',
  );
});

test('a version is no part of the name, a pointer is no definition, and a command is summed up by its verb', () => {
  const { fields, body } = parseSkill(
    composed({
      'index.md':
        '# Acme Server Version 2.4 Documentation\n\nQuick start: watch the film of how to install it on your own machine.',
      'list.md':
        '# acme list\n\nThis command lists the forecasts of a town.\n\nFor more help on patterns, see the other page.',
    })['SKILL.md'],
  );
  expect(fields.description).toMatch(/^Acme Server 2.4 documentation. Use when .* uses Acme Server, or/);
  expect(body).toContain('(references/list.md): Lists the forecasts of a town.');
});

describe('a large site stays within the limits, with every page two hops away', () => {
  test.each([
    ['one flat folder', 700, (n) => `p${n}.md`, 'Page'],
    ['many folders', 500, (n) => `${'long-name-'.repeat(9)}${n % 240}/p${n}.md`, 'Page'],
    ['a deep chain', 200, (n) => `${'d/'.repeat(n % 40)}p${n}.md`, 'Page'],
    ['long Chinese titles', 400, (n) => `f${n % 36}/${n < 36 ? 'index' : n}.md`, '天气预报'.repeat(40)],
  ])('%s', (_name, count, fileOf, title) => {
    const pages = Array.from({ length: count }, (_, n) => [
      fileOf(n),
      `# ${title} ${n}\n\nIt tells of region ${n} and its rain.`,
    ]);
    const files = composed({ 'index.md': HOME, ...Object.fromEntries(pages) });
    const linksOf = (path) =>
      [...files[path].matchAll(/\]\((.+?\.md)\)/g)].map(([, to]) => posix.join(posix.dirname(path), to));
    const reached = new Set(linksOf('SKILL.md').flatMap((path) => [path, ...linksOf(path)]));
    expect(Object.keys(files).filter((path) => !reached.has(path))).toEqual(['SKILL.md']);
    expect(estimateTokens(files['SKILL.md'])).toBeLessThan(4500);
    expect(files['SKILL.md'].split('\n').length).toBeLessThan(500);
  });
});

test('pages are grouped by caption, by folder, or under the page that lists them', () => {
  const outline = (pages) =>
    composed({ 'index.md': HOME, ...pages })
      ['SKILL.md'].split('## Index\n\n')[1]
      .replace(/\]\(.*|\[/g, '')
      .split('\n')
      .slice(1, -1);
  const page = (title, more = {}) => ({ markdown: `# ${title}`, ...more });
  const [guides, api] = [{ section: 'Guides' }, { section: 'API' }];
  const tree = ['- Guides', '  - A', '  - B', '- API', '  - C', '  - D'];
  expect(
    outline({ 'a.md': page('A', guides), 'b.md': page('B', guides), 'c.md': page('C', api), 'd.md': page('D', api) }),
  ).toEqual(tree);
  expect(
    outline({
      'guides/a.md': page('A'),
      'guides/b.md': page('B'),
      'x/c.md': page('C'),
      'x/index.md': page('API'),
      'x/d.md': page('D'),
    }),
  ).toEqual(tree);
  const [inG, inX] = [{ parent: 'g.md' }, { parent: 'x.md' }];
  expect(
    outline({
      'g.md': page('Guides'),
      'a.md': page('A', inG),
      'b.md': page('B', inG),
      'x.md': page('API'),
      'c.md': page('C', inX),
      'd.md': page('D', inX),
    }),
  ).toEqual(tree);
});

test('a long page gets a contents list, and an API reference a symbol index', async () => {
  const entry = (name) => `## ${name}\n\n\`class acme.${name}(city)\`\n\n${'More.\n\n'.repeat(12)}`;
  const files = composed({
    'index.md': HOME,
    'api.md': `# API\n\n${['Sun', 'Rain', 'Fog', 'Hail', 'Contents'].map(entry).join('')}`,
  });
  expect(files['references/api.md']).toContain('# API\n\n**Contents**\n\n- [Sun](#sun)\n- [Rain](#rain)');
  const line = files['references/api.md'].split('\n').indexOf('`class acme.Fog(city)`') + 1;
  expect(files['references/_index/symbols.md']).toContain(`- [\`acme.Fog\`](../api.md#fog) line ${line}\n`);
  expect(await check(files)).toEqual([]);
});

test('any title, description or heading gives a valid skill', async () => {
  const piece = fc.constantFrom(
    ': ',
    '"',
    "'",
    '\n---\n',
    '[',
    '](x.md)',
    '<b>',
    '#',
    '`',
    '\\',
    '$&',
    '{',
    '天',
    'no',
    '\u2028',
  );
  const text = fc.array(fc.oneof(piece, fc.string({ maxLength: 6 })), { maxLength: 8 }).map((parts) => parts.join(''));
  const isValid = async (title, description, section) => {
    const page = { markdown: HOME, title, description, section };
    expect(
      await check(composed({ 'index.md': page, 'a (1).md': page, 'b.md': { ...page, description: title } })),
    ).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(text, text, text, isValid), { numRuns: 40 });
});
