import { describe } from 'vitest';
import { converts, fenced } from '../support/markdown.js';

describe('tables', () =>
  converts({
    'one column of long entries keeps them apart': [
      '<table><thead><tr><th>Function<tbody><tr><td><p>a()<p>Adds.<tr><td><p>b()<p>Bends.</table>',
      'Function\n\n---\n\na()\n\nAdds.\n\n---\n\nb()\n\nBends.',
    ],
    'short values fill their spans': [
      '<table><tr><th>A<th>B<th align="right">C<tr><td rowspan="2">x<td colspan="2">y<tr><td>1<td>2<tr><td colspan="3">all</table>',
      '| A | B | C |\n| --- | --- | ---: |\n| x | y | y |\n| x | 1 | 2 |\n| all |  |  |',
    ],
    'no header, and a caption': [
      '<table><caption>Sizes</caption><tr><td>a|b<td><code>c|d</code></table>',
      'Sizes\n\n|  |  |\n| --- | --- |\n| a\\|b | `c\\|d` |',
    ],
    'blocks in a cell': [
      '<table><tr><th>A<th>B<tr><td><p>one<ul><li><p>two<li>three</ul><td><pre>x\n  y</pre></table>',
      '| A | B |\n| --- | --- |\n| one<br>• two<br>• three | `x`<br>`  y` |',
    ],
    'the foot comes last': [
      '<table><tfoot><tr><td>s<td>3</tfoot><thead><tr><td>A<td>B</thead><tr><td>r<td>3</table>',
      '| A | B |\n| --- | --- |\n| r | 3 |\n| s | 3 |',
    ],
    'a layout table is unwrapped': ['<table><tr><td><h2>T</h2><p>a</td><td>b</td></tr></table>', '## T\n\na\n\nb'],
    'ARIA roles': [
      '<div role="table"><div role="row"><div role="columnheader">A</div><div role="columnheader">B</div></div><div role="row"><span role="cell">1</span><span role="cell">2</span></div></div>',
      '| A | B |\n| --- | --- |\n| 1 | 2 |',
    ],
  }));

describe('lists', () =>
  converts({
    'nested, with a start': [
      '<ol start="9"><li>a<ul><li>b</ul><li>c<pre>d</pre></ol>',
      '9. a\n   - b\n\n10. c\n\n    ```\n    d\n    ```',
    ],
    'a sublist beside its item': ['<ul><li>a</li><ul><li>b</li></ul></ul>', '- a\n  - b'],
    'a jump in the numbers': ['<ol><li>a<li value="5">b</ol>', '1. a\n\n5) b'],
    tasks: [
      '<ul><li><input type="checkbox" checked> <p>a</p><li><label><input type="checkbox">b</label><li>[x] typed</ul>',
      '- [x] a\n- [ ] b\n- \\[x] typed',
    ],
    'an empty task leaves no box behind': ['<ul><li><input type="checkbox"></ul><p>a', 'a'],
    definitions: ['<dl><dt>Term<dd>Meaning</dl>', '**Term**\n\nMeaning'],
    details: ['<details><summary>More</summary>Hidden at first.</details>', '**More**\n\nHidden at first.'],
  }));

describe('math', () =>
  converts({
    'Arithmatex, before any script runs': ['<span class="arithmatex">\\(a+b\\)</span>', '$a+b$'],
    'a matrix in brackets': [
      '<math><mrow><mo>[</mo><mtable><mtr><mtd><mn>1</mn></mtd><mtd><mn>2</mn></mtd></mtr></mtable><mo>]</mo></mrow></math>',
      '$\\begin{bmatrix}1 & 2\\end{bmatrix}$',
    ],
    'MathJax 2': [
      '<p>Let <span class="MathJax_Preview">x2</span><span class="MathJax" id="MathJax-Element-1-Frame">x2</span><script type="math/tex">x^2</script>.</p><div class="MathJax_Display">y</div><script type="math/tex; mode=display">y</script>',
      'Let $x^2$.\n\n$$\ny\n$$',
    ],
    Wikipedia: [
      '<span class="mwe-math-element"><span style="display:none"><math alttext="{\\displaystyle a+b}"><mi>a</mi></math></span><img class="mwe-math-fallback-image-inline" src="a.svg" alt="a+b"></span>',
      '$a+b$',
    ],
    Sphinx: [
      '<p><span class="math notranslate">\\(a_1\\)</span></p><div class="math">\n\\[b\\]</div>',
      '$a_1$\n\n$$\nb\n$$',
    ],
    'TeX in the text of a page that typesets it': [
      '<script src="/mathjax.js"></script><p>So \\(a*b*c\\) and <code>\\(d\\)</code></p>',
      'So $a*b*c$ and `\\(d\\)`',
    ],
    MathML: [
      '<math><munderover><mo>∑</mo><mrow><mi>i</mi><mo>=</mo><mn>1</mn></mrow><mi>n</mi></munderover><msqrt><mi>π</mi><mi>r</mi></msqrt><mo>≤</mo><mover><mi>x</mi><mo>¯</mo></mover></math>',
      '$\\sum_{i=1}^n\\sqrt{\\pi r}\\leq\\overline{x}$',
    ],
    'a formula cannot smuggle a tag': [
      '<script type="math/tex">a<img src=x></script><body><p><math alttext="a<img src=x>"></math>',
      '$a< img src=x>$',
    ],
    'prices are not formulas': ['<p>$5 or $6</p><p>just $7</p>', '\\$5 or \\$6\n\njust $7'],
  }));

