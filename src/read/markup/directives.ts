import { convert } from '../../content/index.js';
import { fencedCode } from '../../markdown/index.js';
import { bodyOf, type Directive, titleOf, type WriteDirective } from './directive.js';
import { writeInclude } from './includes.js';
import { writeAutodoc, writeObject, writeSummary } from './objects.js';
import { writeRole } from './roles.js';
import type { SphinxPage } from './sphinx.js';
import {
  anchor,
  bold,
  callout,
  code,
  dedent,
  escapeProse,
  item,
  joinBlocks,
  link,
  list,
  quote,
  table,
} from './write.js';

const CALLOUTS: Record<string, string | undefined> = {
  hint: 'tip',
  attention: 'important',
  error: 'danger',
  seealso: 'note',
};
const CHANGES: Record<string, string | undefined> = {
  versionadded: 'Added in',
  versionchanged: 'Changed in',
  versionremoved: 'Removed in',
};

const captionOf = ({ options, syntax }: Directive, page: SphinxPage): string =>
  bold(syntax.inline(options.get('caption') ?? '', page));

const writeCode =
  (language?: string): WriteDirective =>
  (directive, page) => {
    const named = language ?? (directive.argument.split(/\s/)[0] || page.language);
    const fenced = fencedCode(
      directive.body.join('\n'),
      named.replace(/^(?:none|default)$/, '').replace(/^i?python3?$/, 'python'),
    );
    return joinBlocks([captionOf(directive, page), directive.body.length > 0 && fenced]);
  };

/** Its text may begin on the directive's own line. */
const wholeOf = ({ argument, body, syntax }: Directive, page: SphinxPage): string =>
  syntax.blocks([...argument.split('\n'), '', ...body], page);

const writeChange: WriteDirective = (directive, page) => {
  const [, version = '', argument = ''] = /^(\S*)\s*([\s\S]*)/.exec(directive.argument) ?? [];
  const text = wholeOf({ ...directive, argument }, page);
  const label = `*${CHANGES[directive.name.replace('-', '')] ?? 'Deprecated since'} version ${escapeProse(version)}${text ? ':' : '.'}*`;
  return /^[-`>#|]/.test(text) && !/^`[^`]/.test(text) ? joinBlocks([label, text]) : `${label} ${text}`.trim();
};

const writeImage: WriteDirective = (directive, page) => {
  const { argument, options } = directive;
  const image = `!${link(escapeProse(options.get('alt') ?? ''), argument.replace(/\s+/g, ''))}`;
  const target = options.get('target');
  return joinBlocks([target && /^https?:/.test(target) ? link(image, target) : image, bodyOf(directive, page)]);
};

const writeContents: WriteDirective = (directive, page) => {
  const items = directive.body.flatMap((line) => {
    const [, title, name = line.trim()] = /^\s*(.+?)\s*<(.+)>$/.exec(line) ?? [];
    if (!name || name === 'self' || name.startsWith('..')) return [];
    const places = /^https?:/.test(name) ? [{ href: name, title: undefined }] : (page.surroundings?.pages(name) ?? []);
    if (places.length === 0) return writeRole('doc', line, page);
    return places.map((place) => link(title ? escapeProse(title) : (place.title ?? escapeProse(name)), place.href));
  });
  return joinBlocks([captionOf(directive, page), list(items.map((one) => item('-', one)))]);
};

/** The items of a list whose markers stand at the start of their lines. */
const itemsOf = (lines: string[]): string[][] =>
  lines
    .join('\n')
    .split(/^[-*+](?= |$)/m)
    .slice(1)
    .map((text) => dedent(` ${text}`.split('\n')));

function writeTable(rows: string[][][], hasHeader: boolean, directive: Directive, page: SphinxPage): string {
  const cells = rows.map((row) => row.map((lines) => directive.syntax.blocks(lines, page)));
  return joinBlocks([bold(titleOf(directive, page)), table(hasHeader ? cells : [[], ...cells])]);
}

const writeCsv: WriteDirective = (directive, page) => {
  const { options, body } = directive;
  const file = options.get('file');
  const text = file ? page.surroundings?.include(file, page.file)?.text : body.join('\n');
  if (text === undefined) return writeInclude({ ...directive, argument: file ?? '' }, page);
  const separator = /^[;|]$/.exec(options.get('delim') ?? '')?.[0] ?? ',';
  const cell = new RegExp(` *(?:"((?:[^"]|"")*)" *|([^\\n${separator}]*))([${separator}\\n])`, 'g');
  const rows: string[][][] = [[]];
  for (const [, quoted, bare = '', end] of `${`${options.get('header') ?? ''}\n${text}`.trim()}\n`.matchAll(cell)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? bare).split('\n').map((line) => line.trim()));
    if (end === '\n') rows.push([]);
  }
  return writeTable(
    rows.filter((row) => row.flat().some(Boolean)),
    options.has('header') || options.has('header-rows'),
    directive,
    page,
  );
};

const writeTitled: WriteDirective = (directive, page) =>
  joinBlocks([bold(titleOf(directive, page)), bodyOf(directive, page)]);

