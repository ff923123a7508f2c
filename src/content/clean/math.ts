import {
  childElements,
  createElement,
  type DomNode,
  type ElementNode,
  hasClass,
  named,
  TextNode,
  textContent,
} from '../../dom/index.js';
import { DISPLAY_MATH, INLINE_MATH } from '../../markdown/index.js';
import { drawnMathml } from './drawn-math.js';
import { mathmlToTex } from './mathml.js';
import type { Rule, WorkingPage } from './page.js';
import { findNear } from './search.js';

// Wrappers that hold a formula several times over: as source, as MathML, and drawn.
const WRAPPER =
  /(?:^|\s)(?:katex|katex-display|mwe-math-element|math|math-inline|math-display|arithmatex|MathJax\w*|mjx-chtml|ltx_Math)(?:\s|$)/;
const DISPLAY = /display|block/i;
const DELIMITED = /^(?:\\\(([\s\S]*)\\\)|\\\[([\s\S]*)\\\]|\$\$([\s\S]*)\$\$|\$([\s\S]*)\$|(\\begin\{[\s\S]*\}))$/;
const IN_TEXT =
  /\\\(((?:(?!\\\()[\s\S]){1,2000}?)\\\)|\\\[((?:(?!\\\[)[\s\S]){1,5000}?)\\\]|\$\$([^$]{1,5000})\$\$|(\\begin\{((?:equation|align|gather|multline|eqnarray)\*?)\}(?:(?!\\begin\{\5)[\s\S]){1,5000}?\\end\{\5\})/g;
// Even where single dollars mark formulas, "$5 and $10" is taken for two prices.
const WITH_DOLLARS = new RegExp(
  `${IN_TEXT.source}|${/(?<!\\)\$([^$\s](?:[^$]{0,2000}[^$\s\\])?| [^$]{1,2000} )\$(?!\d)/.source}`,
  'g',
);
const DOLLAR_SETTING = /\[\s*(["'])\$\1\s*,\s*\1\$\1\s*\]|left["']?\s*:\s*["']\$["']/;
const MAX_SETUP_LENGTH = 5000;
/** Where editors and renderers keep the source of a formula that they have drawn. */
export const TEX_ATTRIBUTES = ['data-tex', 'data-latex', 'data-math', 'data-formula', 'data-equation', 'data-expr'];

/** What the page's scripts say about the TeX in it. */
export function readMathSetup(
  scripts: ElementNode[],
): Pick<WorkingPage, 'typesetsMath' | 'typesetsDollars' | 'hasTexScripts'> {
  const setups = scripts
    .map((script) => script.attributes.onload ?? textContent(script))
    .filter((code) => code.length < MAX_SETUP_LENGTH && /inlineMath|renderMathInElement/.test(code));
  return {
    typesetsMath:
      setups.length > 0 ||
      scripts.some(({ attributes }) => /mathjax|katex/i.test(attributes.src ?? attributes.type ?? '')),
    typesetsDollars: setups.some((code) => DOLLAR_SETTING.test(code)),
    hasTexScripts: scripts.some(({ attributes }) => attributes.type?.startsWith('math/tex')),
  };
}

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

const isDrawn = (element: ElementNode): boolean => element.name === 'mjx-container' || hasClass(element, 'katex');

/** The TeX in an attribute of a formula's wrapper. Beside a drawn formula, more names of attributes count. */
function statedSource(element: ElementNode): string | undefined {
  const { attributes } = element;
  const source = TEX_ATTRIBUTES.map((name) => attributes[name]).find(Boolean);
  if (source) return /^(?:true|false|inline|display|block)$/.test(source) ? undefined : source;
  const other = attributes['data-value'] ?? attributes['data-source'] ?? attributes['data-content'];
  return other && findNear(element, isDrawn, 3) ? other : undefined;
}

function fromWrapper(element: ElementNode): ElementNode | undefined {
  const { class: names = '', display, id } = element.attributes;
  if (findNear(element, named('script'))) return undefined;
  const math = findNear(element, named('math'));
  if (math && findNear(element, (other) => other.name === 'math' && other !== math)) return undefined;
  const isDisplay =
    DISPLAY.test(names) ||
    display === 'true' ||
    math?.attributes.display === 'block' ||
    findNear(element, (inner) => hasClass(inner, 'katex-display'), 2) !== undefined;
  const source = statedSource(element);
  if (source) return fromDelimited(source, id) ?? formula(source, isDisplay, id);
  if (math) return formula(texOf(math), isDisplay, id);
  // MathJax 4 leaves the source on the outermost part of its drawing.
  const drawing = element.name === 'mjx-container' ? childElements(element)[0] : undefined;
  const top = drawing?.content
    ? findNear(drawing.content, (part) => part.attributes['data-mml-node'] === 'math', 3)
    : drawing;
  if (top?.attributes['data-latex']) return formula(top.attributes['data-latex'], isDisplay, id);
  const drawn = drawnMathml(element);
  if (drawn) return formula(mathmlToTex(drawn), isDisplay, id);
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

function isPictureOfFormula({ attributes: { class: names = '', alt = '' } }: ElementNode): boolean {
  if (/(?:^|\s)(?:latex|mwe-math-fallback\S*)(?:\s|$)/.test(names)) return true;
  return /equation|formula|math/i.test(names) && /\\[a-z]{2}|\w\^[\w{]|_\{/.test(alt);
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
  if (name === 'img' && isPictureOfFormula(element)) return fromWrapper(element);
  if (name !== 'mjx-container' && name !== 'math-renderer' && !WRAPPER.test(attributes.class ?? '')) {
    const isFormula = /math|tex|formula|equation/i.test(attributes.class ?? '') || findNear(element, isDrawn, 3);
    return isFormula && statedSource(element) ? fromWrapper(element) : undefined;
  }
  const isDrawing = isDrawingOfScript(element) || /MathJax_\w*Display|MJXc-display/.test(attributes.class ?? '');
  return isDrawing && page.hasTexScripts ? null : fromWrapper(element);
};

/** Splits text at the formulas that MathJax or KaTeX would typeset in it, if there can be any. */
export function splitAtFormulas(text: string, { typesetsDollars }: WorkingPage): DomNode[] | undefined {
  if (!/\\[([b]|\$/.test(text)) return undefined;
  const prose = (part: string): DomNode => new TextNode(typesetsDollars ? part.replaceAll('\\$', '$') : part);
  const nodes: DomNode[] = [];
  let end = 0;
  for (const match of text.matchAll(typesetsDollars ? WITH_DOLLARS : IN_TEXT)) {
    const [whole, parentheses, brackets, dollars, environment, , dollar] = match;
    const inline = parentheses ?? dollar;
    nodes.push(
      prose(text.slice(end, match.index)),
      formula(inline ?? brackets ?? dollars ?? environment ?? '', inline === undefined),
    );
    end = match.index + whole.length;
  }
  return [...nodes, prose(text.slice(end))];
}
