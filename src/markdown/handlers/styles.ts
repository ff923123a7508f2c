import type { Handler } from '../writer.js';

/** A handler that adds a style to everything inside the element. */
export const styled =
  (mark: number): Handler =>
  (element, writer) =>
    writer.withStyle({ marks: writer.style.marks | mark, link: writer.style.link }, () =>
      writer.writeChildren(element),
    );

export const quotation: Handler = (element, writer) => {
  writer.run.addText('“', writer.style);
  writer.writeChildren(element);
  writer.run.addText('”', writer.style);
};

/** A reading above ruby text follows it in brackets. */
export const rubyText: Handler = (element, writer) => {
  writer.run.addText('(', writer.style);
  writer.writeChildren(element);
  writer.run.addText(')', writer.style);
};
