import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { read } from '../../src/index.js';
import { toDocument } from '../../src/read/index.js';
import { json } from '../shelf/support.js';
import { folder } from '../support/cli.js';
import { fenced } from '../support/markdown.js';
import { page, reply, serve } from '../support/server.js';

const documentOf = (name, text) => toDocument({ name, bytes: Buffer.from(text) }, {});
const reads = (name, cases) =>
  test.each(Object.entries(cases))('%s', async (_title, [source, markdown]) => {
    expect((await documentOf(name, source)).markdown).toBe(markdown);
  });

describe('reStructuredText', () => {
  reads('a.rst', {
    titles: ['===\r\nTop\r\n===\r\n\r\nPart\r\n----\r\n\r\nText\r\n', '# Top\n\n## Part\n\nText'],
    inline: [
      '``a*b``, *one*, **two**, 2 * 3, a_b, :func:`~os.getcwd` and <b>',
      '`a*b`, *one*, **two**, 2 \\* 3, a_b, `getcwd()` and \\<b>',
    ],
    links: [
      'See `A <https://a.example>`_, B_ and `c`__ |v|.\n\n.. _b: https://b.example\n__ https://c.example\n.. |v| replace:: *now*',
      'See [A](https://a.example), [B](https://b.example) and [c](https://c.example) *now*.',
    ],
    code: [
      '.. highlight:: sh\n\nRun::\n\n\tls *\n\n.. code-block:: python\n   :linenos:\n\n   if a:\n       b',
      `Run:\n\n${fenced('ls *', 'sh')}\n\n${fenced('if a:\n    b', 'python')}`,
    ],
    lists: [
      '#. One\n   more\n\n   * Inner\n#. Two\n\nterm\n    Meaning',
      '1. One more\n\n   - Inner\n\n2. Two\n\n**term**\n\nMeaning',
    ],
    notes: [
      '.. warning:: Hot\n   stove.\n\n.. versionadded:: 2.0\n\n.. a comment\n\nA [#]_\n\n.. [#] Note',
      '> [!warning]\n> Hot stove.\n\n*Added in version 2.0.*\n\nA [^auto-1]\n\n[^auto-1]: Note',
    ],
    objects: [
      '.. function:: wait(ms)\n\n   :param int ms: How long.',
      `# \`wait\`\n\n${fenced('wait(ms)', 'python')}\n\n- \`ms\` (\`int\`): How long.`,
    ],
    "an extension's code": ['.. click:example::\n    def a():\n        pass', fenced('def a():\n    pass', 'python')],
    ...Object.fromEntries(
      Object.entries({
        grid: '+---+-----+\n| A | B   |\n+===+=====+\n| 1 | two |\n|   | x   |\n+---+-----+',
        simple: '== ===\nA  B\n== ===\n1  two\n   x\n== ===',
        list: '.. list-table::\n   :header-rows: 1\n\n   * - A\n     - B\n   * - 1\n     - two\n       x',
        csv: '.. csv-table::\n   :header: "A", "B"\n\n   1, "two x"',
      }).map(([kind, source]) => [`a ${kind} table`, [source, '| A | B |\n| --- | --- |\n| 1 | two x |']]),
    ),
  });

  test("says where autodoc's text is missing", async () => {
    const { markdown, quality } = await documentOf('a.rst', '.. autoclass:: rain.Gauge\n\nAfter.');
    expect([markdown, quality.issues[0]]).toEqual([
      expect.stringMatching(/is missing: `rain\.Gauge`\.\n\nAfter/),
      'incomplete',
    ]);
  });

  test('no markup before a paragraph loses it', async () => {
    const line = fc.constantFrom(
      '',
      '  a',
      '* b',
      '.. note::',
      '====',
      '== ==',
      '+--+',
      '| c',
      ':d: e',
      'f::',
      '`g',
      '1. h',
      '>>> i',
      '.. |j| replace:: |j|',
      '|j|',
    );
    await fc.assert(
      fc.asyncProperty(fc.array(line, { maxLength: 12 }), async (lines) => {
        expect((await documentOf('a.rst', `${lines.join('\n')}\n\nLast words.`)).markdown).toMatch(/Last words\.$/);
      }),
    );
  });
});

describe('MyST', () =>
  reads('a.md', {
    directives: [
      ':::{tip}\nUse {class}`~a.B`, not `{ref}`.\n:::\n\n```{eval-rst}\n*x* ``y``\n```',
      '> [!tip]\n> Use `B`, not `{ref}`.\n\n*x* `y`',
    ],
    'a page that only shows it': [
      '````md\n```{note}\nHi\n```\n````\n\n```{r}\nx\n```',
      '````md\n```{note}\nHi\n```\n````\n\n```{r}\nx\n```',
    ],
  }));

