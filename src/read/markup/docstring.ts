import { mapProse } from '../../content/index.js';
import { fencedCode } from '../../markdown/index.js';
import type { SphinxPage } from './sphinx.js';
import { dedent } from './write.js';

const SECTION =
  /^(Args|Arguments|(?:Keyword|Other) \w+|Parameters|Attributes|Raises|Returns?|Yields?|Examples?|Notes?|Warnings?):\n((?:\n*[ \t]+.*)+)/gm;
const IS_MARKDOWN = /^\s*```|\]\((?:http|\.|#)|\]\[\w|^!!! /m;
const IS_RST = /::$|^\s*\.\. \w|:\w+:`|^:param /m;

/** Makes lists and paragraphs of the indented sections of Google's style. */
function withPlainSections(doc: string, isMarkdown: boolean): string {
  const tick = isMarkdown ? '`' : '``';
  return doc.replace(SECTION, (_all, title: string, lines: string) => {
    const body = dedent(lines.split('\n')).join('\n');
    const listed = body.replace(
      /^(\*{0,2}[\w.]+)( ?\(.*?\))?:/gm,
      (_entry, name, type = '') => `- ${tick}${name}${tick}${type}:`,
    );
    return `**${title}**\n\n${/^(?:Ex|Note|Warn|Ret|Yield)/.test(title) ? body : listed.replace(/^ +/gm, '  ')}`;
  });
}

/** A docstring as Markdown, whether it is written in reStructuredText or in Markdown. */
export function readDocstring(doc: string, page: SphinxPage): string {
  const isMarkdown = IS_MARKDOWN.test(doc) && !IS_RST.test(doc);
  const text = withPlainSections(doc, isMarkdown);
  if (isMarkdown)
    return mapProse(text, (prose) =>
      prose
        .replace(/^>>> .*(?:\n.+)*/gm, (session) => fencedCode(session, 'pycon'))
        .replace(/\[([^[\]\n]+)\]\[[\w.]*\]/g, '$1'),
    );
  const outer = { level: page.level, styles: page.styles, language: page.language };
  Object.assign(page, { styles: [], language: 'python' });
  const markdown = page.syntaxes.rst.blocks(text.split('\n'), page);
  Object.assign(page, outer);
  return markdown;
}
