import { describe } from 'vitest';
import { converts, fenced } from '../support/markdown.js';

const TWO = 'if x:\n  y = 1';

describe('lines', () =>
  converts({
    'a space that gives an empty line its height': [
      '<pre><span data-line>a</span>\n<span data-line> </span>\n<span data-line>b</span></pre>',
      fenced('a\n\nb'),
    ],
    'lines that are folded away': [
      '<pre><div>a</div><details><summary>1 collapsed line</summary><div>b</div></details></pre>',
      fenced('a\nb'),
    ],
    'code pasted from an editor': [
      '<div style="font-family: Menlo, monospace; white-space: pre"><div>a</div><br><div>  *b*</div></div>',
      fenced('a\n\n  *b*'),
    ],
    'Shiki, with newlines between line spans': [
      '<pre><code><span class="line">a</span>\n<span class="line"></span>\n<span class="line">b</span></code></pre>',
      fenced('a\n\nb'),
    ],
    'line spans without newlines': [
      '<pre><code><span class="line">a</span><span class="line"></span><span class="line">b</span></code></pre>',
      fenced('a\n\nb'),
    ],
    'Docusaurus, a <br> in each line': [
      '<pre class="prism-code language-py"><code><div class="token-line"><span>a</span><br></div><div class="token-line"><span style="display:inline-block"></span><br></div><div class="token-line">b<br></div></code></pre>',
      fenced('a\n\nb', 'py'),
    ],
    'an empty line that holds both a newline and a <br>': [
      '<pre><span class="token-line">a<br></span><span class="token-line"><span>\n</span><br></span><span class="token-line">b<br></span></pre>',
      fenced('a\n\nb'),
    ],
    'Expressive Code': [
      '<pre data-language="js"><code><div class="ec-line"><div class="gutter"><div class="ln">1</div></div><div class="code">a</div></div><div class="ec-line"><div class="code">\n</div></div><div class="ec-line"><div class="code">b</div></div></code></pre>',
      fenced('a\n\nb', 'js'),
    ],
    'CodeMirror 6': [
      '<div class="cm-content" data-language="python"><div class="cm-line">if x:</div><div class="cm-line"><br></div><div class="cm-line">  y</div></div>',
      fenced('if x:\n\n  y', 'python'),
    ],
    Doxygen: [
      '<div class="fragment"><div class="line"><span class="lineno">  1</span>if x:</div>\n<div class="line">&nbsp; y = 1</div>\n</div>',
      fenced(TWO),
    ],
    'a <code> of several lines': ['<div><code>if x:<br>&nbsp;&nbsp;y = 1</code></div>', fenced(TWO)],
    'leading indentation': ['<pre>\n\n   a\n  b\n\n</pre>', fenced('   a\n  b')],
  }));

