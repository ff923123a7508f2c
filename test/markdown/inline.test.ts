import { describe, expect, test } from 'vitest';
import { convert } from '../../src/convert.js';
import { converts, markdownOf } from '../support/markdown.js';

describe('emphasis and escaping', () =>
  converts({
    'spaces move outside': ['a<b> b </b>c<i> </i>d', 'a **b** c d'],
    'neighbours join': ['<b>a</b><b>b</b>', '**ab**'],
    'CJK brackets': ['を<b>「水」</b>と', 'を「**水**」と'],
    'bold around paragraphs': ['<b><p>a</p><p>b</p></b>', '**a**\n\n**b**'],
    'harmless marks stay bare': [
      '<p>snake_case, 2 * 3, a < b, [1], C# & AT&T, ~5, C:\\dir',
      'snake_case, 2 * 3, a < b, [1], C# & AT&T, ~5, C:\\dir',
    ],
    'markup is escaped': ['<p>1. *a* &lt;b&gt; [c](d)<br># e', '1\\. \\*a\\* \\<b> [c\\](d)  \n\\# e'],
    'two breaks end a paragraph': ['a<br>\n<br>b', 'a\n\nb'],
  }));

describe('links and images', () =>
  converts({
    base: ['<base href="/v2/"><a href="a b(">x</a>', '[x](https://site.example/v2/a%20b%28)'],
    'scripted links lose their address': [
      '<a href=" JaVa\nScript:x()">a</a> <a href="data:text/html,x">b</a> <a href="#">c</a>',
      'a b c',
    ],
    'a card links its heading': ['<a href="/p"><h3>T</h3><p>More</p></a>', '### [T](https://site.example/p)\n\nMore'],
    'heading marks': ['<h2 id="a">A<a href="#a">#</a></h2><h2><a href="#b">Link</a></h2>', '## A\n\n## Link'],
    'the largest of a srcset': [
      '<img alt="a [b]" src="s.jpg" srcset="/w_1,h_1/m.jpg 400w,/w_2,h_2/l.jpg 800w">',
      '![a \\[b\\]](https://site.example/w_2,h_2/l.jpg)',
    ],
    'a lazy image and its fallback are one': [
      '<img src="data:," data-lazy-src="/a.png"><noscript><img src="/a.png"></noscript>',
      '![](https://site.example/a.png)',
    ],
    'the fallback alone has the source': [
      '<body><img src="data:,"><noscript><img src="/a.png"></noscript>',
      '![](https://site.example/a.png)',
    ],
    'an image beside a figure’s caption': [
      '<figure><img src="/a.png"><figcaption>Cap</figcaption></figure>',
      '![](https://site.example/a.png)\n\nCap',
    ],
    embeds: [
      '<iframe src="//www.youtube-nocookie.com/embed/abc?x=1" title="Talk"></iframe><video><source src="/v.mp4">No player</video>',
      '[Talk](https://www.youtube.com/watch?v=abc)\n\n[Video](https://site.example/v.mp4)',
    ],
  }));

describe('what a reader sees', () =>
  converts({
    'text with no room, size or colour': [
      'a<span style="width:1px;overflow:hidden">x</span><span style="font-size:0"><b>x</b></span><span style="color:transparent">x</span><span style="margin-left:-9999px">x</span><span popover>x</span>',
      'a',
    ],
    'the same styles as tricks of layout': [
      '<div style="height:0;overflow:hidden"><p>a</p></div><p style="color:transparent;background-clip:text">b</p>',
      'a\n\nb',
    ],
    'an email address that a script would unscramble': [
      '<a href="/x" data-cfemail="016041632f62">[email protected]</a>',
      'a@b.c',
    ],
    'hidden in many ways': [
      '<style>.x{display:none}</style>a<p hidden>b<p class="sr-only">c<p class="x">d<p style="font-size:0">e<p style="position:absolute;left:-9999px">f</p><dialog>g</dialog>',
      'a',
    ],
    'hidden only on small screens, or until a click': [
      '<style>.x{display:none}.open .x{display:block}</style><p class="hidden md:block">a<p class="x">b<div hidden="until-found">c</div>',
      'a\n\nb\n\nc',
    ],
    'a page that waits for its script': ['<div style="display:none"><main>a</main></div>', 'a'],
    'a hidden box that is all of the page': [
      `<p>a<div hidden><p>${'w'.repeat(1000)}</div>`,
      `a\n\n${'w'.repeat(1000)}`,
    ],
    'a collapsed answer': [
      '<button aria-expanded="false" aria-controls="p">Why?</button><div id="p" hidden>Because.</div><button>Buy</button>',
      'Why?\n\nBecause.',
    ],
    'shadow DOM': [
      '<x-a><template shadowrootmode="open"><h2><slot name="t">none</slot></h2><slot></slot></template>b<i slot="t">a</i><u slot="unused">c</u></x-a>',
      '## *a*\n\nb',
    ],
    'streamed rows': [
      '<body><ul><!--$?--><template id="B:0"></template><li>Loading</li><!--/$--><li>b</ul><div hidden id="S:0"><li>a</li></div>',
      '- a\n- b',
    ],
    'terminal escapes': ['<p>a\x1b[31mb', 'a[31mb'],
  }));

test('without a URL, links stay relative unless the page states its own', () => {
  expect(convert('<a href="../a">x</a>', { full: true }).markdown).toBe('[x](../a)');
  expect(convert('<link rel="canonical" href="https://s.example/p/"><a href="a">x</a>', { full: true }).markdown).toBe(
    '[x](https://s.example/p/a)',
  );
});

test('a selection brings its footnotes along', () => {
  const html = '<p class="a">A<sup><a href="#n">1</a></sup></p><p>B</p><ol><li id="n"><a href="/b">Book</a></ol>';
  expect(markdownOf(html, { select: '.a' })).toBe('A[^1]\n\n[^1]: [Book](https://site.example/b)');
});
