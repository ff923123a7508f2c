import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convert } from '../../src/convert.js';

const URL = 'https://site.example/notes/swifts';
const OPENING =
  'Every July a few of us stand on the church roof at dusk and count the swifts as they go in under the eaves.';
const ENDING = 'We will put up six more boxes before the birds come back, all on the north wall, out of the sun.';
const STORY = `<p>${OPENING}</p><p>${ENDING}</p>`;
const MENU = '<nav><a href="/about">About me</a> <a href="/archive">Yearly archive</a></nav>';

const whole = (html) => convert(html, { url: URL, full: true }).markdown.trim();
const main = (html) => convert(`<title>Counting swifts</title>${html}`, { url: URL }).markdown.trim();
const fenced = (code, language = '') => `\`\`\`${language}\n${code}\n\`\`\``;
const check = (cases) => test.each(cases)('%s', (_name, html, markdown) => expect(whole(html)).toBe(markdown));

describe('hidden text', () => {
  test.each([
    ['under its title', `<h1>Counting swifts</h1><div style="visibility:hidden">${STORY}</div>`],
    ['by a style sheet', `<style>.body{display:none}</style><h1>Counting swifts</h1><div class="body">${STORY}</div>`],
    ['with its title', `<div hidden><h2>Counting swifts</h2>${STORY}</div><div>Loading</div>`],
    [
      'in an open dialog',
      `<main><h2><a href="/choir">Choir seeks tenors</a></h2><p>${'Rehearsals begin next month, and all may sing. '.repeat(9)}</p></main>
       <dialog open><h2>Counting swifts</h2>${STORY}</dialog>`,
    ],
  ])('a story that waits for a script is kept: %s', (_name, html) => {
    const markdown = main(`${MENU}${html}<div hidden>Something failed</div>`);
    expect(markdown).toContain(`${OPENING}\n\n${ENDING}`);
    expect(markdown).not.toMatch(/Something failed|Choir|Yearly/);
  });

  test('a long shut dialog stays shut', () => {
    const terms = `<div role="dialog" hidden><h2>Terms</h2>${'<p>You may republish this story if you credit us in full.</p>'.repeat(40)}</div>`;
    expect(whole(`<h1>Counting swifts</h1>${STORY}${terms}`)).not.toContain('republish');
  });

  check([
    [
      'the rest of a sentence behind "Read more"',
      '<p>You see three counties<span>…</span><span hidden> and on a clear day the sea.</span></p><button>Read more</button>',
      'You see three counties and on a clear day the sea.',
    ],
    [
      'a price that is given twice',
      '<p><span class="a-offscreen">$34.95</span><span aria-hidden="true">$<b>34</b><b>95</b></span></p>',
      '$34.95',
    ],
    [
      'the words of an icon font',
      '<p><span class="material-symbols-outlined">check_circle</span> Every shift has a name.</p>',
      'Every shift has a name.',
    ],
    ['markup saved as text in <noscript>', '<p>a</p><noscript>&lt;iframe src="/ad"&gt;&lt;/iframe&gt;</noscript>', 'a'],
    [
      'an image saved as text in <noscript>',
      '<img class="lazy"><noscript>&lt;img src="/box.jpg" alt="A box"&gt;</noscript>',
      '![A box](https://site.example/box.jpg)',
    ],
  ]);
});

describe('buttons', () => {
  check([
    [
      'a word in a sentence stays, and a command goes',
      '<p>Find the longest <button aria-haspopup="dialog">rising run</button> in it.</p><div><button>Show a hint</button></div>',
      'Find the longest rising run in it.',
    ],
    [
      'an endpoint',
      '<div><button><span>post</span><span>/pet</span><div>Add a pet</div></button></div>',
      '`POST /pet` Add a pet',
    ],
  ]);
});

