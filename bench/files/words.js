import MarkdownIt from 'markdown-it';

const parser = new MarkdownIt({ html: true });

function visible({ type, content, children, info, markup }) {
  if (children) return children.map(visible).join('');
  if (type === 'list_item_open' && markup === '.') return ` ${info} `;
  if (/^(text|code_inline|code_block|fence)$/.test(type)) return content;
  if (type === 'html_block') return content.replace(/<[^>]*>/g, ' ');
  return /^(em|strong|link)_/.test(type) || /^<\/?(su[bp]|em|strong|u)>$/.test(content) ? '' : ' ';
}

export const textOf = (markdown) => parser.parse(markdown, {}).map(visible).join(' ');

export const wordsOf = (text) =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

export const pairsOf = (words) => words.slice(1).map((word, index) => `${words[index]} ${word}`);

/** How many of `wanted` are in `got`, repeats included. */
export function sharedCount(got, wanted) {
  const left = new Map();
  for (const item of got) left.set(item, (left.get(item) ?? 0) + 1);
  return wanted.filter((item) => left.get(item) > 0 && left.set(item, left.get(item) - 1)).length;
}

export const recall = (got, wanted) => sharedCount(got, wanted) / wanted.length;
export const f1 = (got, wanted) => (2 * sharedCount(got, wanted)) / (got.length + wanted.length);
