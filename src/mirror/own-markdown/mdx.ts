import { mapProse } from '../../content/index.js';
import { closesFence, fenceOpenedBy } from '../../core/index.js';
import { calloutMark, inlineMarkFor, isCallout, linesFor } from './components.js';
import { readTag, type Tag } from './jsx.js';

const STATEMENT =
  /^(?:import\s+(?:.*\bfrom\s+)?['"][^'"]+['"];?\s*$|import\s+(?:\w+,\s*)?\{[\w\s,]*$|export\s+(?:const|let|var)\s+[\w{[].*=|export\s+(?:default\s+|async\s+)*function\b|export\s+default\s+\S+\s*$|export\s+\{)/;
const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|[^<>"'{}])*?`;
const INLINE_TAG = new RegExp(String.raw`<\/?([A-Z][a-z][\w.]*)(?=[\s/>])${ATTRIBUTES}(\/?)>`, 'g');
/** The `:::tip` of Docusaurus, VitePress and Starlight, and the `!!! tip` and `=== "Tab"` of MkDocs. */
const COLONS = /^\s*:{3,} ?(?:(note|tip|info|warning|caution|danger|important|details)\b ?\[?(.*?)\]?)?$/;
const BANGS = /^\s*(?:(?:!!!|\?\?\?\+?) (\w+)[\w ]*|=== )(?:"(.*)")?$/;
const FENCE_LOOKS = / (?:icon="[^"]*"|theme=\{.*\})/g;
/** A tag is looked for in so many lines. Few are long, and few may fail to end. */
const SHORT_TAG_LINES = 30;
const LONG_TAG_LINES = [300, 10_000];
const MAX_ENDLESS_TAGS = 20;
const MAX_STATEMENT_LINES = 1000;
const MAX_LINE = 5000;
const MAX_DEPTH = 16;
/** The names under which those two kinds of admonition are open. */
const [FENCED, INDENTED] = [':::', '!!!'];

/** A component that is open. Its content is indented for the author's sake, which Markdown would read as code. */
interface Component {
  name: string;
  /** What goes before each line of its content, in place of that indent. */
  prefix: string;
  indent?: number;
  /** For one that has no closing mark: the indent at which it ends. */
  endsAt?: number;
}

/** The index of the line after an import or export, which runs until its brackets close, if they do. */
function statementEnd(lines: string[], at: number, most: number): number | undefined {
  let depth = 0;
  for (let index = at; index < Math.min(lines.length, at + most); index++) {
    const line = lines[index] ?? '';
    depth += (line.match(/[{([]/g)?.length ?? 0) - (line.match(/[})\]]/g)?.length ?? 0);
    if (depth <= 0 && !/(=>?|,)\s*$/.test(line)) return index + 1;
  }
  return undefined;
}

class MdxReader {
  readonly output: string[] = [];
  readonly #open: Component[] = [];
  #fence?: string;
  /** The lines up to here were searched in vain for the end of a statement, and are not searched again. */
  #searchedTo = 0;
  #endlessTags = 0;

  /** `components` are the names that are closed somewhere. Others, such as `<String>`, are text. */
  constructor(private readonly components: Set<string>) {}

  /** Reads from one line on, and returns the index of the next to read. */
  read(lines: string[], at: number): number {
    const line = lines[at] ?? '';
    const indent = line.search(/\S/);
    while (!this.#fence && indent >= 0 && indent <= (this.#open.at(-1)?.endsAt ?? -1)) this.#close(INDENTED);
    const fence = fenceOpenedBy(line);
    if (this.#fence) {
      if (closesFence(line, this.#fence)) this.#fence = undefined;
      return this.#text(lines, at, true);
    }
    if (fence) {
      this.#fence = fence;
      if (line.length <= MAX_LINE) lines[at] = line.replace(FENCE_LOOKS, '');
      return this.#text(lines, at, true);
    }
    const isIndentedCode = indent >= 4 && this.#open.length === 0 && this.components.size === 0;
    if (line.length > MAX_LINE || isIndentedCode) return this.#text(lines, at, false);
    if (this.#open.length === 0 && STATEMENT.test(line) && !this.output.at(-1)?.trim())
      return this.#skipStatement(lines, at);
    if (this.#open.length >= MAX_DEPTH) return this.#text(lines, at, false);
    return this.#readAdmonition(line, indent) ? at + 1 : (this.#readTag(lines, at) ?? this.#text(lines, at, false));
  }

  #readAdmonition(line: string, indent: number): boolean {
    const [colons, bangs] = [COLONS.exec(line.trimEnd()), BANGS.exec(line.trimEnd())];
    const [, kind, title] = colons ?? bangs ?? [];
    if (kind || title) {
      const caption = kind ? calloutMark(kind, title) : `**${title}**`;
      this.#begin(indent, { name: colons ? FENCED : INDENTED, endsAt: colons ? undefined : indent }, [caption], !!kind);
    } else if (colons && this.#open.at(-1)?.name === FENCED) this.#close(FENCED);
    else return false;
    return true;
  }

  #findTag(lines: string[], at: number): [Tag, text: string] | undefined {
    const mayBeLong = this.#endlessTags < MAX_ENDLESS_TAGS;
    for (const length of [1, SHORT_TAG_LINES, ...(mayBeLong ? LONG_TAG_LINES : [])]) {
      const text = lines.slice(at, at + length).join('\n');
      const tag = readTag(mayBeLong ? text : text.slice(0, MAX_LINE));
      if (tag) return [tag, text];
    }
    this.#endlessTags++;
    return undefined;
  }

  #readTag(lines: string[], at: number): number | undefined {
    const line = lines[at] ?? '';
    const [tag, text = ''] = (/^\s*<\/?(?:[A-Z][a-z]|div\b)/.test(line) && this.#findTag(lines, at)) || [];
    if (!tag || !(tag.isEmpty || this.components.has(tag.name))) return undefined;
    if (!tag.isClosing) this.#begin(line.search(/\S/), { name: tag.name }, linesFor(tag), isCallout(tag));
    if (tag.isClosing || tag.isEmpty) this.#close(tag.name);
    const spanned = text.slice(0, tag.length).split('\n');
    const last = at + spanned.length - 1;
    const rest = (lines[last] ?? '').slice(spanned.at(-1)?.length).trim();
    lines[last] = rest;
    return rest ? last : last + 1;
  }

  #skipStatement(lines: string[], at: number): number {
    const isNew = at >= this.#searchedTo;
    const end = statementEnd(lines, at, isNew ? MAX_STATEMENT_LINES : SHORT_TAG_LINES);
    if (isNew && end === undefined) this.#searchedTo = at + MAX_STATEMENT_LINES;
    return end ?? at + 1;
  }

  #text(lines: string[], at: number, isCode: boolean): number {
    const line = lines[at] ?? '';
    const component = this.#open.at(-1);
    const closer = component && !isCode && line.trim() ? `</${component.name}>` : undefined;
    const endsHere = closer !== undefined && line.trimEnd().endsWith(closer);
    const text = endsHere ? line.trimEnd().slice(0, -closer.length) : line;
    const indent = text.search(/\S/);
    if (component && indent >= 0) component.indent ??= indent;
    this.#write(component ? text.slice(Math.min(Math.max(indent, 0), component.indent ?? 0)) : text);
    if (endsHere && component) this.#close(component.name);
    return at + 1;
  }

  #begin(indent: number, component: Omit<Component, 'prefix'>, caption: string[], isQuoted: boolean): void {
    const outer = this.#open.at(-1);
    if (outer) outer.indent ??= indent;
    // Only at the top does an indent mean something: that the component is in a list item.
    const prefix = (outer?.prefix ?? ' '.repeat(indent)) + (isQuoted ? '> ' : '');
    this.#separate();
    this.#open.push({ ...component, prefix });
    for (const line of caption) this.#write(line);
    if (!isQuoted) this.#separate();
  }

  #close(name: string): void {
    const index = this.#open.findLastIndex((component) => component.name === name);
    if (index < 0) return;
    while (/^[\s>]*$/.test(this.output.at(-1) ?? 'start')) this.output.pop();
    this.#open.length = index;
    this.#separate();
  }

  #separate(): void {
    if (/[^\s>]/.test(this.output.at(-1) ?? '')) this.#write('');
  }

  #write(text: string): void {
    const prefix = this.#open.at(-1)?.prefix ?? '';
    this.output.push(text ? prefix + text : prefix.trimEnd());
  }
}

/** Takes imports, exports and components out of MDX, and keeps their content. Plain Markdown comes back as it was. */
export function mdxToMarkdown(source: string): string {
  const components = new Set(Array.from(source.matchAll(/<\/([A-Z][a-z][\w.]*)>/g), ([, name = '']) => name));
  // In MDX a styled div is a wrapper like any other, and holds Markdown.
  if (/<div (?:className=|style=\{)/.test(source)) components.add('div');
  const reader = new MdxReader(components);
  const lines = source.split('\n');
  for (let at = 0; at < lines.length; ) at = reader.read(lines, at);
  const withoutTags = (line: string): string =>
    line.length > MAX_LINE
      ? line
      : line.replace(INLINE_TAG, (tag, name, isEmpty) =>
          isEmpty || components.has(name) ? inlineMarkFor(name, !!isEmpty) : tag,
        );
  return mapProse(reader.output.join('\n'), (prose) =>
    prose.replace(/\{\/\*[\s\S]{0,5000}?\*\/\}/g, '').replace(/^.*<\/?[A-Z].*/gm, withoutTags),
  );
}
