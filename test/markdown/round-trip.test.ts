import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { mathFromMarkdown } from 'mdast-util-math';
import { gfm } from 'micromark-extension-gfm';
import { math } from 'micromark-extension-math';
import { expect, test } from 'vitest';
import { convert } from '../../src/convert.js';

// A random document is written as HTML, converted, and read back by micromark. Both ends are reduced to the same
// summary: for each block, the containers around it, its text, and the styles of each letter.

const FRAGMENTS = [
  ...[
    'word',
    'a',
    'Z9',
    '水',
    'é',
    ' ',
    ' ',
    ' ',
    '「',
    '」',
    '。',
    '€',
    '😀',
    '1.',
    '2)',
    '&amp;',
    '&#35;',
    '<b>',
    '</i>',
  ],
  ...['**', '__', '~~', '```', '---', '===', '[x]', '[^1]', '[!note]', '](', '![', '$$', '<!--', 'a_b', '| -'],
  ...'*_`~$\\[]()<>#+-=|!&:."',
];
const text = fc.array(fc.constantFrom(...FRAGMENTS), { minLength: 1, maxLength: 5 }).map((parts) => parts.join(''));
const node = (tag, children) => fc.record({ tag: fc.constantFrom(...tag.split(' ')), children });
const some = (item, maxLength) => fc.array(item, { minLength: 1, maxLength });

const styled = (inner) => node('strong em del span', some(inner, 3));
const leaf = fc.oneof(
  { weight: 6, arbitrary: text },
  node('code', fc.tuple(text)),
  fc.constant({ tag: 'br', children: [] }),
);
const unlinked = fc.oneof(leaf, styled(leaf), styled(fc.oneof(leaf, styled(leaf))));
const linked = fc.oneof(unlinked, unlinked, node('a', some(unlinked, 2)));
// The leading word keeps a block from being empty; the random text after a break tests the start of a line.
const inlines = fc
  .tuple(fc.boolean(), some(fc.oneof(linked, styled(linked)), 4))
  .map(([first, items]) => (first ? ['w', ...items] : [...items, 'w']));

const code = node(
  'pre',
  fc.array(text, { maxLength: 3 }).map((lines) => [['start', ...lines, 'end'].join('\n')]),
);
const row = (tag) => node('tr', fc.array(node(tag, inlines), { minLength: 2, maxLength: 2 }));
const table = node('table', fc.tuple(row('th'), row('td')));
const simple = fc.oneof({ weight: 4, arbitrary: node('p', inlines) }, node('h2 h5', inlines), code, table);
const around = (inner) =>
  fc.oneof(inner, node('blockquote', some(inner, 2)), node('ul ol', some(node('li', some(inner, 2)), 2)));
const document = some(around(around(simple)), 3);

function toHtml(item) {
  if (typeof item === 'string') return item.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  if (item.tag === 'br') return '<br>';
  return `<${item.tag}${item.tag === 'a' ? ' href="https://example.com/a_(b)"' : ''}>${item.children.map(toHtml).join('')}</${item.tag}>`;
}

const STYLES = new Set(['strong', 'em', 'del', 'a', 'code']);
const LEAVES = /^(p|h\d|pre|td|th)$/;

function summarise(items, path = []) {
  const letters = (item, styles) =>
    typeof item === 'string'
      ? [...item]
          .map((one) =>
            /[\p{L}\p{N}]/u.test(one) && styles.length > 0 ? `${one}{${[...new Set(styles)].sort()}}` : one,
          )
          .join('')
      : item.tag === 'br'
        ? ' '
        : item.children.map((child) => letters(child, STYLES.has(item.tag) ? [...styles, item.tag] : styles)).join('');
  return items.flatMap((item, index) => {
    const here = [...path, item.tag === 'li' ? `li${index}` : item.tag];
    if (!LEAVES.test(item.tag)) return summarise(item.children, here);
    const content = letters(item, []);
    return `${here.join('>')}: ${item.tag === 'pre' ? content : content.replace(/\s+/g, ' ').trim()}`;
  });
}

/** Two breaks in a row start a new paragraph on purpose, which the summary does not model. */
const hasDoubleBreak = (html) => /<br>(\s|<\/?(strong|em|del|span|code|a)\b[^>]*>)*<br>/.test(html);

const TAGS = { paragraph: 'p', emphasis: 'em', delete: 'del', link: 'a', listItem: 'li', tableRow: 'tr', break: 'br' };

function fromMdast(parent, isHeader = false) {
  const open = [{ children: [] }];
  for (const [index, item] of parent.children.entries()) {
    const add = (child) => open.at(-1).children.push(child);
    const [, closes, tag] = (item.type === 'html' && /^<(\/?)(strong|em|del|code|br)>$/.exec(item.value)) || [];
    if (closes) open.pop();
    else if (tag) {
      add({ tag, children: [] });
      if (tag !== 'br') open.push(open.at(-1).children.at(-1));
    } else if (item.type === 'text') add(item.value);
    else if (item.type === 'inlineCode' || item.type === 'code')
      add({ tag: item.type === 'code' ? 'pre' : 'code', children: [item.value] });
    else {
      const special = {
        heading: `h${item.depth}`,
        list: item.ordered ? 'ol' : 'ul',
        tableCell: isHeader ? 'th' : 'td',
      };
      add({
        tag: special[item.type] ?? TAGS[item.type] ?? item.type,
        children: item.children ? fromMdast(item, item.type === 'tableRow' && index === 0) : [],
      });
    }
  }
  return open[0].children;
}

test('text, styles and structure survive conversion and an independent parser', { timeout: 600_000 }, () => {
  fc.assert(
    fc.property(document, (blocks) => {
      const html = blocks.map(toHtml).join('');
      // A quotation that opens with a callout's mark becomes that callout, also on purpose.
      fc.pre(!hasDoubleBreak(html) && !/<blockquote><\w+> *\[!note] *</.test(html));
      const { markdown } = convert(html, { full: true });
      const parsed = fromMarkdown(markdown, {
        extensions: [gfm(), math()],
        mdastExtensions: [gfmFromMarkdown(), mathFromMarkdown()],
      });
      expect(summarise(fromMdast(parsed)), `${html}\n${markdown}\n`).toEqual(summarise(blocks));
    }),
  );
});