describe('line numbers', () =>
  converts({
    'a table with a title row': [
      '<table class="highlighttable"><tr><th colspan="2">a.c</th></tr><tr><td class="linenos"><pre>1</pre></td><td class="code"><pre>int x;</pre></td></tr></table>',
      `a.c\n\n${fenced('int x;')}`,
    ],
    'numbered rows keep blank lines, and lines that are a number': [
      `<table class="rouge-line-table">${['a', '', '42'].map((line, n) => `<tr class="lineno"><td class="rouge-gutter"><pre>${n + 1}</pre></td><td class="rouge-code"><pre>\n${line}\n</pre></td></tr>`).join('')}</table>`,
      fenced('a\n\n42'),
    ],
    'a cell of code whose class also says "ln"': [
      '<pre><code><table><tr><td class="hljs-ln-numbers">1</td><td class="hljs-ln-code">a</td></tr><tr><td class="hljs-ln-numbers">2</td><td class="hljs-ln-code">  42</td></tr></table></code></pre>',
      fenced('a\n  42'),
    ],
    'numbers that only their padding sets apart': [
      '<pre><span style="padding-right: 5px">1</span>a\n<span style="padding-right: 5px">2</span><span style="color: red">42</span></pre>',
      fenced('a\n42'),
    ],
    'Pygments, inline': [
      '<pre><span class="linenos">1</span>if x:\n<span class="linenos">2</span>  y = <span class="mi">1</span></pre>',
      fenced(TWO),
    ],
    'Pygments, in a table': [
      `<div class="highlight-python"><table class="highlighttable"><tr><td class="linenos"><div><pre>1\n2</pre></div></td><td class="code"><div class="highlight"><pre>${TWO}</pre></div></td></tr></table></div>`,
      fenced(TWO, 'python'),
    ],
    Rouge: [
      `<figure class="highlight"><pre><code class="language-ruby"><table class="rouge-table"><tr><td class="gutter gl"><pre class="lineno">1\n2\n</pre></td><td class="code"><pre>${TWO}\n</pre></td></tr></table></code></pre></figure>`,
      fenced(TWO, 'ruby'),
    ],
    Hexo: [
      '<figure class="highlight python"><table><tr><td class="gutter"><pre><span class="line">1</span><br><span class="line">2</span><br></pre></td><td class="code"><pre><span class="line">if x:</span><br><span class="line">  y = 1</span><br></pre></td></tr></table></figure>',
      fenced(TWO, 'python'),
    ],
    'a gist': [
      '<table class="highlight" data-tagsearch-lang="Python">\n<tr>\n <td class="blob-num" data-line-number="1"></td>\n <td class="blob-code">if x:</td>\n</tr>\n<tr><td class="blob-num" data-line-number="2"></td><td class="blob-code">  y = 1</td></tr></table>',
      fenced(TWO, 'python'),
    ],
    SyntaxHighlighter: [
      '<div class="syntaxhighlighter python"><table><tr><td class="gutter"><div class="line number1">1</div><div class="line number2">2</div></td><td class="code"><div><div class="line number1"><code>if x:</code></div><div class="line number2"><code>&nbsp;&nbsp;y = </code><code class="number">1</code></div></div></td></tr></table></div>',
      fenced(TWO, 'python'),
    ],
    'Chroma with inline styles': [
      '<pre><code><span style="display:flex"><span style="user-select:none">1</span><span>if x:\n</span></span><span style="display:flex"><span style="user-select:none">2</span><span>  y = 1\n</span></span></code></pre>',
      fenced(TWO),
    ],
    'VitePress, beside the block': [
      `<div class="language-py"><button class="copy"></button><span class="lang">py</span><pre><code>${TWO}</code></pre><div class="line-numbers-wrapper"><span>1</span><br><span>2</span></div></div>`,
      fenced(TWO, 'py'),
    ],
    'code that is only numbers': [
      '<pre class="line-numbers"><code><span class="token number">42</span></code></pre>',
      fenced('42'),
    ],
  }));

describe('languages', () =>
  converts({
    Pandoc: [
      '<div class="sourceCode"><pre class="sourceCode haskell"><code>x</code></pre></div>',
      fenced('x', 'haskell'),
    ],
    MDN: ['<pre class="brush: css notranslate">x</pre>', fenced('x', 'css')],
    MediaWiki: ['<div class="mw-highlight mw-highlight-lang-lua"><pre>x</pre></div>', fenced('x', 'lua')],
    'a header above the block': [
      '<div><div><span>Bash</span><button>Copy</button></div><div><pre>x</pre></div></div>',
      fenced('x', 'bash'),
    ],
    "not the prose's language": ['<div class="lang-en"><pre>x</pre></div>', fenced('x')],
    'never more than a name': ['<pre data-lang="js`\n# no">x</pre>', fenced('x', 'js')],
  }));

