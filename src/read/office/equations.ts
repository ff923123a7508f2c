import { DomUtils } from 'htmlparser2';
import { createElement, type ElementNode } from '../../dom/index.js';
import type { XmlElement, XmlNode } from './archive.js';

/** MathML's name for each of Office's constructs, and the parts that it takes in order. */
const CONSTRUCTS: Record<string, [name: string, ...parts: string[]] | undefined> = {
  f: ['mfrac', 'num', 'den'],
  sSup: ['msup', 'e', 'sup'],
  sSub: ['msub', 'e', 'sub'],
  sSubSup: ['msubsup', 'e', 'sub', 'sup'],
  limLow: ['munder', 'e', 'lim'],
  limUpp: ['mover', 'e', 'lim'],
};

const childrenOf = (element: XmlElement | undefined): XmlElement[] =>
  element?.children.filter((node: XmlNode): node is XmlElement => 'attribs' in node) ?? [];
const partsOf = (element: XmlElement | undefined, name: string): XmlElement[] =>
  childrenOf(element).filter((child) => child.name === `m:${name}`);
const row = (children: ElementNode[]): ElementNode => createElement('mrow', {}, children);
const sign = (text: string): ElementNode => createElement('mo', {}, [text]);
const contentOf = (element: XmlElement | undefined): ElementNode => row(childrenOf(element).flatMap(convert));

function tokensOf(run: XmlElement): ElementNode[] {
  const text = DomUtils.textContent(partsOf(run, 't')).normalize('NFKC');
  const properties = partsOf(run, 'rPr')[0];
  if (partsOf(properties, 'nor').length > 0) return [createElement('mtext', {}, [text])];
  const isUpright = partsOf(properties, 'sty')[0]?.attribs['m:val'] === 'p';
  return (text.match(isUpright ? /\d[\d.]*|\p{L}+|\S/gu : /\d[\d.]*|\S/gu) ?? []).map((token) =>
    createElement(/\d/.test(token) ? 'mn' : /\p{L}/u.test(token) ? 'mi' : 'mo', {}, [token]),
  );
}

function convert(element: XmlElement): ElementNode[] {
  const name = element.name.replace(/^m:/, '');
  const part = (which: string): ElementNode => contentOf(partsOf(element, which)[0]);
  const setting = (which: string): string | undefined =>
    partsOf(partsOf(element, `${name}Pr`)[0], which)[0]?.attribs['m:val'];
  const has = (which: string): boolean =>
    DomUtils.textContent(partsOf(element, which)).replace(/[\s\u200b]/g, '') !== '';
  const table = (rows: XmlElement[][]): ElementNode[] => [
    createElement(
      'mtable',
      {},
      rows.map((cells) =>
        createElement(
          'mtr',
          {},
          cells.map((cell) => createElement('mtd', {}, [contentOf(cell)])),
        ),
      ),
    ),
  ];
  const [construct, ...parts] = CONSTRUCTS[name] ?? [];
  if (construct) return [createElement(construct, {}, parts.map(part))];
  switch (name) {
    case 'r':
      return tokensOf(element);
    case 'rad':
      return [
        has('deg') ? createElement('mroot', {}, [part('e'), part('deg')]) : createElement('msqrt', {}, [part('e')]),
      ];
    case 'nary': {
      const limits = ['sub', 'sup'].filter(has);
      const operator = sign(setting('chr') ?? '∫');
      return [
        limits.length > 0 ? createElement(`m${limits.join('')}`, {}, [operator, ...limits.map(part)]) : operator,
        part('e'),
      ];
    }
    case 'd': {
      const inner = partsOf(element, 'e').flatMap((one, index) => [
        ...(index > 0 ? [sign(setting('sepChr') ?? '|')] : []),
        contentOf(one),
      ]);
      return [row([sign(setting('begChr') ?? '('), ...inner, sign(setting('endChr') ?? ')')])];
    }
    case 'acc':
    case 'bar':
      return [
        createElement('mover', { accent: 'true' }, [part('e'), sign(name === 'bar' ? '¯' : (setting('chr') ?? '^'))]),
      ];
    case 'm':
      return table(partsOf(element, 'mr').map((one) => partsOf(one, 'e')));
    case 'eqArr':
      return table(partsOf(element, 'e').map((one) => [one]));
    default:
      return name.endsWith('Pr') || name === 'w:del' ? [] : childrenOf(element).flatMap(convert);
  }
}

/** An equation of Word or PowerPoint as MathML, which the converter writes as TeX. */
export const toMathml = (equation: XmlElement): ElementNode =>
  createElement('math', { display: equation.name === 'm:oMathPara' ? 'block' : undefined }, convert(equation));
