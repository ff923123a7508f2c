import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { convert } from '../../src/content/index.js';
import { FileNames, preferredFile } from '../../src/mirror/file-names.js';
import { mirrorPages } from '../../src/mirror/index.js';
import { linking, linksTo, snapshot, timesFetched, tree } from '../crawl/site.js';
import { folder } from '../support/cli.js';
import { page, redirect, serve } from '../support/server.js';
import { bodyOf, listed, mirror } from './support.js';

const ROOT = 'https://example.com/docs/';

describe('file names', () => {
  test.each([
    ['', 'index.md'],
    ['a', 'a.md'],
    ['a.html', 'a.md'],
    ['a/', 'a/index.md'],
    ['v1.2/caf%C3%A9', 'v1.2/café.md'],
    ['a?page=2', 'a@page=2.md'],
    ['#/guide/setup', 'guide/setup.md'],
    ['index.html#!/guide', 'guide.md'],
    ['con/nul.html', 'con_/nul_.md'],
    ['..%2F..%2Fetc/passwd', 'etc/passwd.md'],
    ['a.md/b', 'a.md_/b.md'],
    ['.sitesift/lock', 'sitesift/lock.md'],
  ])('%s becomes %s', (path, file) => expect(preferredFile(ROOT + path, ROOT)).toBe(file));

  test('distinct URLs get distinct files that are valid everywhere and stay in the folder', () => {
    const piece = fc.constantFrom(
      'a',
      'A',
      '/',
      '.html',
      '.md',
      '?',
      'index',
      '%2F',
      '..',
      'aux',
      '%00',
      ':',
      'é',
      '#/',
      'x'.repeat(130),
    );
    const path = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(''));
    fc.assert(
      fc.property(fc.uniqueArray(path, { maxLength: 30 }), (paths) => {
        const names = new FileNames(ROOT, () => false);
        const files = paths.map((one) => names.assign(ROOT + one).toLowerCase());
        expect(new Set(files).size).toBe(paths.length);
        for (const file of files) {
          expect(file).toMatch(/^([^./][^/]*(?<!\.|\.md)\/)*[^./][^/]*\.md$/);
          expect(file).not.toMatch(/[<>:"\\|?*\s\p{Cc}]|(^|\/)aux[./]|^.{200}/u);
        }
      }),
    );
  });
});

describe('a mirror', () => {
  test('links its pages to each other, keeps the anchors in use, and drops dead fragments', async () => {
    const site = await serve({
      '/': linking(
        'home',
        'guide/a.html#setup',
        'guide/a.html#Opt.x',
        'guide/a.html#nowhere',
        'old#code',
        'gone',
        'https://example.com/#x',
      ),
      '/old': redirect('/guide/a.html', 301),
      '/guide/a.html': page(
        'Guide',
        `<h2 id="setup">Setup</h2><p id="unused">Go ${linksTo('../', '#Opt.x')} <img src="i.png" alt="i"></p>
         <p id="Opt.x">An option.</p><pre id="code">[not](a-link.html)</pre>`,
      ),
    });
    const { files } = await mirror(site);
    expect(Object.keys(files)).toEqual(['guide/a.md', 'index.md', 'llms.txt', 'sitesift.json']);
    expect(Array.from(files['index.md'].matchAll(/\]\((\S+)\)/g), ([, target]) => target)).toEqual([
      'guide/a.md#setup',
      'guide/a.md#Opt.x',
      'guide/a.md',
      'guide/a.md#code',
      `${site.url}/gone`,
      'https://example.com/#x',
    ]);
    expect(files['guide/a.md']).toBe(
      [
        `---\ntitle: "Guide"\nurl: "${site.url}/guide/a.html"\n---`,
        '# Guide',
        '## Setup',
        `Go [To ../](../index.md) [To #Opt.x](#Opt.x) ![i](${site.url}/guide/i.png)`,
        '<a id="Opt.x"></a>An option.',
        '<a id="code"></a>',
        '```\n[not](a-link.html)\n```\n',
      ].join('\n\n'),
    );
    expect(JSON.parse(files['sitesift.json'])).toMatchObject({
      version: 1,
      source: [`${site.url}/`],
      pages: [{ file: 'index.md' }, { file: 'guide/a.md', aliases: [`${site.url}/old`] }],
      dead: [`${site.url}/gone`],
    });
  });

  test('shows no trace of ids that nothing links to', async () => {
    const html = page(
      'Ids',
      `<ul><li id="a"><pre>one</pre></li><li><p>Text</p><pre id="b">two</pre></li></ul><h2 id="c"><b>Bold</b></h2>
       <blockquote><pre id="d">three</pre></blockquote><ol><li><ul><li><pre id="e">  four</pre></li></ul></li></ol>
       <p id="f"># no heading</p><table><tr><th id="g">x</th><th>y</th></tr><tr><td>1</td><td>2</td></tr></table><a id="h"></a>`,
    );
    const { files } = await mirror(await serve({ '/': html }), { full: true });
    expect(bodyOf(files['index.md'])).toBe(`${convert(html, { full: true }).markdown}\n`);
  });

  test('keeps text from a page as text in front matter, anchors and llms.txt', async () => {
    const title = 'a: "b" [c](d) #e';
    const site = await serve({
      '/': page(title, `<p id='"><i>|'>Text with ${linksTo('#%22%3E%3Ci%3E%7C')} in it.</p>`),
    });
    const { files } = await mirror(site);
    expect(parse(files['index.md'].split('---')[1]).title).toBe(title);
    expect(files['index.md']).toContain('<a id="&quot;&gt;&lt;i&gt;&#124;"></a>');
    expect(files['llms.txt']).toContain('- [a: "b" \\[c\\](d) #e](index.md)');
  });

  test('lists pages as the menu does, with its captions and nesting', async () => {
    const item = (path, below = '') => `<li>${linksTo(path)}${below && `<ul>${below}</ul>`}</li>`;
    const withMenu = (title, open, ...links) =>
      linking(title, ...links).replace(
        '<body>',
        `<body><nav><p>Learn</p><ul>${item('/z', open && item('/z/2') + item('/z/1'))}${item('/m')}</ul><p>Look up</p><ul>${item('/a')}</ul></nav>`,
      );
    const site = await serve({
      '/': withMenu('home', '', '/legal', '/z/1'),
      '/z': withMenu('z', true),
      '*': (request, response) => response.end(/^\/(z|m|a|legal)\b/.test(request.url) ? withMenu(request.url, '') : ''),
    });
    const { files } = await mirror(site, { sitemaps: false });
    expect(listed(files)).toEqual(['index.md', 'z.md', 'z/2.md', 'z/1.md', 'm.md', 'a.md', 'legal.md']);
    expect(files['llms.txt']).toMatch(/## Learn\n\n.*z\.md[^#]*## Look up\n\n.*a\.md/);
    expect(JSON.parse(files['sitesift.json']).pages[3]).toMatchObject({ parent: `${site.url}/z`, section: 'Learn' });
  });

  test('takes the toggle of a submenu for its caption, and finds a page that only the head names', async () => {
    const group = (name, ...paths) =>
      `<li><a href="#" data-toggle="dropdown">${name}</a><ul><li>${paths.map((path) => linksTo(path)).join('<li>')}</ul>`;
    const home = linking('home')
      .replace('<head>', '<head><link rel="index" href="/terms">')
      .replace('<body>', `<body><nav><ul>${group('Guide', '/a', '/b')}${group('About', '/c')}</ul></nav>`);
    const others = ['a', 'b', 'c', 'terms'].map((name) => [`/${name}`, linking(name)]);
    const { files } = await mirror(await serve({ '/': home, ...Object.fromEntries(others) }));
    expect(files['llms.txt']).toMatch(/## Guide\n\n.*a\.md\)\n.*b\.md\)\n\n## About\n\n.*c\.md[\s\S]*terms\.md/);
  });

  test('puts no page under another for a "Next" link in a menu', async () => {
    const menu = `<nav><ul><li>${linksTo('/a')}<ul><li><a href="/b" title="next chapter">b</a><li>${linksTo('/')}</ul></ul></nav>`;
    const site = await serve({
      '/': linking('home', '/b').replace('<body>', `<body><nav>${linksTo('/', '/a')}</nav>`),
      '/a': linking('a').replace('<body>', `<body>${menu}`),
      '/b': linking('b'),
    });
    const { pages } = JSON.parse((await mirror(site)).files['sitesift.json']);
    expect(pages[2]).toMatchObject({ file: 'b.md', parent: `${site.url}/` });
  });

  test('follows "next" links for its order, and can put it all in one file', async () => {
    const next = (title, href) => linking(title).replace('<head>', `<head><link rel="next" href="${href}">`);
    const site = await serve({
      '/': linking('home', '/a', '/b', '/c'),
      '/a': linking('a', '/'),
      '/b': next('b', '/a'),
      '/c': next('c', '/b'),
    });
    const { files } = await mirror(site, { singleFile: true });
    expect(listed(files)).toEqual(['index.md', 'c.md', 'b.md', 'a.md']);
    expect(files['llms-full.txt']).toContain(
      `\n# a\nSource: ${site.url}/a\n\nThis page explains a in one plain sentence. [To /](${site.url}/)\n`,
    );
  });

  test('has the same bytes whichever copy of a page, or twin of a name, came first', async () => {
    const paths = ['/A', '/a', '/a.html', '/same?x=1', '/same'];
    const pages = { ...tree(10), '/p/3': linking('3', ...paths), '/p/4': linking('4', ...paths.toReversed()) };
    const site = await serve({
      ...pages,
      '/A': linking('A'),
      '/a': linking('a'),
      '/a.html': linking('html'),
      '/same': linking('same'),
    });
    const first = await mirror(site, { concurrency: 1 });
    const second = await mirror(site, { concurrency: 1, order: 'depth' });
    expect({ ...second.files, 'sitesift.json': '' }).toEqual({ ...first.files, 'sitesift.json': '' });
    expect(first.files['a.md']).toContain('# a\n');
    expect(Object.keys(first.files).filter((file) => /^(a|same)/i.test(file))).toHaveLength(4);
    expect(first.files['same.md']).toContain(`url: "${site.url}/same"`);
    expect(timesFetched(site, '/p/5')).toBe(2);
  });

  test('can be made of pages that are at hand', async () => {
    const root = folder();
    await mirrorPages(root, ROOT, [
      { url: `${ROOT}index.md`, markdown: '# Home\n\n[a](./guide/a#part) [b](b.html) `[c](b.html)`' },
      { url: `${ROOT}guide/a.mdx`, markdown: "import X from 'x';\n\n# A\n\n## Its part {#part}" },
      { url: `${ROOT}b.html`, html: linking('b') },
    ]);
    const files = snapshot(root);
    expect(bodyOf(files['index.md'])).toBe('# Home\n\n[a](guide/a.md#part) [b](b.md) `[c](b.html)`\n');
    expect(bodyOf(files['guide/a.md'])).toBe('# A\n\n## <a id="part"></a>Its part\n');
  });
});
