import { type Handler, hang, joinBlocks } from '../writer.js';

export const footnoteMark: Handler = (element, writer) => {
  writer.run.add('markup', `[^${element.attributes.label}]`, { marks: writer.style.marks });
};

export const footnote: Handler = (element, writer) => {
  if (!writer.canNest) return writer.writeBlock(element);
  const text = joinBlocks(writer.captureBlocks(() => writer.writeChildren(element)));
  writer.addBlock({ kind: 'other', text: `[^${element.attributes.label}]: ${hang(text, 4)}` });
};