describe('tabs', () =>
  converts({
    'by aria-controls': [
      '<div role="tablist"><button role="tab" aria-controls="a">npm</button><button role="tab" aria-controls="b">Yarn</button></div><div id="a"><pre>1</pre></div><div id="b" hidden><pre>2</pre></div>',
      `**npm**\n\n${fenced('1')}\n\n**Yarn**\n\n${fenced('2')}`,
    ],
    'Docusaurus, by position': [
      '<div><ul role="tablist"><li role="tab">A</li><li role="tab">B</li></ul><div><div role="tabpanel">one</div><div role="tabpanel" hidden>two</div></div></div>',
      '**A**\n\none\n\n**B**\n\ntwo',
    ],
    'Material for MkDocs': [
      '<div class="tabbed-set"><input id="t1" type="radio"><input id="t2" type="radio"><div class="tabbed-labels"><label for="t1">A</label><label for="t2">B</label></div><div class="tabbed-content"><div>one</div><div>two</div></div></div>',
      '**A**\n\none\n\n**B**\n\ntwo',
    ],
    'sphinx-design, interleaved': [
      '<div class="sd-tab-set"><input id="t1" type="radio"><label for="t1">A</label><div>one</div><input id="t2" type="radio"><label for="t2">B</label><div>two</div></div>',
      '**A**\n\none\n\n**B**\n\ntwo',
    ],
    'a list of links in a tab widget': [
      '<div class="code-tabs"><ul class="tabs"><li><a href="#a">A</a></li><li><a href="#b">B</a></li></ul><div id="a">one</div><div id="b" style="display:none">two</div></div>',
      '**A**\n\none\n\n**B**\n\ntwo',
    ],
    'bare buttons': [
      '<div class="code-group"><div class="tab-bar"><button>A</button><button>B</button></div><pre class="language-js">1</pre><pre class="language-ts" hidden>2</pre></div>',
      `**A**\n\n${fenced('1', 'js')}\n\n**B**\n\n${fenced('2', 'ts')}`,
    ],
    'panels that carry their own titles': [
      '<div class="tabs"><div class="tab-panel" data-title="A">one</div><div class="tab-panel" data-title="B" hidden>two</div></div>',
      '**A**\n\none\n\n**B**\n\ntwo',
    ],
  }));

converts({
  'a fence is longer than the backticks inside': ['<pre>```\na</pre>', '````\n```\na\n````'],
  'inline code with backticks': ['<code>`a`</code>', '`` `a` ``'],
  'a link inside code goes around it': ['<code><a href="/f">f()</a></code>', '[`f()`](https://site.example/f)'],
  'a signature is one piece of code': [
    '<dl><dt class="sig"><em>class </em><span>A</span>(<em>*args</em>, <em>**kw</em>)<a href="/s"><span class="viewcode-link">[source]</span></a><a class="headerlink" href="#A">¶</a></dt><dd>Makes one.</dd></dl>',
    '`class A(*args, **kw)`\n\nMakes one.',
  ],
});

describe('API references', () =>
  converts({
    "Doxygen's signature table": [
      '<table class="memname"><tr><td>int open </td><td>(</td><td>char *&nbsp;</td><td><em>a</em>, </td></tr><tr><td></td><td></td><td>int</td><td><em>b</em></td></tr><tr><td></td><td>)</td></tr></table>',
      '`int open(char * a, int b)`',
    ],
    "Javadoc's signature": [
      '<div class="type-signature"><span>class </span><span>A</span>\n<span>extends B&lt;T></span></div>',
      '`class A extends B<T>`',
    ],
    "Javadoc's summary grid": [
      '<div class="summary-table two-column-summary"><div>Field</div><div>Use</div><div>a</div><div><div>b</div></div></div>',
      '| Field | Use |\n| --- | --- |\n| a | b |',
    ],
    "rustdoc's heading": [
      '<details><summary><section><h4 class="code-header">fn <a href="#new">new</a>() -> A&lt;T></h4></section></summary>Makes one.</details>',
      '#### `fn new() -> A<T>`\n\nMakes one.',
    ],
    'sections wrapped in a list': ['<ul><li><section><h3>a</h3>b</section></ul>', '### a\n\nb'],
    "a diagram's labels": [
      '<svg><text>Start</text><text>Parse</text><text>Write</text><text>End</text></svg><svg><text>icon</text></svg>',
      'Start · Parse · Write · End',
    ],
  }));
