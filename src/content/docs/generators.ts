export interface Generator {
  name: string;
  /** Tested on the page's generator tag, the names of its scripts and style sheets, and its body's classes. */
  head?: RegExp;
  /** Ids and classes, as `#id` and `.class`, of which any one gives the generator away. */
  marks?: string[];
  /** Selectors for the content, best first. All that the first successful one matches is kept. */
  content: string[];
  /** What the generator puts among the content, but is not content. */
  chrome?: string;
}

const MAIN = 'main, [role=main]';

export const GENERATORS: Generator[] = [
  {
    name: 'Sphinx',
    head: /documentation_options\.js|\bdoctools\.js|\bDocutils\b|pygments\.css/,
    content: [
      '[itemprop=articleBody]',
      'article[role=main], article.bd-article',
      '.body[role=main], .md-content__inner',
      '#yui-main, #docs-content',
      MAIN,
      '.body',
      '.document',
      'body',
    ],
  },
  {
    name: 'MkDocs',
    head: /\bmkdocs-\d|\bzensical-\d/,
    marks: ['#mkdocs-search-query', '#mkdocs_search_modal', '.md-content__inner', '.rst-content'],
    content: ['.md-content__inner', MAIN],
    chrome: '.md-content__button, .md-source-file, .md-tags',
  },
  { name: 'Docusaurus', marks: ['.theme-doc-markdown'], content: ['.theme-doc-markdown'] },
  { name: 'VitePress', marks: ['.vp-doc', '.theme-default-content'], content: ['.vp-doc, .theme-default-content'] },
  { name: 'Starlight', marks: ['.sl-markdown-content'], content: ['main h1#_top, .sl-markdown-content'] },
  { name: 'Mintlify', head: /\bMintlify\b|\/mintlify-assets\//, content: ['#content-area', MAIN] },
  { name: 'GitBook', head: /\bGitBook\b|\bHonKit\b/, content: ['.markdown-section', '.page-inner', MAIN] },
  { name: 'mdBook', head: /\bbook(-\w+)?\.js|\bayu-highlight(-\w+)?\.css/, content: [MAIN] },
  {
    name: 'Nextra',
    marks: ['.nextra-content', '.nextra-toc'],
    content: ['article > main[data-pagefind-body]', 'article', MAIN],
  },
  { name: 'Fumadocs', marks: ['#nd-page'], content: ['article', MAIN] },
  { name: 'Docsy, Hugo Book', marks: ['.td-content', '.book-page'], content: ['.td-content', '.book-page > article'] },
  { name: 'Quarto, pkgdown', head: /\bquarto-\d|\bpkgdown\.(js|css)/, content: [MAIN, '.contents'] },
  { name: 'Docsify', marks: ['.markdown-section'], content: ['.markdown-section'] },
  { name: 'Antora', head: /\bAntora\b/, content: ['article.doc'] },
  {
    name: 'AsciiDoc',
    head: /\bAsciiDoc(tor)? \d/i,
    content: ['body > #header, body > #content, body > #footnotes', 'body'],
  },
  {
    name: 'DocBook',
    head: /\bDocBook\b|\bGTK-Doc\b/,
    marks: ['.navheader', '.NAVHEADER'],
    content: ['#docContent', 'body'],
    chrome: '.navheader, .navfooter, .NAVHEADER, .NAVFOOTER, table.navigation, #docComments',
  },
  {
    name: 'Texinfo',
    head: /\b(texi2any|makeinfo|texi2html)\b/,
    content: ['body'],
    chrome: 'div.header, .nav-panel, div.node > p, table.header',
  },
  {
    name: 'Javadoc',
    head: /\bjavadoc\//,
    marks: ['.topNav', '.top-nav'],
    content: [MAIN, 'body > .header, body > .contentContainer'],
  },
  {
    name: 'Doxygen',
    head: /\bDoxygen\b|\bdoxygen\.css/,
    content: ['div.header, div.contents'],
    chrome: '.header > .summary, .ttc, img[src$="closed.png"], .levels',
  },
  {
    name: 'rustdoc',
    head: /\brustdoc\b/,
    content: ['#main-content', '#main'],
    chrome:
      '.srclink, a.src, .rightside, .out-of-band, .sub-heading, summary.hideme, rustdoc-toolbar, .notable-traits, .test-arrow, .tooltip',
  },
  { name: 'RDoc', head: /\brdoc\.css|\bdarkfish\.js/, content: [MAIN], chrome: '.method-click-advice' },
  { name: 'Swagger UI', marks: ['.opblock-summary'], content: ['.swagger-ui'], chrome: '.topbar, .scheme-container' },
  { name: 'Redoc', marks: ['.redoc-wrap'], content: ['.api-content'] },
  { name: 'TypeDoc', marks: ['.tsd-page-title'], content: ['.col-content', MAIN] },
  {
    name: 'ExDoc, Haddock',
    head: /\bExDoc v|\bhaddock-bundle/,
    content: ['#content'],
    chrome: '#synopsis, a.link, a.selflink',
  },
  {
    name: 'MediaWiki',
    head: /\bMediaWiki\b/,
    marks: ['#mw-content-text'],
    content: ['#firstHeading, #mw-content-text'],
    chrome: '.navbox, .printfooter, .noprint, .mw-empty-elt, .mw-jump-link, .catlinks, #toc',
  },
  { name: 'DokuWiki', head: /\bDokuWiki\b/, content: ['.dokuwiki div.page'], chrome: '#dw__toc, .secedit' },
  {
    name: 'mandoc, groff',
    head: /\bgroff -T|\bman2html\b/,
    marks: ['.manual-text'],
    content: ['.manual-text', 'body'],
  },
];
