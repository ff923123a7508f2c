import { CALLOUT, CHECKBOX, DISPLAY_MATH, FOOTNOTE, FOOTNOTE_MARK, INLINE_MATH } from '../constructs.js';
import { EMPHASIS, STRIKE, STRONG, SUBSCRIPT, SUPERSCRIPT } from '../inline/pieces.js';
import type { Handler } from '../writer.js';
import { lineBreak, rule } from './breaks.js';
import { codeBlock, inlineCode } from './code.js';
import { footnote, footnoteMark } from './footnote.js';
import { heading, label } from './heading.js';
import { image, link } from './link.js';
import { checkbox, list } from './list.js';
import { displayMath, inlineMath } from './math.js';
import { callout, quote } from './quote.js';
import { quotation, rubyText, styled } from './styles.js';
import { table } from './table.js';

const BY_TAGS: [tags: string, handler: Handler][] = [
  ['h1 h2 h3 h4 h5 h6', heading],
  ['dt summary legend', label],
  ['ul ol menu dir', list],
  ['table', table],
  ['pre', codeBlock],
  ['code kbd samp tt', inlineCode],
  ['blockquote', quote],
  ['a', link],
  ['img', image],
  ['br', lineBreak],
  ['hr', rule],
  ['strong b', styled(STRONG)],
  ['em i cite dfn var', styled(EMPHASIS)],
  ['del s strike', styled(STRIKE)],
  ['sup', styled(SUPERSCRIPT)],
  ['sub', styled(SUBSCRIPT)],
  ['q', quotation],
  ['rt', rubyText],
  [CALLOUT, callout],
  [CHECKBOX, checkbox],
  [INLINE_MATH, inlineMath],
  [DISPLAY_MATH, displayMath],
  [FOOTNOTE, footnote],
  [FOOTNOTE_MARK, footnoteMark],
];

/** An element that is not listed gives its content, set apart if it is a block. */
export const HANDLERS: ReadonlyMap<string, Handler> = new Map(
  BY_TAGS.flatMap(([tags, handler]) => tags.split(' ').map((tag) => [tag, handler] as const)),
);
