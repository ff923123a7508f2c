import { fencedCode } from '../../markdown/index.js';
import { lacksFile, languageOfFile } from './includes.js';
import { writeAutodoc } from './objects.js';
import type { SphinxPage } from './sphinx.js';

/** The snippets of MkDocs, its include plug-ins, mdBook's includes and VitePress's. */
const INCLUDE =
  /^([ \t]*)(?:-+8<-+ +["']([^"'\n]+)["']|\{(?:!>?|\*) ?(\S+?)(?: [^\n]*?)? ?[!*]\}|\{\{ ?#(?:rustdoc_)?include +(\S+?) ?\}\}|<<< +(\S+?)(?:[{ ].*)?)[ \t]*$/;
const FENCE = /^\s*(`{3,}|~{3,})/;
const AUTODOC = /^::: +([a-z_]\w*(?:\.\w+)+) *$/i;

/** The lines that `file:3:9` or `file:name` chooses. */
function partOf(text: string, [from, to]: string[]): string {
  const lines = text.trimEnd().split(/\r?\n/);
  if (from === undefined || /^\d*$/.test(from))
    return lines.slice(Number(from || 1) - 1, Number(to || Infinity)).join('\n');
  const marks = lines.flatMap((line, at) =>
    /8<|ANCHOR|region/.test(line) && line.split(/[\s:[\]]+/).includes(from) ? at : [],
  );
  return (marks.length > 1 ? lines.slice((marks[0] ?? 0) + 1, marks[1]) : lines).join('\n');
}

/** Fills in what a site's build would: included files, and the docstrings that mkdocstrings shows. */
export function fillMarkdown(text: string, page: SphinxPage): string {
  const lines = text.split('\n');
  const filled: string[] = [];
  let fence: string | undefined;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? '';
    const mark = FENCE.exec(line)?.[1];
    if (mark) fence = !fence ? mark : line.trim() === mark && mark.startsWith(fence) ? undefined : fence;
    const [, indent = '', ...paths] = (line.length < 500 && INCLUDE.exec(line)) || [];
    const [path, ...part] = paths.find(Boolean)?.split(/[:#]/) ?? [];
    const name = fence ? undefined : AUTODOC.exec(line)?.[1];
    if (!fence) page.level = /^#{1,6}(?= )/.exec(line)?.[0].length ?? page.level;
    if (name) {
      const settings: string[] = [];
      while (/^ +\S/.test(lines[at + 1] ?? '')) settings.push(lines[++at] ?? '');
      const members = /members:(.*(?:\n *- .*)*)/.exec(settings.join('\n'))?.[1]?.replace(/\btrue\b/i, '') ?? '';
      const options = new Map([['members', members]]);
      filled.push(
        writeAutodoc({ name: 'autodoc', argument: name, options, body: [], syntax: page.syntaxes.myst }, page),
      );
    } else if (path) {
      const file = page.surroundings?.include(path);
      const content = file && partOf(file.text, part);
      const lacking = (): string => {
        const note = lacksFile(path, page);
        return fence ? line.trim() : note;
      };
      const write = (): string =>
        fence
          ? (content ?? '')
          : /\.md$/.test(path)
            ? fillMarkdown(content ?? '', page)
            : fencedCode(content ?? '', languageOfFile(path));
      filled.push(
        (content === undefined ? lacking() : page.nested(write, lacking, content.length + 1000)).replace(
          /^(?=.)/gm,
          indent,
        ),
      );
    } else filled.push(line);
  }
  return filled.join('\n');
}
