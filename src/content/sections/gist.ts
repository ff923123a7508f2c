import type { Block } from './blocks.js';
import { plainText } from './headings.js';

/** About 80 tokens. An embedding model's time grows with the length, and a text's start says most about it. */
const GIST_LENGTH = 360;
const NAME_LENGTH = 60;
const NUMBERING = /^(?:(?:Chapter|Appendix|Part) )?[A-Z\d]{1,4}(?:\.\d+)*\. /;

/** Sentences say what a thing is for. Lists of parameters, tables and code rarely do. */
export const isProse = ({ kind, text }: Block): boolean =>
  kind === 'text' &&
  !/^\s*[-*+] |^\W{0,2}(?:New|Added|Changed) in /.test(text) &&
  /\p{L} \p{L}+ \p{L}|[。、，]/u.test(text.replace(/`[^`]*`/g, '`'));

/** The short plain text that stands for some blocks of Markdown, below their headings, when meanings are compared. */
export function gistOf(headings: string[], blocks: Block[]): string {
  const names = [...new Set(headings.map((name) => name.replace(NUMBERING, '').replace(/(?<=\w)\(.*/, '')))];
  let gist = `${names
    .filter(Boolean)
    .map((name) => name.slice(0, NAME_LENGTH))
    .join(' - ')}:`;
  const body = blocks.filter(({ kind }) => kind !== 'heading');
  const prose = body.filter(isProse);
  for (const { text } of prose.length > 0 ? prose : body) {
    if (gist.length >= GIST_LENGTH) break;
    gist += ` ${plainText(text.slice(0, GIST_LENGTH * 4).replace(/^[> ]+(?:\[!\w+\])?|^```.*|[|-]{3,}|\|/gm, ' '))}`;
  }
  return gist.slice(0, GIST_LENGTH);
}