describe('footnotes', () => {
  const NOTED = 'Forty pairs[^1] came.\n\n[^1]: Two more may be nesting.';
  check(
    [
      [
        'hidden in the sentence',
        '<p>Forty pairs<span class="inline-footnote">1<span class="footnoteContent" hidden>Two more may be nesting.</span></span> came.</p>',
      ],
      [
        'behind a button',
        '<p>Forty pairs<span><button aria-expanded="false">1</button><span hidden>Two more may be nesting.</span></span> came.</p>',
      ],
      ['in an attribute', '<p>Forty pairs<a href="#gone" title="Two more may be nesting."><sup>1</sup></a> came.</p>'],
      [
        'with links that lead nowhere',
        '<p>Forty pairs<sup><a href="#_ftn1">[1]</a></sup> came.</p><p><a href="#_ftnref1">[1]</a> Two more may be nesting.</p>',
      ],
      [
        'with brackets outside the anchor',
        '<p>Forty pairs<a href="#f1">[1]</a> came.</p><p>[<a name="f1">1</a>] Two more may be nesting.</p>',
      ],
      ['with plain numbers', '<p>Forty pairs<sup>1</sup> came.</p><p><sup>1</sup> Two more may be nesting.</p>'],
      ['typed', '<p>Forty pairs [1] came.</p><div class="endnotes"><p>[1] Two more may be nesting.</p></div>'],
      [
        'given again in the margin',
        `<p>Forty pairs<sup><a href="#n1">1</a></sup><span class="sidenote">Two more may be nesting.</span> came.</p>
         <ol><li id="n1">Two more may be nesting.</li></ol>`,
      ],
      [
        'a tooltip',
        '<p>Forty <span class="has-tooltip">pairs<span class="tip">Two more may be nesting.</span></span> came.</p>',
      ],
    ].map((one) => [...one, NOTED]),
  );

  check([
    [
      'a power is no mark',
      '<p>It covers 40 m<sup>2</sup> in all.</p><p><sup>2</sup> Less in winter.</p>',
      'It covers 40 m<sup>2</sup> in all.\n\n<sup>2</sup> Less in winter.',
    ],
    [
      'a sign is no note',
      '<p>It is free<sup class="footnote"><span class="sr-only">Footnote </span>◊</sup> now.</p>',
      'It is free<sup>◊</sup> now.',
    ],
  ]);

  test('notes outside the article come along', () => {
    const markdown = main(`${MENU}<article><h1>Counting swifts</h1>${STORY}
      <p>We saw forty pairs.<sup>1</sup> That is the most since the roof was mended.<sup>2</sup></p></article>
      <footer><ol><li>Two more may be nesting.</li><li>The builders left the gaps open.</li></ol></footer>`);
    expect(markdown).toContain('forty pairs.[^1]');
    expect(markdown).toContain('[^1]: Two more may be nesting.\n\n[^2]: The builders left the gaps open.');
  });
});

describe('boxes', () => {
  check([
    [
      'in a flex row',
      '<div style="display:flex"><span>10 to 4</span><span>12 places</span></div>',
      '10 to 4 12 places',
    ],
    [
      'by a style sheet',
      '<style>.k{display:inline-block;width:9em}</style><div><span class="k">Poles</span>2</div>',
      'Poles 2',
    ],
    [
      'a title and its description',
      '<div><strong>Knex.js</strong><span>SQL builder</span></div>',
      '**Knex.js** SQL builder',
    ],
    [
      'a badge',
      '<p>returning<span class="badge" title="Only in SQLite">SQ</span></p>',
      'returning SQ (Only in SQLite)',
    ],
    [
      'a word in pieces stays one',
      '<p><span class="c1">Mac</span><span class="c2">Book</span> <b>un</b>able</p>',
      'MacBook **un**able',
    ],
    [
      'what a browser measured needs no guess',
      '<div><span class="tag" data-computed-style="display:inline">Mac</span>Book</div>',
      'MacBook',
    ],
    ['line breaks that a style keeps', '<div class="whitespace-pre-line">One.\n\nTwo.</div>', 'One.\n\nTwo.'],
    ['raised cents', '<p>€12<sup>49</sup></p>', '€12.49'],
    [
      'text raised by a style sheet',
      '<style>.c3{vertical-align:super}</style><p>10<span class="c3">5</span></p>',
      '10<sup>5</sup>',
    ],
  ]);
});

