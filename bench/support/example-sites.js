/**
 * Sites from Debian's documentation packages, with a pattern that takes each field's true value from the raw HTML.
 * `folder` is below /usr/share. The learner was developed on the sites marked `isTuned`, so they are scored apart.
 */
export const SITES = [
  {
    name: 'postgresql-doc-15',
    isTuned: true,
    folder: 'doc/postgresql-doc-15/html',
    files: /^sql-/,
    fields: {
      command: /<span class="refentrytitle">(.*?)<\/span>/,
      purpose: /class="refnamediv">.*?<p>.*? — (.*?)<\/p>/,
      next: /accesskey="n" href="[^"]*" title="([^"]*)"/,
    },
  },
  {
    name: 'apache2-doc',
    isTuned: true,
    folder: 'doc/apache2-doc/manual/en/mod',
    files: /^mod_/,
    fields: {
      module: /<h1>Apache Module (.*?)<\/h1>/,
      description: /<table class="module">.*?Description:<\/a><\/th><td>(.*?)<\/td>/,
      status: /<table class="module">.*?Status:<\/a><\/th><td>(.*?)<\/td>/,
      source: /File:<\/a><\/th><td>(.*?)<\/td>/,
      compatibility: /<table class="module">(?:(?!<\/table>).)*Compatibility:<\/a><\/th><td>(.*?)<\/td>/,
    },
  },
  {
    name: 'python3.11-doc',
    isTuned: true,
    folder: 'doc/python3.11/html/library',
    fields: {
      module: /<h1><a class="reference internal" href="#module-[^>]*>(.*?)<\/a> —/,
      summary: /<h1>.*? — (.*?)<a class="headerlink"/,
      file: /<strong>Source code:<\/strong> <a[^>]*>(.*?)<\/a>/,
      previous: /<h4>Previous topic<\/h4> <p class="topless">(.*?)<\/p>/,
    },
  },
  {
    name: 'openjdk-17-doc',
    isTuned: true,
    folder: 'doc/openjdk-17-jre-headless/api',
    files: /^java\.(?!.*class-use).*\/[A-Z]\w+\.html$/,
    fields: {
      name: /<h1 title="[^"]*" class="title">(?:Class|Interface|Enum Class|Annotation Interface|Record Class) (.*?)<\/h1>/,
      package: /Package<\/span>&nbsp;<a[^>]*>(.*?)<\/a>/,
      since: /class="class-description"(?:(?!<\/section>).)*<dt>Since:<\/dt> <dd>(.*?)<\/dd>/,
      interfaces: /<dt>All Implemented Interfaces:<\/dt> <dd>(.*?)<\/dd>/,
    },
  },
  {
    name: 'cmake-doc',
    isTuned: true,
    folder: 'doc/cmake-data/html',
    files: /^(prop_tgt|variable)\//,
    fields: {
      name: /<h1>(.*?)<a class="headerlink"/,
      version: /<\/h1> <div class="versionadded"> <p><span class="versionmodified added">New in version ([\d.]*\d)/,
      next: /<h4>Next topic<\/h4> <p class="topless">(.*?)<\/p>/,
    },
  },
  {
    name: 'git-doc',
    isTuned: true,
    folder: 'doc/git-doc',
    files: /^git[^/]*$/,
    fields: {
      command: /<h1> (\S+)\(\d\) Manual Page/,
      purpose: /<h2>NAME<\/h2> <div class="sectionbody"> <p>.*? - (.*?)<\/p>/,
      usage: /<pre class="content">(.{1,1500}?)<\/pre>/,
    },
  },
  {
    name: 'sqlite3-doc',
    isTuned: true,
    folder: 'doc/sqlite3/releaselog',
    fields: {
      version: /<h2>SQLite Release (\S+) On/,
      date: /<h2>SQLite Release \S+ On ([\d-]+)/,
      hash: /SHA1 for sqlite3\.c: (\w+)/,
    },
  },
  {
    name: 'octave-doc',
    isTuned: true,
    folder: 'doc/octave/octave.html',
    files: /^(?!XREF)/,
    fields: {
      title: /<h\d class="(?:sub)*section">[\dA-Z.]+ (.*?)<\/h\d>/,
      previous: /Previous: <a[^>]*>(.*?)<\/a>/,
      parent: /Up: <a[^>]*>(.*?)<\/a>/,
    },
  },
  {
    name: 'erlang-doc',
    isTuned: true,
    folder: 'doc/erlang-doc/lib',
    fields: {
      module: /<div class="REFBODY module-body">(.*?)<\/div>/,
      summary: /<div class="REFBODY module-summary-body">(.*?)<\/div>/,
      version: /class="section-version">Version (.*?)</,
    },
  },
  {
    name: 'libglib2.0-doc',
    isTuned: true,
    folder: 'gtk-doc/html',
    fields: {
      title: /<span class="refentrytitle">(.*?)<\/span>/,
      purpose: /class="refnamediv">.*?<p>.*? — (.*?)<\/p>/,
      header: /<h2>Includes<\/h2> <pre class="synopsis">#include &lt;(.*?)&gt;/,
    },
  },
  {
    name: 'python-django-doc',
    folder: 'doc/python-django-doc/html/releases',
    fields: {
      version: /<h1>Django (\S+) release notes/,
      date: /<\/h1> <p><em>([A-Z]\w+ \d+, \d{4})<\/em>/,
      previous: /Previous topic<\/h4> <p class="topless">(.*?)<\/p>/,
    },
  },
  {
    name: 'qtbase5-doc-html',
    folder: 'qt5/doc',
    fields: {
      name: /<h1 class="title">([^<]*) Class<\/h1>/,
      header: /Header:<\/td><td[^>]*> <span class="preprocessor">#include &lt;(.*?)&gt;/,
      since: /Since:<\/td><td[^>]*>(.*?)<\/td>/,
      inherits: /Inherits:<\/td><td[^>]*>(.*?)<\/td>/,
    },
  },
  {
    name: 'cppreference-doc-en-html',
    folder: 'cppreference/doc/html/en/cpp',
    fields: {
      name: /<h1 id="firstHeading"[^>]*>(.*?)<\/h1>/,
      header: /<tr class="t-dsc-header"> <td> <div>Defined in header <code>(.*?)<\/code>/,
      returns: /id="Return_value">Return value<\/span><\/h3> <p>(.{1,600}?)<\/p>/,
    },
  },
  {
    name: 'libeigen3-doc',
    folder: 'doc/libeigen3-dev/html',
    files: /^(class|struct)(?!.*-members)/,
    fields: {
      name: /<div class="title">([^<]*) (?:Class|Struct)(?: Template)? Reference/,
      file: /was generated from the following files?:<ul> <li>(.*?)<\/li>/,
    },
  },
  {
    name: 'python-scipy-doc',
    folder: 'doc/python-scipy-doc/html/reference/generated',
    fields: {
      name: /<h1>(.*?)<a class="headerlink"/,
      summary: /<\/dt> <dd><p>(.*?)<\/p>/,
      next: /prev-next-subtitle">next<\/p> <p class="prev-next-title">(.*?)<\/p>/,
    },
  },
  {
    name: 'postfix-doc',
    folder: 'doc/postfix/html',
    files: /\.\d\.html$/,
    fields: {
      command: /<title> Postfix manual - (\S+)\(\d\)/,
      purpose: /<b>NAME<\/b> \S+ - (.*?) <b>[A-Z]/,
    },
  },
];
