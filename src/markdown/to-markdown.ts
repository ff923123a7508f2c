import { withoutControls } from '../core/index.js';
import type { ElementNode } from '../dom/index.js';
import { HANDLERS } from './handlers/index.js';
import { joinBlocks, type MarkdownOptions, Writer } from './writer.js';

/** Writes a clean tree as CommonMark with GFM tables, math, footnotes and callouts. */
export function toMarkdown(root: ElementNode, options: MarkdownOptions = {}): string {
  const writer = new Writer(HANDLERS, options);
  const blocks = writer.captureBlocks(() => {
    writer.write(root);
    writer.endParagraph();
    writer.flushAnchors();
  });
  if (blocks.at(-1)?.text === '---') blocks.pop();
  return withoutControls(joinBlocks(blocks));
}
