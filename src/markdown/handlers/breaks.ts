import type { Handler } from '../writer.js';

export const lineBreak: Handler = (_element, writer) => {
  // Two in a row are how many pages separate paragraphs.
  if (writer.run.endsInBreak) writer.endParagraph();
  else writer.run.addBreak(writer.style);
};

export const rule: Handler = (_element, writer) => {
  // At the very start, `---` would read as front matter.
  if (!writer.isFlat && writer.lastBlock && writer.lastBlock.text !== '---')
    writer.addBlock({ kind: 'other', text: '---' });
};