describe('footnotes', () =>
  converts({
    'Pandoc and GitHub': [
      '<p>A<a href="#fn1" id="r1" role="doc-noteref"><sup>1</sup></a> and again<sup><a href="#fn1">1</a></sup>.</p><ol><li id="fn1"><p>One.</p><p>Two. <a href="#r1">↩︎</a></p></li></ol>',
      'A[^1] and again[^1].\n\n[^1]: One.\n\n    Two.',
    ],
    docutils: [
      '<p>A <a class="footnote-reference" href="#f" id="r">[2]</a></p><aside class="footnote" id="f"><span class="label">[<a href="#r">2</a>]</span><p>Note.</p></aside>',
      'A [^2]\n\n[^2]: Note.',
    ],
    Word: [
      '<p>A<a href="#_ftn1" name="_ftnref1">[1]</a></p><p><a href="#_ftnref1" name="_ftn1">[1]</a> Note.</p>',
      'A[^1]\n\n[^1]: Note.',
    ],
    Substack: [
      '<p>A<a class="footnote-anchor" id="a1" href="#footnote-1">1</a></p><div class="footnote"><a id="footnote-1" href="#a1" class="footnote-number">1</a><div><p>Note.</p></div></div>',
      'A[^1]\n\n[^1]: Note.',
    ],
    'a sidenote': [
      '<p>A<label for="s" class="sidenote-number"></label><input id="s" type="checkbox"><span class="sidenote">Note.</span> on.</p>',
      'A[^1] on.\n\n[^1]: Note.',
    ],
    'a power is not one': ['x<sup>2</sup>', 'x<sup>2</sup>'],
  }));

describe('callouts', () =>
  converts({
    'a class in capitals': ['<div class="WARNING"><h5>Warning</h5><p>Hot.</p></div>', '> [!warning]\n> Hot.'],
    'a warning outranks the name of its widget': [
      '<div class="information-macro information-macro-warning"><p>Hot.</p></div>',
      '> [!warning]\n> Hot.',
    ],
    'a kind that only an emoji gives': ['<div class="x-callout"><div>⚠️</div><p>Hot.</p></div>', '> [!warning]\n> Hot.'],
    'a folded box': ['<details class="question"><summary>Why?</summary>Tides.</details>', '> [!note] Why?\n> Tides.'],
    'Sphinx, with its own title': [
      '<div class="admonition warning"><p class="admonition-title">Mind the gap</p><p>a</p></div>',
      '> [!warning] Mind the gap\n> a',
    ],
    Docusaurus: [
      '<div class="theme-admonition theme-admonition-tip alert alert--success"><div class="admonitionHeading_x">tip</div><div class="admonitionContent_y"><pre>a</pre></div></div>',
      `> [!tip]\n>\n> ${fenced('a').replaceAll('\n', '\n> ')}`,
    ],
    AsciiDoc: [
      '<div class="admonitionblock caution"><table><tr><td class="icon"><div class="title">Caution</div></td><td class="content">a</td></tr></table></div>',
      '> [!caution]\n> a',
    ],
    VitePress: [
      '<div class="danger custom-block"><p class="custom-block-title">DANGER</p><p>a</p></div>',
      '> [!danger]\n> a',
    ],
    Bootstrap: ['<div class="alert alert-info" role="alert">a</div>', '> [!info]\n> a'],
    'a quotation that starts with a mark': [
      '<blockquote><p>[!NOTE]\nRead this.</p></blockquote>',
      '> [!note]\n> Read this.',
    ],
    'a class that only sounds like one': ['<div class="release-note tooltip">a</div>', 'a'],
  }));