const sets =
  (setting: 'module' | 'language'): WriteDirective =>
  (directive, page) => {
    page[setting] = directive.argument.replace(/^None$/, '');
    return bodyOf(directive, page);
  };

const DIRECTIVES: [names: RegExp, write: WriteDirective][] = [
  [/^(?:code(?:-block|-cell)?|sourcecode|prompt|code-tab)$/, writeCode()],
  [/^(?:doctest|ipython)$/, writeCode('pycon')],
  [/^(?:testcode|plot|jupyter-execute)$/, writeCode('python')],
  [/^(?:testoutput|parsed-literal|productionlist|graphviz|digraph|uml)$/, writeCode('')],
  [/^console$/, writeCode('console')],
  [/^mermaid$/, writeCode('mermaid')],
  [
    /^(?:literal)?include$/,
    (directive, page) => joinBlocks([captionOf(directive, page), writeInclude(directive, page)]),
  ],
  [
    /^(?:note|tip|hint|important|attention|warning|caution|danger|error|seealso)$/,
    (one, page) =>
      callout(CALLOUTS[one.name] ?? one.name, one.name === 'seealso' ? 'See also' : '', wholeOf(one, page)),
  ],
  [
    /^admonition$/,
    (one, page) =>
      callout(
        /warning|tip|danger|important/.exec(one.options.get('class') ?? '')?.[0] ?? 'note',
        titleOf(one, page),
        bodyOf(one, page),
      ),
  ],
  [/^(?:version-?(?:added|changed|removed|deprecated)|deprecated(?:-removed)?)$/, writeChange],
  [/^(?:image|figure)$/, writeImage],
  [/^math$/, ({ argument, body }) => `$$\n${[argument, ...body].filter(Boolean).join('\n')}\n$$`],
  [/^raw$/, ({ argument, body }) => (argument === 'html' ? convert(body.join('\n'), { full: true }).markdown : '')],
  [/^eval-rst$/, ({ body }, page) => page.syntaxes.rst.blocks(body, page)],
  [/^toctree$/, writeContents],
  [
    /^list-table$/,
    (one, page) => writeTable(itemsOf(one.body).map(itemsOf), Number(one.options.get('header-rows')) > 0, one, page),
  ],
  [/^csv-table$/, writeCsv],
  [/^(?:epigraph|pull-quote|highlights)$/, (one, page) => quote(wholeOf(one, page))],
  [/^(?:py:)?(?:current)?module$/, sets('module')],
  [/^highlight$/, sets('language')],
  [/^autosummary$/, writeSummary],
  [/^auto(?:module|class|exception|function|decorator|method|attribute|property|data)$/, writeAutodoc],
  [
    /^(?:(?:py|js|c|cpp|http|rst|std):[\w:-]+|function|class|exception|(?:class|static|abstract)?method|attribute|property|data|decorator|(?:cmd)?option|envvar|describe|object|confval)$/,
    writeObject,
  ],
  [
    /^(?:rubric|topic|sidebar|centered|table|(?:group-)?tab|tab-item|dropdown|(?:grid-item-)?card|collapse|details)$/,
    writeTitled,
  ],
  [
    /^(?:only|ifconfig|container|compound|rst-class|cssclass|hlist|glossary|tabs|tab-set|grid(?:-item)?|div|margin|toggle)$/,
    bodyOf,
  ],
  // These instruct the build, and show nothing.
  [
    /^(?:contents|index|meta|title|todo|role|default-(?:role|domain)|tabularcolumns|sectnum|program|test(?:setup|cleanup)|(?:section|module|code)author|spelling.*)$/,
    () => '',
  ],
];

export const isKnownDirective = (name: string): boolean => DIRECTIVES.some(([names]) => names.test(name));

/** An extension's directive keeps its text. One without any is there for what the build makes of it. */
const writeUnknown: WriteDirective = (directive, page) => {
  const { name, argument, body, options } = directive;
  const label = `${escapeProse(name)}${argument && `: ${code(argument)}`}`;
  if (/example|run|code|exec|session|shell/.test(name) && body.length > 0) {
    const text = body.join('\n');
    const output =
      /run|exec/.test(name) && page.lacks('The output of code that the build runs is missing', name, label);
    return joinBlocks([fencedCode(text, /^(?:def \w+\(|from \S+ import )/m.test(text) ? 'python' : ''), output]);
  }
  if (body.length > 0) return joinBlocks([argument && bold(code(argument)), bodyOf(directive, page)]);
  const isGenerated =
    [...options.keys()].some((key) => !/^no-?index/.test(key)) ||
    !argument ||
    /^auto|include|argparse|click/.test(name);
  return isGenerated ? page.lacks('Text that an extension generates is missing', name, label) : `*${label}*`;
};

/** The Markdown of one of Sphinx's directives, in either syntax. */
export function writeDirective(directive: Directive, page: SphinxPage): string {
  const write = DIRECTIVES.find(([names]) => names.test(directive.name))?.[1] ?? writeUnknown;
  const name = directive.options.get('name');
  return joinBlocks([name && anchor(name.toLowerCase()), write(directive, page)]);
}
