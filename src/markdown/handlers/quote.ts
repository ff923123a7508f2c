import { STRONG } from '../inline/pieces.js';
import { type Handler, joinBlocks } from '../writer.js';

const quoted = (text: string): string =>
  text
    .split('\n')
    .map((line) => (line ? `> ${line}` : '>'))
    .join('\n');

export const quote: Handler = (element, writer) => {
  if (!writer.canNest) return writer.writeBlock(element);
  const text = joinBlocks(writer.captureBlocks(() => writer.writeChildren(element)));
  if (text) writer.addBlock({ kind: 'other', text: quoted(text) });
};

export const callout: Handler = (element, writer) => {
  const { type = 'note', title = '' } = element.attributes;
  if (!writer.canNest) {
    writer.run.addText(title, { marks: STRONG });
    return writer.writeBlock(element);
  }
  const head = title && ` ${writer.captureLine('title', () => writer.run.addText(title, writer.style))}`;
  const blocks = writer.captureBlocks(() => writer.writeChildren(element));
  if (blocks.length === 0 && !head) return;
  const gap = blocks[0]?.kind === 'paragraph' ? '\n' : '\n\n';
  writer.addBlock({ kind: 'other', text: quoted(`[!${type}]${head}${gap}${joinBlocks(blocks)}`.trimEnd()) });
};
