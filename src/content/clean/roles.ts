import type { ElementNode } from '../../dom/index.js';
import type { Rule, WorkingPage } from './page.js';
import { shortText } from './search.js';

const BY_ROLE = new Map(
  Object.entries({
    table: 'table',
    grid: 'table',
    rowgroup: 'tbody',
    row: 'tr',
    cell: 'td',
    gridcell: 'td',
    columnheader: 'th',
    rowheader: 'th',
  }),
);
const PARENTS: Record<string, RegExp | undefined> = { tbody: /^table$/, tr: /^(table|tbody)$/, td: /^tr$/, th: /^tr$/ };

// A name that is put together at run time would slow every later comparison of names.
const HEADINGS = ['h1', 'h2', 'h3', 'h4', 'h5'];

const BY_STYLE: [RegExp, string][] = [
  [/(?:^|;)\s*display\s*:\s*block/, 'div'],
  [/font-weight\s*:\s*(?:bold|[6-9]00)/, 'strong'],
  [/font-style\s*:\s*italic/, 'em'],
  [/text-decoration[\w-]*\s*:\s*line-through/, 'del'],
];

const roleTag = ({ attributes }: ElementNode): string | undefined => BY_ROLE.get(attributes.role ?? '');

/** Only a table whose every part is marked can be read as one. In any other, text would fall between the cells. */
function isWellFormed(element: ElementNode, tag: string): boolean {
  if (tag === 'td' || tag === 'th') return true;
  return element.children.every((child) => {
    if (child.kind !== 'element') return !child.text.trim();
    const inner = roleTag(child) ?? '';
    return PARENTS[inner]?.test(tag) === true && isWellFormed(child, inner);
  });
}

function tagFor(element: ElementNode, page: WorkingPage): string | undefined {
  const { role, style, 'aria-level': level = '2' } = element.attributes;
  if (role === 'heading') return HEADINGS.find((tag) => tag[1] === level) ?? 'h6';
  const tag = roleTag(element);
  if (tag)
    return (tag === 'table' ? isWellFormed(element, tag) : PARENTS[tag]?.test(element.parent?.name ?? ''))
      ? tag
      : undefined;
  if (element.name !== 'span') return undefined;
  if (element.attributes['data-as'] === 'p') return 'p';
  const { script } = page.styles.flowOf(element);
  if (script && shortText(element, 20)) return script;
  return style ? BY_STYLE.find(([pattern]) => pattern.test(style))?.[1] : undefined;
}

/** Renames elements that say by their role or style what their tag does not. */
export const recogniseRole: Rule = (element, page) => {
  const { name, attributes } = element;
  if (name === 'div' || name === 'span' || name === 'p') element.name = tagFor(element, page) ?? name;
  // Word processors wrap whole documents in a <b> that is not bold.
  else if (name === 'b' && /font-weight\s*:\s*(?:normal|400)/.test(attributes.style ?? '')) element.name = 'span';
  return undefined;
};