test('AsciiDoc takes in the files beside it', async () => {
  const root = folder({
    'a.adoc':
      '= Rain\n:tool: gauge\n\nNOTE: Empty the {tool}. See xref:b.adoc#top[B].\n\n[source,ruby]\n----\ninclude::x.rb[tag=a]\n----\n\ninclude::../out.adoc[]',
    'x.rb': 'no\n# tag::a[]\nputs 1\n# end::a[]',
  });
  const { markdown, quality } = await read(join(root, 'a.adoc'), { onWarning: () => undefined });
  expect(markdown).toContain(
    `# Rain\n\n> [!note]\n> Empty the gauge. See [B](b.adoc#top).\n\n${fenced('puts 1', 'ruby')}`,
  );
  expect(quality.issues).toContain('incomplete');
});

test('a notebook gives its text, code and outputs, and counts its pictures', async () => {
  const outputs = [{ text: ['\x1b[31m10%\r100%\n'] }, { data: { 'image/png': 'AAAA' } }];
  const cells = [
    { cell_type: 'markdown', source: ['# Rain'] },
    { cell_type: 'code', source: ['a\n', 'b'], outputs },
  ];
  const { markdown } = await documentOf(
    'a.ipynb',
    JSON.stringify({ cells, metadata: { language_info: { name: 'julia' } } }),
  );
  expect(markdown).toMatch(/^# Rain\n\n```julia\na\nb\n```\n\n```text\n100%\n```.*1 picture/s);
});

describe('OpenAPI', () => {
  const SPEC = `openapi: 3.0.3
info: { title: Rain, version: 1.10 }
servers: [{ url: /v1 }]
security: [{ key: [] }]
paths:
  /days/{day}:
    parameters: [{ name: day, in: path, required: true, schema: { type: string, format: date } }]
    get:
      tags: [Days]
      summary: One day
      responses:
        200:
          description: Found
          content: { application/json: { schema: { $ref: 'day.yaml' }, example: { mm: 4 } } }
        404: { $ref: '#/nowhere' }
components:
  securitySchemes: { key: { type: apiKey, in: header, name: X-Key } }
`;
  const DAY =
    'allOf:\n- { required: [mm], properties: { mm: { type: number } } }\n- properties: { next: { $ref: day.yaml } }';
  const yaml = (text) => reply(text, { 'content-type': 'application/yaml' });

  test('a file, a URL and a viewer give the same reference, across files and cycles', async () => {
    const { url } = await serve({
      '/api.yaml': yaml(SPEC),
      '/day.yaml': yaml(DAY),
      '/redoc': '<redoc spec-url="api.yaml"></redoc>',
      '/ui/': '<script src="swagger-ui-bundle.js"></script><script src="./swagger-initializer.js"></script>',
      '/ui/swagger-initializer.js': reply('SwaggerUIBundle({ url: "/sample", "configUrl": "/config" })', {
        'content-type': 'text/javascript',
      }),
      '/config': json({ urls: [{ url: '/api.yaml' }] }),
    });
    const file = join(folder({ 'api.yaml': SPEC, 'day.yaml': DAY }), 'api.yaml');
    const all = await Promise.all(
      [file, `${url}/api.yaml`, `${url}/redoc`, `${url}/ui/`].map((one) => read(one, { onWarning: () => undefined })),
    );
    expect(new Set(all.map(({ markdown }) => markdown.replace(url, ''))).size).toBe(1);
    for (const part of [
      '# Rain 1.10',
      `- \`${url}/v1\``,
      '- `key`: a key in the header `X-Key`.',
      '## Days\n\n### `GET /days/{day}` One day',
      '- `day` (string, date, in path, required)',
      '- `mm` (number, required)\n- `next` ([day](#schema-day))',
      fenced('{\n  "mm": 4\n}', 'json'),
      'could not be followed: #/nowhere',
    ])
      expect(all[1].markdown).toContain(part);
  });

  test("Swagger 2's body and host are read", async () => {
    const post = {
      parameters: [{ name: 'body', in: 'body', schema: { properties: { mm: { type: 'integer', enum: [1, 2] } } } }],
    };
    const spec = {
      swagger: '2.0',
      info: { title: 'Rain' },
      host: 'a.example',
      basePath: '/v2',
      paths: { '/days': { post } },
    };
    expect((await documentOf('a.json', JSON.stringify(spec))).markdown).toMatch(
      /https:\/\/a\.example\/v2.*Request body.*`mm` \(integer\): One of: `1`, `2`/s,
    );
  });

  test('what only mentions it is left as it is', async () => {
    const manifest = '{"dependencies":{"swagger":"2.0.1"},"info":{}}';
    expect((await documentOf('package.json', manifest)).markdown).toBe(manifest);
    const { attempts } = await documentOf('a.html', page('Set-up', '<pre>SwaggerUIBundle({ url: "/a" })</pre>'));
    expect(attempts).toEqual([]);
  });
});
