import {
  childElements,
  createElement,
  type ElementNode,
  find,
  findAll,
  hasClass,
  textContent,
} from '../../dom/index.js';
import { findNear, hasText } from './search.js';

// A formula that was saved only as its drawing. The drawing's structure is read back into MathML.

const row = (parts: ElementNode[]): ElementNode => createElement('mrow', {}, parts);
const sign = (text: string): ElementNode => createElement('mo', {}, [text.replaceAll('\u200b', '')]);
const withClass = (name: string) => (element: ElementNode) => hasClass(element, name);

/** The layers of one of KaTeX's stacks that show something, from the bottom up. */
function layersOf(element: ElementNode): ElementNode[] {
  const stack = findNear(element, withClass('vlist'), 4);
  return stack ? childElements(stack).filter((layer) => /[^\s\u200b]/.test(textContent(layer))) : [];
}

function katexRow(parent: ElementNode): ElementNode {
  const parts: ElementNode[] = [];
  for (const child of parent.children) {
    if (child.kind !== 'element') parts.push(sign(child.text));
    else if (hasClass(child, 'msupsub')) {
      const scripts = layersOf(child).map(katexRow);
      // A stack that reaches below the line has a second row.
      const isLow = findNear(child, withClass('vlist-t2'), 1) !== undefined;
      const name = scripts.length > 1 ? 'msubsup' : isLow ? 'msub' : 'msup';
      parts.push(createElement(name, {}, [parts.pop() ?? row([]), ...scripts]));
    } else if (hasText(child)) parts.push(fromKatex(child));
  }
  return row(parts);
}

function fromKatex(element: ElementNode): ElementNode {
  const has = (name: string): boolean => hasClass(element, name);
  const layers = (): ElementNode[] => layersOf(element).map(katexRow);
  if (has('mfrac'))
    return createElement(
      'mfrac',
      { linethickness: find(element, withClass('frac-line')) ? undefined : '0' },
      layers().reverse(),
    );
  if (has('sqrt')) {
    const [index, body] = childElements(element);
    if (index && body && hasClass(index, 'root'))
      return createElement('mroot', {}, [
        row(layersOf(createElement('span', {}, [body])).map(katexRow)),
        katexRow(index),
      ]);
    return createElement('msqrt', {}, layers());
  }
  if (has('overline') || has('underline'))
    return createElement('menclose', { notation: has('overline') ? 'top' : 'bottom' }, layers());
  if (has('accent')) return createElement('mover', {}, layers());
  if (has('op-limits')) {
    const [low = row([]), main = row([]), high] = layers();
    return high ? createElement('munderover', {}, [main, low, high]) : createElement('munder', {}, [main, low]);
  }
  if (has('mtable')) {
    const columns = childElements(element).filter(hasText).map(layersOf);
    const cellsAt = (y: number): ElementNode[] => columns.map((column) => (column[y] ? katexRow(column[y]) : row([])));
    return createElement(
      'mtable',
      {},
      (columns[0] ?? []).map((_, y) => createElement('mtr', {}, cellsAt(y))),
    );
  }
  return has('text') ? createElement('mtext', {}, [textContent(element)]) : katexRow(element);
}

/** MathJax names each part after its MathML element, and each character by its code point. */
function fromMathJax(element: ElementNode): ElementNode[] {
  const name = element.attributes['data-mml-node'] ?? /^mjx-(m(?!ath$)[a-z]+)$/.exec(element.name)?.[1];
  if (name && /^(?:mi|mo|mn|mtext)$/.test(name)) {
    const points = findAll(element, () => true).flatMap(
      ({ attributes }) => attributes['data-c'] ?? /\bmjx-c([\dA-F]{2,5})\b/.exec(attributes.class ?? '')?.[1] ?? [],
    );
    const codes = points.map((point) => Number.parseInt(point, 16)).filter((code) => code <= 0x10ffff);
    const text = codes.map((code) => String.fromCodePoint(code)).join('') || textContent(element);
    return [createElement(name, {}, [text.replace(/[\u{1d400}-\u{1d7ff}ℎ]/gu, (letter) => letter.normalize('NFKC'))])];
  }
  const parts = childElements(element).flatMap(fromMathJax);
  if (!name) return /^mjx-texatom$/.test(element.name) ? [row(parts)] : parts;
  const isRadical = (part: ElementNode): boolean => textContent(part) === '√';
  const isSvg = element.name === 'g';
  if (name === 'msqrt')
    return [
      createElement(
        name,
        {},
        parts.filter((part) => !isRadical(part)),
      ),
    ];
  // The parts are drawn in another order than MathML has them.
  const [first, second, third] = parts.filter((part) => name !== 'mroot' || !isRadical(part));
  const order =
    name === 'msubsup'
      ? [first, third, second]
      : name === 'munderover' && !isSvg
        ? [second, third, first]
        : (name === 'mover' || name === 'mroot') && !isSvg
          ? [second, first]
          : name === 'mroot'
            ? [first, second]
            : parts;
  return [
    createElement(
      name,
      {},
      order.filter((part) => part !== undefined),
    ),
  ];
}

/** The MathML of a formula that KaTeX or MathJax has drawn, for a page that kept neither that nor the TeX. */
export function drawnMathml(wrapper: ElementNode): ElementNode | undefined {
  if (wrapper.name === 'mjx-container')
    return row(childElements(wrapper).flatMap((child) => fromMathJax(child.content ?? child)));
  const drawing = /(?:^|\s)katex/.test(wrapper.attributes.class ?? '') && findNear(wrapper, withClass('katex-html'), 2);
  return drawing ? katexRow(drawing) : undefined;
}
