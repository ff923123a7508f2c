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
    folder: 'doc/sqlite3/releaselog',
    fields: {
      version: /<h2>SQLite Release (\S+) On/,
      date: /<h2>SQLite Release \S+ On ([\d-]+)/,
      hash: /SHA1 for sqlite3\.c: (\w+)/,
    },
  },
  {
    name: 'octave-doc',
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
    folder: 'doc/erlang-doc/lib',
    fields: {
      module: /<div class="REFBODY module-body">(.*?)<\/div>/,
      summary: /<div class="REFBODY module-summary-body">(.*?)<\/div>/,
      version: /class="section-version">Version (.*?)</,
    },
  },
  {
    name: 'libglib2.0-doc',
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
      previous: /Prev: <a[^>]*>(.*?)<\/a>/,
    },
  },
];
