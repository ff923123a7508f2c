import { isJsonObject, type Json, squash } from '../../core/index.js';
import { escapeLinkText, escapeUrl, fencedCode } from '../../markdown/index.js';
import type { Tag } from './jsx.js';

type Props = Tag['props'];

const CALLOUTS = /^(Note|Tip|Info|Warning|Caution|Danger|Important|Check|Callout|Aside|Admonition|Alert)$/;
const TITLES = ['title', 'label', 'header', 'summary', 'caption', 'name', 'path', 'query', 'body', 'value'];
const LOOKS = /^(?:style|sx|class(?:Name)?|icon|logo|color|image|key|id)$/;
const SAID = new Set([...TITLES, 'href', 'to', 'type', 'default', 'description', 'required', 'isOptional']);

export const isCallout = ({ name, isEmpty }: Tag): boolean => !isEmpty && CALLOUTS.test(name);

function textIn(props: Props, ...names: string[]): string | undefined {
  const text = names.map((name) => props.get(name)).find((value) => typeof value === 'string' && value.trim());
  return text === undefined ? undefined : squash(String(text));
}

/** A prop is text, in which `<script>` opens nothing. */
const asProse = (text: string): string => text.replace(/`[^`]*`|</g, (found) => (found === '<' ? '\\<' : found));

export const calloutMark = (kind: string, title = ''): string =>
  `[!${kind.toLowerCase().replace(/callout|aside|admonition|alert|details/, 'note')}] ${asProse(title)}`.trim();

/** The title of a tab, step, card or field, with what its props say of it. */
function describe(props: Props): string {
  const [title, href] = [textIn(props, ...TITLES), textIn(props, 'href', 'to')];
  const label = href ? `[${escapeLinkText(title ?? href)}](${escapeUrl(href)})` : title && asProse(title);
  const facts = [
    textIn(props, 'type'),
    props.get('required') === true && 'required',
    props.get('isOptional') === true && 'optional',
    textIn(props, 'default')?.replace(/^/, 'default: '),
  ].filter(Boolean);
  const said = [facts.length > 0 && `(${facts.join(', ')})`, textIn(props, 'description')].filter(Boolean).join(' ');
  return [title ? `**${label}**` : label, asProse(said)].filter(Boolean).join(' ');
}

const listsIn = (props: Props, indent: string): string[] =>
  [...props].flatMap(([name, value]) => (typeof value === 'object' && !LOOKS.test(name) ? listOf(value, indent) : []));

/** The rows of a table of properties, or the cards of a grid, as a nested list. */
function listOf(data: Json, indent: string): string[] {
  if (Array.isArray(data))
    return data.flatMap((item) =>
      Array.isArray(item) && item.every((cell) => typeof cell !== 'object')
        ? `${indent}- ${asProse(squash(item.join(' | ')))}`
        : listOf(item, indent),
    );
  if (!isJsonObject(data)) return [`${indent}- ${asProse(squash(String(data)))}`];
  const entries = Object.entries(data) as [string, Json][];
  if (entries.every(([, value]) => isJsonObject(value)))
    return entries.flatMap(([name, value]) => listOf({ name, ...(value as object) }, indent));
  const props = new Map(entries);
  const others = entries.flatMap(([name, value]) =>
    typeof value === 'object' || SAID.has(name) || LOOKS.test(name) ? [] : asProse(squash(`${name}: ${value}`)),
  );
  const line = [describe(props), others.join('; ')].filter(Boolean).join(' ');
  return line ? [`${indent}- ${line}`, ...listsIn(props, `${indent}  `)] : listsIn(props, indent);
}

/** The lines of Markdown that stand for an opening tag. An empty one may hold all its content in its props. */
export function linesFor(tag: Tag): string[] {
  const { name, props, isEmpty } = tag;
  if (name === 'div') return [];
  const [title, src] = [textIn(props, ...TITLES), textIn(props, 'src')];
  if (isCallout(tag)) return [calloutMark(textIn(props, 'type')?.match(/\w+/)?.[0] ?? name, title)];
  if (src) {
    const text = escapeLinkText(textIn(props, 'alt') ?? title ?? name);
    return [`${/^Im(g|age)/.test(name) ? '!' : ''}[${text}](${escapeUrl(src)})`];
  }
  const caption = title || textIn(props, 'href', 'to', 'description') ? [describe(props)] : [];
  if (!isEmpty) return caption;
  const text = props.get('code') ?? props.get('command') ?? props.get('text');
  if (typeof text !== 'string' || !text.trim()) return [...caption, ...listsIn(props, '')];
  const isCode = !props.has('text') || /Snippet|Code|Command|Terminal/.test(name);
  const content = isCode ? fencedCode(text.trim(), textIn(props, 'language', 'lang') ?? '') : asProse(text);
  return [...caption, ...content.split('\n')];
}

/** What a tag within a line leaves. In a table, an icon is all that a cell says. */
export const inlineMarkFor = (name: string, isEmpty: boolean): string =>
  !isEmpty ? '' : /^Check(?:mark|Icon)?$/.test(name) ? '✓' : /^(?:Cross|Xmark)(?:Icon)?$/.test(name) ? '✗' : '';
