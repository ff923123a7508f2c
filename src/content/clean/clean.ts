import { withoutFragment } from '../../core/index.js';
import {
  childElements,
  closest,
  createElement,
  type DomNode,
  type ElementNode,
  findOutermost,
} from '../../dom/index.js';
import { DISPLAY_MATH, INLINE_MATH } from '../../markdown/index.js';
import type { Survey } from '../survey.js';
import type { Resolve } from '../urls.js';
import { recogniseCallout } from './callouts.js';
import { recogniseCode, removeCodeChrome } from './code.js';
import { recogniseControl } from './controls.js';
import { Copier, type Filters } from './copy.js';
import { recogniseEmbed } from './embeds.js';
import { pairFootnotes } from './footnotes.js';
import { dropHidden, hiddenByStyle, revealCollapsed } from './hidden.js';
import { recogniseImage } from './images.js';
import { recogniseLayout } from './layout.js';
import { recogniseLink } from './links.js';
import { recogniseMath, splitAtFormulas } from './math.js';
import { recogniseNoscript } from './noscript.js';
import type { Rule, WorkingPage } from './page.js';
import { recogniseRole } from './roles.js';
import { recogniseSignature } from './signatures.js';
import { unfoldTabs } from './tabs.js';

// The first rule to answer wins.
const RULES: Rule[] = [
  dropHidden,
  recogniseMath,
  recogniseCode,
  recogniseSignature,
  recogniseCallout,
  recogniseNoscript,
  recogniseImage,
  recogniseEmbed,
  recogniseControl,
  recogniseLink,
  recogniseLayout,
  recogniseRole,
];

export interface CleanOptions extends Filters {
  url?: string;
  resolve: Resolve;
  images?: boolean;
  links?: boolean;
  /** Told of each element that is left out for being hidden. */
  onHidden?: (element: ElementNode) => void;
}

export interface CleanPage {
  /** What a reader can see, in the plain forms that the writers understand. Later steps may prune it. */
  root: ElementNode;
  footnotes: ReadonlyMap<string, ElementNode>;
}

const holdsFinalText = ({ name }: ElementNode): boolean =>
  name === 'pre' || name === INLINE_MATH || name === DISPLAY_MATH;

function rewriteChildren(parent: ElementNode, page: WorkingPage, inCode: boolean): void {
  const children: DomNode[] = [];
  for (const child of parent.children) {
    if (child.kind === 'element') {
      const result = rewrite(child, page, inCode);
      if (result) children.push(result);
    } else if (page.typesetsMath && !inCode && /\\[([]|\$\$/.test(child.text)) {
      for (const node of splitAtFormulas(child.text)) children.push(node);
    } else children.push(child);
  }
  for (const child of children) child.parent = parent;
  parent.children = children;
}

function rewrite(element: ElementNode, page: WorkingPage, inCode: boolean): DomNode | null {
  let result: DomNode | null | undefined;
  for (let index = 0; result === undefined && index < RULES.length; index++) result = RULES[index]?.(element, page);
  if (result === null) return null;
  result ??= element;
  result.parent = element.parent;
  if (result.kind === 'element' && !holdsFinalText(result))
    rewriteChildren(result, page, inCode || result.name === 'code');
  return result;
}

/** Makes a clean copy of a page's body. The parsed tree is left as it was. */
export function cleanPage(survey: Survey, options: CleanOptions, from = survey.body): CleanPage {
  const page: WorkingPage = {
    root: createElement('div'),
    url: options.url && withoutFragment(options.url),
    resolve: options.resolve,
    keepsImages: options.images !== false,
    keepsLinks: options.links !== false,
    typesetsMath: survey.scripts.some(({ attributes }) =>
      /mathjax|katex/i.test(attributes.src ?? attributes.type ?? ''),
    ),
    hasTexScripts: survey.scripts.some(({ attributes }) => attributes.type?.startsWith('math/tex')),
    hiddenByStyle: hiddenByStyle(survey.styles),
    revealed: new Set(),
    lengths: new Map(),
    onHidden: options.onHidden,
    targets: new Map(),
    fragmentLinks: [],
    toggles: [],
    titledPanels: [],
    sidenotes: [],
    codeBlocks: [],
    landmarks: [],
  };
  const copier = new Copier(survey, page, options);
  if (from) copier.copyElement(from, page.root);

  // What the caller asks for by name is shown, and so is a body that waits for a script.
  for (const element of [...copier.selected, ...childElements(page.root)]) page.revealed.add(element);

  revealCollapsed(page);
  unfoldTabs(page);
  removeCodeChrome(page);
  const footnotes = pairFootnotes(page);
  if (!options.selects) {
    rewriteChildren(page.root, page, false);
    return { root: page.root, footnotes };
  }
  const selected = new Set(copier.selected);
  const outermost = findOutermost(page.root, (element) => selected.has(element));
  const root = createElement(
    'div',
    {},
    outermost.map((element) => createElement('div', {}, [rewrite(element, page, false) ?? ''])),
  );
  for (const note of footnotes.values())
    if (!closest(note, (holder) => holder === root)) rewriteChildren(note, page, false);
  return { root, footnotes };
}
