import { escapeHtml, withoutControls } from '../core/index.js';
import { type DomNode, type ElementNode, nameSet, textContent, VOID_TAGS } from '../dom/index.js';
import { CALLOUT, CHECKBOX, DISPLAY_MATH, FOOTNOTE, FOOTNOTE_MARK, INLINE_MATH, isBlock } from './constructs.js';

const KEPT_TAGS = nameSet(`
  a abbr b blockquote br caption cite code dd del details dfn dl dt em figcaption figure h1 h2 h3 h4 h5 h6 hr i img ins
  kbd li mark ol p q rt ruby s samp small strong sub summary sup table tbody td tfoot th thead time tr u ul var`);
const KEPT_ATTRIBUTES = [
  'href',
  'src',
  'alt',
  'colspan',
  'rowspan',
  'start',
  'type',
  'value',
  'datetime',
  'lang',
  'dir',
];

const childrenOf = (element: ElementNode): string => element.children.map(serialise).join('');

function construct(element: ElementNode): string | undefined {
  const attribute = (name: string): string => escapeHtml(element.attributes[name] ?? '');
  switch (element.name) {
    case 'pre': {
      const language = attribute('data-language');
      return `<pre><code${language && ` class="language-${language}"`}>${escapeHtml(textContent(element))}</code></pre>\n`;
    }
    case CALLOUT: {
      const title = attribute('title') && `<p><strong>${attribute('title')}</strong></p>`;
      return `<blockquote class="callout ${attribute('type')}">${title}${childrenOf(element)}</blockquote>\n`;
    }
    case INLINE_MATH:
      return `<span class="math">\\(${childrenOf(element)}\\)</span>`;
    case DISPLAY_MATH:
      return `<span class="math display">\\[${childrenOf(element)}\\]</span>`;
    case FOOTNOTE_MARK:
      return `<sup class="footnote-ref"><a href="#fn-${attribute('label')}">${attribute('label')}</a></sup>`;
    case FOOTNOTE:
      return `<div class="footnote" id="fn-${attribute('label')}">${childrenOf(element)}</div>\n`;
    case CHECKBOX:
      return `<input type="checkbox" disabled${element.attributes.checked === undefined ? '' : ' checked'}>`;
    default:
      return undefined;
  }
}

function serialise(node: DomNode): string {
  if (node.kind !== 'element') return node.kind === 'text' ? escapeHtml(node.text.replace(/[ \t\n]+/g, ' ')) : '';
  const special = construct(node);
  if (special !== undefined) return special;
  const content = childrenOf(node);
  if (!KEPT_TAGS.has(node.name)) {
    const holdsOnlyBlocks = node.children.every((child) =>
      child.kind === 'element' ? isBlock(child) : !child.text.trim(),
    );
    return isBlock(node) && !holdsOnlyBlocks ? `<div>${content}</div>\n` : content;
  }
  const attributes = KEPT_ATTRIBUTES.filter((name) => node.attributes[name] !== undefined)
    .map((name) => ` ${name}="${escapeHtml(node.attributes[name] ?? '')}"`)
    .join('');
  if (VOID_TAGS.has(node.name)) return `<${node.name}${attributes}>`;
  return `<${node.name}${attributes}>${content}</${node.name}>${isBlock(node) ? '\n' : ''}`;
}

/** Writes a clean tree as HTML, from a fixed list of harmless tags and attributes. */
export const toHtml = (root: ElementNode): string => withoutControls(serialise(root)).trim();
