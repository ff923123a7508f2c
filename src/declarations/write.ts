import { mapProse } from '../content/index.js';
import { fencedCode } from '../markdown/index.js';
import type { Declaration } from './declaration.js';

const LONGEST_SIGNATURE = 4000;

export interface Style {
  language: string;
  /** Makes Markdown of a comment or a docstring. */
  toMarkdown(doc: string): string;
}

export const isDocumented = ({ doc, members }: Declaration): boolean => doc !== '' || members.some(isDocumented);

/** A comment's own headings would end the entry that it is part of. */
export const writeDoc = (doc: string, { toMarkdown }: Style): string =>
  mapProse(toMarkdown(doc), (prose) => prose.replace(/^#{1,6} +(.+)/gm, '**$1**'));

const shortened = (code: string): string =>
  code.length > LONGEST_SIGNATURE ? `${code.slice(0, LONGEST_SIGNATURE).replace(/\n.*$/, '')}\n…` : code;

/** A heading, the signature and the comment. A member without a comment is a line of its owner's signature. */
export function writeDeclaration(declaration: Declaration, owner: string, level: number, style: Style): string {
  const { signature, doc, members } = declaration;
  const name = [owner, declaration.name].filter(Boolean).join('.');
  const hasEntry = (member: Declaration): boolean => isDocumented(member) || member.members.length > 0;
  const lines = members.flatMap((one) => (hasEntry(one) ? [] : shortened(one.signature).replace(/^/gm, '    ')));
  const [open, close] = style.language === 'python' ? [':', ''] : [' {', '\n}'];
  const code = shortened(signature) + (lines.length > 0 ? `${open}\n${lines.join('\n')}${close}` : '');
  return [
    `${'#'.repeat(Math.min(level, 6))} \`${name}\``,
    fencedCode(code, style.language),
    writeDoc(doc, style),
    ...members.filter(hasEntry).map((member) => writeDeclaration(member, name, level + 1, style)),
  ]
    .filter(Boolean)
    .join('\n\n');
}
