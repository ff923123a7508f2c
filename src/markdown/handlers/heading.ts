import { find, isHeading } from '../../dom/index.js';
import { STRONG } from '../inline/pieces.js';
import type { Handler } from '../writer.js';
import { styled } from './styles.js';

export const heading: Handler = (element, writer) => {
  if (writer.isFlat) return label(element, writer);
  const text = writer.captureLine('title', () => writer.writeChildren(element));
  if (!text) return;
  // A heading is bold already, and trailing hashes would be read as its closing mark.
  const title = text.replace(/^\*\*([^*]+)\*\*$/, '$1').replace(/(^| )(#+)$/, '$1\\$2');
  writer.addBlock({ kind: 'other', text: `${'#'.repeat(Number(element.name[1]))} ${title}` });
};

/** A bold line of its own: a defined term, or the summary of a `<details>`. */
export const label: Handler = (element, writer) => {
  const isHeadingOrCode = !writer.style.marks && find(element, (inner) => isHeading(inner) || inner.name === 'pre');
  if (isHeadingOrCode) writer.writeChildren(element);
  else styled(STRONG)(element, writer);
  writer.endParagraph();
};