describe('code', () => {
  const LOOP = fenced('for a in b:\n  go(a)');
  check([
    [
      'a power',
      '<pre>n &lt; 10<sup>5</sup></pre><p><code>2<sup>n+1</sup></code></p>',
      `${fenced('n < 10^5')}\n\n\`2^(n+1)\``,
    ],
    ['a <code> for each line', '<pre><code>for a in b:</code><code>  go(a)</code></pre>', LOOP],
    ['no <pre>', '<p><code>for a in b:</code><br><code>&nbsp;&nbsp;go(a)</code></p>', LOOP],
    [
      'a typewriter font',
      '<div style="font-family:Consolas"><div>for a in b:</div><div>&nbsp;&nbsp;go(a)</div></div>',
      LOOP,
    ],
    [
      'a poem in that font',
      '<p style="font-family:Courier">The tide is out<br>the mud is wide</p>',
      'The tide is out  \nthe mud is wide',
    ],
    [
      'line numbers with no name',
      '<pre><div><span>1</span><div>for a in b:</div></div><div><span>2</span><div>  go(a)</div></div></pre>',
      LOOP,
    ],
    [
      'text shown on hover',
      '<pre>for a in b:\n  <span><span class="twoslash-popup-container">def go</span>go</span>(a)</pre>',
      LOOP,
    ],
    [
      'the labels of a toolbar',
      '<div><div><span>Word wrap</span><span>Copy</span></div><pre>for a in b:\n  go(a)</pre></div>',
      LOOP,
    ],
    [
      'changed lines',
      '<pre><span class="line">a</span>\n<span class="line diff remove">b</span>\n<span class="line diff add">c</span></pre>',
      fenced(' a\n-b\n+c', 'diff'),
    ],
    ['a changed word', '<pre>set(<del>wait</del><ins>delay</ins>)</pre>', fenced('-set(wait)\n+set(delay)', 'diff')],
    [
      'a protected address',
      '<pre>npm i <a data-cfemail="5b2f323f3e37343c1b69756f756a">[email protected]</a></pre>',
      fenced('npm i tidelog@2.4.1'),
    ],
    [
      'the source of a diagram',
      '<div class="mermaid">\n  graph LR\n    a --> b\n</div>',
      fenced('graph LR\n  a --> b', 'mermaid'),
    ],
    [
      'blocks for different dialects',
      '<div data-dialect="pg"><pre>a</pre></div><div data-dialect="mysql" hidden><pre>b</pre></div>',
      `**pg**\n\n${fenced('a')}\n\n**mysql**\n\n${fenced('b')}`,
    ],
  ]);
});

describe('math', () => {
  check([
    [
      'single dollars, where the page asks for them',
      `<script>MathJax = { tex: { inlineMath: [['$', '$']] } }</script><p>Then $a_1 * b$ holds.</p>`,
      'Then $a_1 * b$ holds.',
    ],
    ['the source in an attribute', '<p>So <span class="math" data-tex="a_1">a1</span></p>', 'So $a_1$'],
    ['an enclosure', '<p>So <math><menclose notation="top"><mi>z</mi></menclose></math></p>', 'So $\\overline{z}$'],
    [
      'a drawing alone',
      `<p>So <mjx-container><svg><g data-mml-node="math"><g data-mml-node="msup"><g data-mml-node="mi"><use data-c="1D465"/></g>
       <g data-mml-node="mn"><use data-c="32"/></g></g></g></svg></mjx-container></p>`,
      'So $x^2$',
    ],
  ]);
});

describe('lists', () => {
  const NESTED = '- Count\n  - Notes\n- Lock';
  check([
    ['letters', '<ol type="a" start="2"><li>insure</li><li>pay</li></ol>', '- b. insure\n- c. pay'],
    ['Roman numerals by a style', '<ol style="list-style-type:upper-roman" start="4"><li>pay</li></ol>', '- IV. pay'],
    ['depth in a class', '<ul><li>Count</li><li class="ql-indent-1">Notes</li><li>Lock</li></ul>', NESTED],
    [
      'a list for each depth',
      '<ul class="lst-kix_a-0"><li>Count</li></ul><ul class="lst-kix_a-1"><li>Notes</li></ul><ul class="lst-kix_a-0"><li>Lock</li></ul>',
      NESTED,
    ],
    [
      'paragraphs from Word',
      ['Count', 'Notes', 'Lock']
        .map((text, index) => `<p style="mso-list:l0 level${1 + (index % 2)}"><span>·&nbsp;</span>${text}</p>`)
        .join(''),
      NESTED,
    ],
    ['a cross before an item', '<ul><li><i class="fa fa-xmark"></i> Exports</li></ul>', '- ✗ Exports'],
  ]);
});

