import { compose } from '../../src/skill/compose/compose.js';
import { textOf } from '../../src/skill/files.js';
import { reply } from '../support/server.js';

export const fence = (language, code) => `\`\`\`${language}\n${code}\n\`\`\``;

export const plain = (body, type = 'text/plain') => reply(body, { 'content-type': type });

/** The files of the skill made from pages, given by their file. A page is its Markdown, or has more fields. */
export function composed(given) {
  const pages = Object.entries(given).map(([file, value]) => {
    const page = typeof value === 'string' ? { markdown: value } : value;
    return { file, url: `https://acme.test/${file}`, title: /^# (.*)/.exec(page.markdown)?.[1] ?? file, ...page };
  });
  const { files } = compose({ source: 'https://acme.test/', pages, leftOut: {}, isIncomplete: false });
  return Object.fromEntries([...files].map(([path, content]) => [path, textOf(content)]));
}

export const HOME = '# Acme 2.1 documentation\n\nAcme is a small client for the weather service. It has no other use.';
