import { squash } from '../../core/index.js';
import { textContent } from '../../dom/index.js';
import type { Handler } from '../writer.js';

// A parser without math support sees TeX as text, so no tag or link may form in it. TeX ignores the added spaces.
const defuse = (tex: string): string => tex.replace(/<(?=[a-z/!?])/gi, '< ').replaceAll('](', '] (');

export const inlineMath: Handler = (element, writer) => {
  const uncommented = textContent(element).replace(/(?<!\\)%.*\n/g, '');
  const tex = defuse(squash(uncommented));
  // The fence must differ from any dollars inside, and must not touch one.
  const markup = tex.includes('$') ? `$$ ${tex.replaceAll('$$', '$ $')} $$` : `$${tex}$`;
  if (tex) writer.run.add('markup', markup, writer.style);
};

export const displayMath: Handler = (element, writer) => {
  if (writer.isFlat) {
    inlineMath(element, writer);
    return writer.endParagraph();
  }
  const lines = defuse(textContent(element))
    .replaceAll('$$', '$ $')
    .split('\n')
    .map((line) => line.trim());
  const tex = lines.filter(Boolean).join('\n');
  if (tex) writer.addVerbatim(`$$\n${tex}\n$$`);
};
