import { type ElementNode, find, findAll, findOutermost, named, removeAll } from '../dom/index.js';

const FURNITURE_ROLE = /^(navigation|banner|contentinfo|complementary|search|dialog|alertdialog)$/;
const FURNITURE_NAME =
  /(?:^|[\s_-])(?:nav|navbar|navheader|navfooter|menu|sidebar|sphinxsidebar|footer|masthead|breadcrumbs?|cookies?|consent)(?:[\s_-]|$)/i;
const MOST_LINKED = 0.8;

interface Size {
  text: number;
  linked: number;
}

function measure(element: ElementNode, sizes: Map<ElementNode, Size>): Size {
  const size = { text: 0, linked: 0 };
  for (const child of element.children) {
    const part = child.kind === 'element' ? measure(child, sizes) : { text: child.text.trim().length, linked: 0 };
    size.text += part.text;
    size.linked += element.attributes.href ? part.text : part.linked;
  }
  sizes.set(element, size);
  return size;
}

/** Picks the main content of a clean tree from its landmarks and link density, and prunes the rest. */
export function mainContent(root: ElementNode): ElementNode {
  const sizes = new Map<ElementNode, Size>();
  measure(root, sizes);
  const prose = (element: ElementNode): number => (sizes.get(element)?.text ?? 0) - (sizes.get(element)?.linked ?? 0);
  const mains = findAll(root, ({ name, attributes }) => name === 'main' || attributes.role === 'main');
  const articles = findOutermost(root, ({ name }) => name === 'article');
  const [main = root] =
    mains.length > 0
      ? mains.sort((a, b) => prose(b) - prose(a))
      : articles.filter((one) => prose(one) > prose(root) / 2);

  function isFurniture(element: ElementNode): boolean {
    const { name, attributes } = element;
    if (name === 'div' && /cookie|consent/i.test(`${attributes.class} ${attributes.id}`) && !find(element, named('h1')))
      return true;
    if (prose(element) > prose(main) * 0.7) return false;
    if (name === 'nav' || FURNITURE_ROLE.test(attributes.role ?? '')) return true;
    if (main !== root) return false;
    if (
      /^(aside|footer|header)$/.test(name) ||
      (name === 'div' && FURNITURE_NAME.test(`${attributes.class} ${attributes.id}`))
    )
      return true;
    const { text = 0, linked = 0 } = sizes.get(element) ?? {};
    return (
      /^(div|td)$/.test(name) &&
      !/^sect/.test(attributes.class ?? '') &&
      linked > text * MOST_LINKED &&
      element.parent !== null &&
      prose(element.parent) > prose(root) * 0.9
    );
  }
  removeAll(findOutermost(main, isFurniture));
  return main;
}
