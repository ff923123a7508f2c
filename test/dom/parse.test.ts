import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convert } from '../../src/content/index.js';
import { parseHtml, textContent } from '../../src/dom/index.js';
import { outlineOf, standardOutline } from './outline.js';

const TAGS = `a b i em font nobr code p div span ul ol li dl dd dt h1 h2 pre listing textarea title script style xmp
  iframe noframes table caption colgroup col tbody thead tr td th form input button select option optgroup
  template object marquee html head body frameset frame br hr img image meta ruby rt svg path foreignObject desc
  linearGradient math mi annotation-xml mglyph section source link x-y DIV Script plaintext`.split(/\s+/);
const ATTRIBUTES = [
  ...[
    '',
    '',
    '',
    '',
    '',
    '/',
    ' /',
    ' / ',
    ' a',
    ' a=1 a=2',
    ' A="x" a=y',
    " b='>'",
    ' c = "d"e',
    ' =f',
    ' g=',
    ' h=/',
  ],
  ...[' class="k" href=u', ' type=hidden', ' color=red', ' viewbox="0"', ' xlink:href=#', ' definitionurl=u', ' 7=1'],
  ...[
    ' encoding="text/html"',
    ' t="&amp;&copy=&notit;&#x41"',
    ' u=&lt',
    ' n\0="\0"',
    ' constructor=c',
    ' "q"=<',
    ' É=é',
  ],
];
const SCRAPS = [
  ...['<noscript><img></noscript>', '<noscript><style>a</style> </noscript>'],
  ...['x', 'two words', ' ', '\n', '\n\n y', '\r\n', '\r', '\t', '\f', '\0', '😀', '&amp;', '&notit', '&#10;', '&#13;'],
  ...[
    '&#0;',
    '&#32;',
    '&',
    '&#',
    '&#x80;',
    '<',
    '>',
    '</',
    '</>',
    '</ x>',
    '<?x?>',
    '<!',
    '<!x>',
    '"',
    "'",
    '=',
    '-',
    '--',
  ],
  ...[
    '<!--',
    '-->',
    '--!>',
    '--!',
    '<!-->',
    '<!--->',
    '<!-- c -->',
    '<![CDATA[',
    ']]>',
    ']',
    '<script',
    '</script',
    '<a ',
  ],
  ...['<!DOCTYPE html>', '<!doctype html PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">', '<!doctype'],
];

const tag = fc.constantFrom(...TAGS);
const attributes = fc.constantFrom(...ATTRIBUTES);
const piece = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(tag, attributes).map(([name, rest]) => `<${name}${rest}>`) },
  { weight: 1, arbitrary: fc.tuple(tag, attributes).map(([name, rest]) => `</${name}${rest}>`) },
  {
    weight: 2,
    arbitrary: fc.tuple(tag, fc.constantFrom(...SCRAPS)).map(([name, text]) => `<${name}>${text}</${name}>`),
  },
  { weight: 4, arbitrary: fc.constantFrom(...SCRAPS) },
);
const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };

function expectStandardTree(html) {
  expect(outlineOf(parseHtml(html)).join('\n')).toBe(standardOutline(html).join('\n'));
}

describe('gives the same tree as plain parse5', () => {
  test.each([
    '',
    '<body>',
    '<body>x',
    '<table><td>',
    '<p><b><i><a>',
    '<body><svg>',
    '<script><!--',
    '<div>'.repeat(70),
  ])(
    'for any markup after %#',
    (opening) => {
      const soup = fc.array(piece, { maxLength: 30, size: 'max' }).map((pieces) => opening + pieces.join(''));
      fc.assert(fc.property(soup, expectStandardTree), settings);
    },
    600_000,
  );

  test('wherever the source is cut off', () => {
    const html = `<!DOCTYPE html><title>a &amp; b</title><script><!--<script></script>--></script><!-- c --!>
      <p id="a" b='c' d=e f/>g</p ><svg viewbox="0"><![CDATA[h]]></svg><textarea>\n</textarea><?i>`;
    for (let end = 0; end <= html.length; end++) expectStandardTree(html.slice(0, end));
  });
});

test.each(['<iframe src=a />', '<textarea>', '<style>', '<p>Turn scripts on', '<div><table><td><b>a', '<select>'])(
  'the page goes on after a <noscript> that leaves %s open',
  (inside) => {
    const body = parseHtml(`<body><noscript>${inside}</noscript><h1>Tides</h1>`).children[0].children[1];
    expect(body.children.map(({ name }) => name)).toEqual(['noscript', 'h1']);
    expect(textContent(body.children[1])).toBe('Tides');
  },
);

test.each([
  '<!DOCTYPE html>',
  '<!doctypehtml >',
  '<!doctype html5>',
  '<!doctype html x>',
  '<!doctype html SYSTEM "about:legacy-compat">',
  '<!doctype html system "a" b>',
  '<!doctype html public "a" b>',
  '<!doctype html public "a>',
  '<!doctype html PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">',
  `<!doctype html PUBLIC '-//W3C//DTD HTML 4.01 Transitional//EN'\n"http://www.w3.org/TR/html4/loose.dtd">`,
])('%s decides whether a table ends a paragraph', (doctype) => {
  expectStandardTree(`${doctype}<p><table>`);
});

test('a <noscript> in the head loses nothing that follows it', () => {
  const html =
    '<head><noscript><img src=a><iframe src=b /></noscript><title>Sea</title><meta name=author content=Ada></head><p>Tides';
  expect(convert(html)).toMatchObject({
    markdown: expect.stringMatching(/Tides$/),
    metadata: { title: 'Sea', author: 'Ada' },
  });
});

function depthOf(root) {
  let depth = 0;
  for (let level = [root]; level.length > 0; depth++) {
    level = level.flatMap((node) => (node.content ?? node).children.filter(({ kind }) => kind === 'element'));
  }
  return depth - 1;
}

describe('hostile markup', () => {
  test('nests no deeper than 512, and what follows returns to its place', () => {
    const tree = parseHtml(`<main>${'<div>x'.repeat(2000)}${'</div>'.repeat(2000)}<p>after</main>`);
    const main = tree.children[0].children[1].children[0];
    expect(depthOf(tree)).toBe(512);
    expect(textContent(main)).toBe(`${'x'.repeat(2000)}after`);
    expect(main.children.at(-1).name).toBe('p');
  });

  test.each(['<b>', '<table><td>', '<svg><g>', '<ul><li>', '<a><div>', '<b><p></b>', '<form><div></form>', '<object>'])(
    'keeps the text of %s repeated, at a bounded depth',
    (unit) => {
      const tree = parseHtml(`${unit}x`.repeat(5000));
      expect(depthOf(tree)).toBeLessThan(1100);
      expect(textContent(tree)).toBe('x'.repeat(5000));
    },
  );

  test('keeps every attribute of an element that has very many', () => {
    const names = Array.from({ length: 5000 }, (_, index) => `a${index}`);
    const [bold, paragraph] = parseHtml(`<b ${names.join(' ')}><p>x</b>`).children[0].children[1].children;
    expect(Object.keys(bold.attributes)).toEqual(names);
    expect(Object.keys(paragraph.children[0].attributes)).toEqual(names);
  });
});
