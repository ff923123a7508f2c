import { createElement, type DomNode, type ElementNode, named, TextNode, textContent } from '../../dom/index.js';
import { DISPLAY_MATH, INLINE_MATH } from '../../markdown/index.js';
import { mathmlToTex } from './mathml.js';
import type { Rule } from './page.js';
import { findNear } from './search.js';

// Wrappers that hold a formula several times over: as source, as MathML, and drawn.
const WRAPPER =
  /(?:^|\s)(?:katex|katex-display|mwe-math-element|math|math-inline|math-display|arithmatex|MathJax\w*|mjx-chtml|ltx_Math)(?:\s|$)/;
const DISPLAY = /display|block/i;
const DELIMITED = /^(?:\\\(([\s\S]*)\\\)|\\\[([\s\S]*)\\\]|\$\$([\s\S]*)\$\$|\$([\s\S]*)\$|(\\begin\{[\s\S]*\}))$/;
const IN_TEXT = /\\\(((?:(?!\\\()[\s\S]){1,2000}?)\\\)|\\\[((?:(?!\\\[)[\s\S]){1,5000}?)\\\]|\$\$([^$]{1,5000})\$\$/g;

function formula(tex: string, isDisplay: boolean, id?: string): ElementNode {
  const source = tex.trim().replace(/^\{\\(?:display|text)style\s+([\s\S]*)\}$/, '$1');
  return createElement(isDisplay ? DISPLAY_MATH : INLINE_MATH, { id }, [source]);
}

function texOf(math: ElementNode): string {
  const source = findNear(
    math,
    ({ name, attributes }) => name === 'annotation' && /tex/i.test(attributes.encoding ?? ''),
  );
  return source ? textContent(source) : (math.attributes.alttext ?? mathmlToTex(math));
}

function fromDelimited(text: string, id?: string): ElementNode | undefined {
  const [, parentheses, brackets, dollars, dollar, environment] = DELIMITED.exec(text.trim()) ?? [];
  const tex = parentheses ?? brackets ?? dollars ?? dollar ?? environment;
  return tex === undefined ? undefined : formula(tex, (parentheses ?? dollar) === undefined, id);
}

/** MathJax 2 draws a formula in the elements before the script that holds its source. */
const isDrawingOfScript = ({ attributes }: ElementNode): boolean =>
  /^MathJax-Element-\d+-Frame$/.test(attributes.id ?? '') || /(?:^|\s)MathJax_Preview/.test(attributes.class ?? '');

function fromWrapper(element: ElementNode): ElementNode | undefined {
  const { class: names = '', display, id } = element.attributes;
  if (findNear(element, named('script'))) return undefined;
  const math = findNear(element, named('math'));
  if (math && findNear(element, (other) => other.name === 'math' && other !== math)) return undefined;
  const isDisplay = DISPLAY.test(names) || display === 'true' || math?.attributes.display === 'block';
  const source = element.attributes['data-tex'] ?? element.attributes['data-latex'] ?? element.attributes['data-math'];
  if (source) return fromDelimited(source, id) ?? formula(source, isDisplay, id);
  if (math) return formula(texOf(math), isDisplay, id);
  const alt = (element.name === 'img' ? element : findNear(element, named('img')))?.attributes.alt;
  if (alt) return fromDelimited(alt, id) ?? formula(alt, isDisplay || element.name === 'div', id);
  // Sphinx puts an equation's number before its source.
  const text = element.children
    .filter((child) => child.kind === 'text')
    .map(textContent)
    .join('');
  const bare = /math-(inline|display)|math (inline|display)/.test(names) && element.children.length === 1 && text;
  return fromDelimited(text, id) ?? (bare ? formula(bare, isDisplay, id) : undefined);
}

export const recogniseMath: Rule = (element, page) => {
  const { name, attributes } = element;
  if (name === 'script') {
    const isTex = attributes.type?.startsWith('math/tex');
    return isTex
      ? formula(
          textContent(element).replace(/^\s*%\s*<!\[CDATA\[|%\s*\]\]>\s*$/g, ''),
          DISPLAY.test(attributes.type ?? ''),
        )
      : null;
  }
  if (name === 'math') return formula(texOf(element), attributes.display === 'block', attributes.id);
  if (name === 'img' && /(?:^|\s)(?:latex|mwe-math-fallback\S*)(?:\s|$)/.test(attributes.class ?? ''))
    return fromWrapper(element);
  if (name !== 'mjx-container' && name !== 'math-renderer' && !WRAPPER.test(attributes.class ?? '')) return undefined;
  const isDrawing = isDrawingOfScript(element) || /MathJax_\w*Display|MJXc-display/.test(attributes.class ?? '');
  return isDrawing && page.hasTexScripts ? null : fromWrapper(element);
};

/** Splits text at the formulas that MathJax or KaTeX would typeset in it, if there can be any. */
export function splitAtFormulas(text: string): DomNode[] | undefined {
  if (!/\\[([]|\$\$/.test(text)) return undefined;
  const nodes: DomNode[] = [];
  let end = 0;
  for (const match of text.matchAll(IN_TEXT)) {
    const [whole, inline, brackets, dollars] = match;
    nodes.push(
      new TextNode(text.slice(end, match.index)),
      formula(inline ?? brackets ?? dollars ?? '', inline === undefined),
    );
    end = match.index + whole.length;
  }
  return [...nodes, new TextNode(text.slice(end))];
}
