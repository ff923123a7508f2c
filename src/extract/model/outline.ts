import { escapeHtml, squash } from '../../core/index.js';
import { type DomNode, type ElementNode, nameSet, VOID_TAGS } from '../../dom/index.js';
import { signatureOf } from '../records/groups.js';

const LEFT_OUT = nameSet('script style svg template noscript link iframe');
const KEPT_ATTRIBUTE = /^(id|class|href|src|alt|title|rel|name|content|property|datetime|itemprop|role|data-[\w-]+)$/;
const MAX_ALIKE = 3;
const MAX_TEXT = 80;
const MAX_LENGTH = 60_000;
/** Markup takes more tokens than prose. */
const CHARACTERS_PER_TOKEN = 3;

const brief = (text: string): string => escapeHtml(squash(text).slice(0, MAX_TEXT));

function outline(node: DomNode, leftOut: ReadonlySet<string>): string {
  if (node.kind !== 'element') return node.kind === 'text' ? brief(node.text) : '';
  if (leftOut.has(node.name)) return '';
  const counts = new Map<string, number>();
  const isShown = (child: DomNode): boolean => {
    const signature =
      child.kind === 'element' && (child.attributes.class || /^(li|tr|option|article)$/.test(child.name))
        ? signatureOf(child)
        : undefined;
    if (signature) counts.set(signature, (counts.get(signature) ?? 0) + 1);
    return !signature || node.name === 'tr' || (counts.get(signature) ?? 0) <= MAX_ALIKE;
  };
  const shown = node.children.filter(isShown);
  const more = node.children.length - shown.length;
  const inner = shown.map((child) => outline(child, leftOut)).join('') + (more > 0 ? `<!-- ${more} more -->` : '');
  if (!node.parent) return inner;
  const attributes = Object.entries(node.attributes).flatMap(([name, value = '']) =>
    KEPT_ATTRIBUTE.test(name) ? ` ${name}="${name === 'class' ? escapeHtml(value) : brief(value)}"` : [],
  );
  return `<${node.name}${attributes.join('')}>${VOID_TAGS.has(node.name) ? '' : `${inner}</${node.name}>`}`;
}

/** A page's markup with long lists and texts cut short: enough to write selectors from. */
export function outlineOf(tree: ElementNode, maxTokens = Infinity): string {
  const most = Math.min(MAX_LENGTH, maxTokens * CHARACTERS_PER_TOKEN);
  const whole = outline(tree, LEFT_OUT);
  return whole.length <= most
    ? whole
    : outline(tree, new Set([...LEFT_OUT, 'head', 'nav', 'footer', 'aside', 'select'])).slice(0, most);
}