describe('tables', () => {
  const drawn = (shapes) => `<svg viewBox="0 0 24 24">${shapes}</svg>`;
  test.each([
    ['<svg></svg><span class="sr-only">Included</span>', 'Included'],
    ['<svg><title>No</title></svg>', 'No'],
    ['<i class="fa fa-check"></i>', '✓'],
    ['<span class="material-icons">close</span>', '✗'],
    [drawn('<polyline points="4 13 9 18 20 6"/>'), '✓'],
    [drawn('<path d="M2 12a10 10 0 1020 0 10 10 0 10-20 0zm6 .5l3 3 5-6"/>'), '✓'],
    [drawn('<line x1="5" y1="5" x2="19" y2="19"/><path d="M19 5 5 19"/>'), '✗'],
    [drawn('<path d="M4 12h16"/>'), '–'],
    [drawn('<path d="m5 9 7 7 7-7"/>'), ''],
    [drawn('<path d="M12 4v16M4 12h16"/>'), ''],
    [drawn('<path d="M4 4h16v16H4z"/>'), ''],
    [drawn('<path d="M1e999 0aZz,,-.l"/>'), ''],
  ])('the cell %s says "%s"', (cell, value) => {
    expect(whole(`<table><tr><th>Feature<th>Free<tr><td>Rota<td>${cell}</table>`)).toContain(`| Rota | ${value} |`);
  });

  check([
    [
      'a head in a table of its own',
      '<div><table><tr><th>Option<th>Type</table></div><div><table><tr><td>step<td>number</table></div>',
      '| Option | Type |\n| --- | --- |\n| step | number |',
    ],
  ]);
});

test('a slide show on another subject is not part of the story', () => {
  const slides = ['Shoppers queue at a store', 'Cranes stand idle', 'A brewer tastes a batch'].map(
    (text) => `<li><p>${text}, on the first morning of a long week in which very little else happened.</p></li>`,
  );
  const gallery = `<div class="gallery"><h2>Business in pictures</h2><ul>${slides.join('')}</ul></div>`;
  expect(main(`<article><h1>Counting swifts</h1>${STORY}${gallery}${STORY}</article>`)).not.toContain('Cranes');
});

test('no mix of the markup that the rules look for loses a visible word, or writes one twice', () => {
  const tags = fc.constantFrom(...'div p span ul ol li sup code tt pre a b del table td'.split(' '));
  const attributes = fc.constantFrom(
    '',
    ...[
      'footnotes',
      'sidenote',
      'ql-indent-1',
      'lst-kix_a-2',
      'flex',
      'badge',
      'code',
      'head',
      'superscript',
      'line',
    ].map((name) => `class="${name}"`),
    ...['white-space:pre-wrap', 'font-family:monospace', 'mso-list:l0 level2', 'margin-left:9px'].map(
      (style) => `style="${style}"`,
    ),
    'data-dialect="a"',
    'data-list="ordered"',
    'role="list"',
    'href="#n"',
    'id="n"',
  );
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof(
      { depthSize: 'small', maxDepth: 5 },
      fc.constantFrom(' WORD ', ' WORD ', '1', '[1]', '<br>', '\n'),
      fc
        .tuple(tags, attributes, fc.array(tie('node'), { maxLength: 4 }))
        .map(([tag, own, inner]) => `<${tag} ${own}>${inner.join('')}</${tag}>`),
    ),
  }));
  fc.assert(
    fc.property(fc.array(node, { maxLength: 6 }), (nodes) => {
      let count = 0;
      const markdown = whole(nodes.join('').replaceAll('WORD', () => `word${count++}z`));
      const words = markdown.match(/word\d+z/g) ?? [];
      expect(new Set(words).size).toBe(count);
      // A diff shows a changed line before and after.
      if (!nodes.join('').includes('<del')) expect(words).toHaveLength(count);
    }),
  );
});
