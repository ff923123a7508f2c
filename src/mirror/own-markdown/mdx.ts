import { mapProse } from '../../content/index.js';
import { escapeLinkText, escapeUrl } from '../../markdown/index.js';

const STATEMENT =
  /^(?:import\s+(?:.*\bfrom\s+)?['"][^'"]+['"];?\s*$|import\s+(?:\w+,\s*)?\{[\w\s,]*$|export\s+(?:const|let|var)\s+[\w{[].*=|export\s+(?:default\s+|async\s+)*function\b|export\s+default\s+\S+\s*$|export\s+\{)/;
const FENCE = /^\s*(`{3,}|~{3,})(.*)/;
const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|[^<>"'{}])*?`;
const TAG = String.raw`<(\/?)([A-Z][a-z][\w.]*)(?=[\s/>])(${ATTRIBUTES})(\/?)>`;
const LEADING_TAG = new RegExp(String.raw`^\s*${TAG}`);
const ANY_TAG = new RegExp(TAG, 'g');
const MAX_TAG_LINES = 30;
const MAX_STATEMENT_LINES = 1000;
const MAX_LINE = 5000;
const MAX_DEPTH = 16;
const CALLOUTS = /^(Note|Tip|Info|Warning|Caution|Danger|Important|Check|Callout|Aside|Admonition|Alert)$/;

/** A component that is open. Its content is indented for the author's sake, which Markdown would read as code. */
interface Component {
  name: string;
  /** What goes before each line of its content, in place of that indent. */
  prefix: string;
  indent?: number;
}

const attribute = (attributes: string, names: string): string | undefined =>
  new RegExp(String.raw`(?:^|\s)(?:${names})=\{?(["'])(.*?)\1`).exec(attributes)?.[2];

/** The line that stands for an opening tag: a callout's mark, or the title of a tab, step, card or field. */
function captionOf(name: string, attributes: string): string {
  const title =
    attribute(attributes, 'title|label|header|summary|caption|name|path|query|body') ?? attribute(attributes, 'value');
  const type = attribute(attributes, 'type');
  if (CALLOUTS.test(name))
    return `[!${(type?.match(/\w+/)?.[0] ?? name).toLowerCase().replace(/callout|aside|admonition|alert/, 'note')}] ${title ?? ''}`.trim();
  const [href, src] = [attribute(attributes, 'href|to'), attribute(attributes, 'src')];
  if (src)
    return `${/^Im(g|age)/.test(name) ? '!' : ''}[${escapeLinkText(attribute(attributes, 'alt') ?? title ?? name)}](${escapeUrl(src)})`;
  if (!title) return href ? `[${escapeLinkText(href)}](${escapeUrl(href)})` : '';
  const facts = [
    type,
    /\srequired(\s|=\{true|$)/.test(attributes) && 'required',
    attribute(attributes, 'default')?.replace(/^/, 'default: '),
  ].filter(Boolean);
  const label = href ? `[${escapeLinkText(title)}](${escapeUrl(href)})` : title;
  return [`**${label}**`, facts.length > 0 && `(${facts.join(', ')})`, attribute(attributes, 'description')]
    .filter(Boolean)
    .join(' ');
}

/** The index of the line after an import or export, which runs until its brackets close. */
function statementEnd(lines: string[], at: number): number {
  let depth = 0;
  for (let index = at; index < Math.min(lines.length, at + MAX_STATEMENT_LINES); index++) {
    const line = lines[index] ?? '';
    depth += (line.match(/[{([]/g)?.length ?? 0) - (line.match(/[})\]]/g)?.length ?? 0);
    if (depth <= 0 && !/(=>?|,)\s*$/.test(line)) return index + 1;
  }
  return at + 1;
}

class MdxReader {
  readonly output: string[] = [];
  readonly #open: Component[] = [];
  #fence?: string;

  /** `components` are the names that are closed somewhere. Others, such as `<String>`, are text. */
  constructor(private readonly components: Set<string>) {}

  /** Reads from one line on, and returns the index of the next to read. */
  read(lines: string[], at: number): number {
    const line = lines[at] ?? '';
    const [, fence, info = ''] = FENCE.exec(line) ?? [];
    const isCode = this.#fence !== undefined || (fence !== undefined && !info.includes('`'));
    if (isCode)
      this.#fence = this.#fence ? (fence?.startsWith(this.#fence) && !info.trim() ? undefined : this.#fence) : fence;
    if (!isCode && this.#open.length === 0 && STATEMENT.test(line.slice(0, MAX_LINE)) && !this.output.at(-1)?.trim())
      return statementEnd(lines, at);
    const mayBeTag =
      !isCode &&
      line.length <= MAX_LINE &&
      /^\s*<\/?[A-Z]/.test(line) &&
      (this.#open.length > 0 || !/^ {4}/.test(line) || this.components.size > 0);
    const tag = mayBeTag
      ? LEADING_TAG.exec(
          lines
            .slice(at, at + MAX_TAG_LINES)
            .join('\n')
            .slice(0, MAX_LINE),
        )
      : null;
    const [whole = '', closes, name = '', attributes = '', isEmpty] = tag ?? [];
    if (!tag || !(isEmpty || this.components.has(name)) || this.#open.length >= MAX_DEPTH)
      return this.#text(lines, at, isCode);

    if (closes) this.#close(name);
    else this.#begin(line, name, attributes, Boolean(isEmpty));
    const spanned = whole.split('\n');
    const last = at + spanned.length - 1;
    const rest = (lines[last] ?? '').slice(spanned.at(-1)?.length).trim();
    lines[last] = rest;
    return rest ? last : last + 1;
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

  #begin(line: string, name: string, attributes: string, isEmpty: boolean): void {
    const outer = this.#open.at(-1);
    const indent = line.search(/\S/);
    if (outer) outer.indent ??= indent;
    const isCallout = CALLOUTS.test(name);
    // Only at the top does an indent mean something: that the component is in a list item.
    const prefix = (outer?.prefix ?? ' '.repeat(indent)) + (isCallout ? '> ' : '');
    const caption = captionOf(name, attributes);
    this.#separate();
    this.#open.push({ name, prefix });
    if (caption) this.#write(caption);
    if (!isCallout) this.#separate();
    if (isEmpty) this.#close(name);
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
  const reader = new MdxReader(components);
  const lines = source.split('\n');
  for (let at = 0; at < lines.length; ) at = reader.read(lines, at);
  const withoutTags = (line: string): string =>
    line.length > MAX_LINE
      ? line
      : line.replace(ANY_TAG, (tag, _closes, name, _attributes, isEmpty) =>
          isEmpty || components.has(name) ? '' : tag,
        );
  return mapProse(reader.output.join('\n'), (prose) =>
    prose.replace(/\{\/\*[\s\S]{0,5000}?\*\/\}/g, '').replace(/^.*<\/?[A-Z].*/gm, withoutTags),
  );
}
