import { withoutFragment } from '../../core/index.js';
import {
  childElements,
  closest,
  createElement,
  type DomNode,
  type ElementNode,
  findOutermost,
  objectList,
} from '../../dom/index.js';
import { DISPLAY_MATH, INLINE_MATH } from '../../markdown/index.js';
import type { Survey } from '../survey.js';
import type { Resolve } from '../urls.js';
import { removeCodeChrome } from './code.js';
import { Copier, type Filters } from './copy.js';
import { pairFootnotes } from './footnotes.js';
import { hiddenByStyle, revealCollapsed } from './hidden.js';
import { splitAtFormulas } from './math.js';
import type { WorkingPage } from './page.js';
import { applyRules } from './rules.js';
import { unfoldTabs } from './tabs.js';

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
  /** Each `id` and each value of `class` that was met, so that no later step walks the tree for them. */
  names: { ids: string[]; classes: string[] };
}

const holdsFinalText = ({ name }: ElementNode): boolean =>
  name === 'pre' || name === INLINE_MATH || name === DISPLAY_MATH;

/** Applies the rules to each child in turn. Until all are done, each still sees its neighbours as they were. */
function rewriteChildren(parent: ElementNode, page: WorkingPage): void {
  const { children } = parent;
  let changed: DomNode[] | undefined;
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as DomNode;
    const result = child.kind === 'element' ? applyRules(child, page) : child;
    if (result !== child) changed ??= children.slice(0, index);
    if (!result) continue;
    changed?.push(result);
    result.parent = parent;
    if (result.kind === 'element' && !holdsFinalText(result)) rewriteChildren(result, page);
  }
  parent.children = changed ?? children;
}

/** Turns the TeX in running text into formulas. */
function findFormulas(parent: ElementNode): void {
  let hasFormulas = false;
  const parts = parent.children.map((child) => {
    if (child.kind === 'element' && child.name !== 'code' && !holdsFinalText(child)) findFormulas(child);
    const pieces = child.kind === 'text' ? splitAtFormulas(child.text) : undefined;
    hasFormulas ||= pieces !== undefined;
    return pieces ?? child;
  });
  if (!hasFormulas) return;
  parent.children = parts.flat();
  for (const child of parent.children) child.parent = parent;
}

function rewrite(parent: ElementNode, page: WorkingPage): void {
  rewriteChildren(parent, page);
  if (page.typesetsMath) findFormulas(parent);
}

/** Rewrites one element, which still sees its own ancestors, and gives it in a box of its own. */
function rewriteApart(element: ElementNode, page: WorkingPage): ElementNode {
  const result = applyRules(element, page);
  if (result?.kind === 'element' && !holdsFinalText(result)) {
    result.parent = element.parent;
    if (result.name === 'code') rewriteChildren(result, page);
    else rewrite(result, page);
  }
  return createElement('div', {}, [result ?? '']);
}

const namesIn = ({ targets, rulesByClass }: WorkingPage): CleanPage['names'] => ({
  ids: [...targets.keys()],
  classes: [...rulesByClass.keys()],
});

/** Makes a clean copy of a page's body. The parsed tree is left as it was. */
export function cleanPage(survey: Survey, options: CleanOptions): CleanPage {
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
    rulesByClass: new Map(),
    lengths: new Map(),
    onHidden: options.onHidden,
    targets: new Map(),
    fragmentLinks: objectList(),
    toggles: objectList(),
    titledPanels: objectList(),
    sidenotes: objectList(),
    codeBlocks: objectList(),
    landmarks: objectList(),
  };
  const copier = new Copier(survey, page, options);
  if (survey.body) copier.copyBody(survey.body);

  // What the caller asks for by name is shown, and so is a body that waits for a script.
  for (const element of [...copier.selected, ...childElements(page.root)]) page.revealed.add(element);

  revealCollapsed(page);
  unfoldTabs(page);
  removeCodeChrome(page);
  const footnotes = pairFootnotes(page);
  if (!options.selects) {
    rewrite(page.root, page);
    return { root: page.root, footnotes, names: namesIn(page) };
  }
  const selected = new Set(copier.selected);
  const outermost = findOutermost(page.root, (element) => selected.has(element));
  const root = createElement(
    'div',
    {},
    outermost.map((element) => rewriteApart(element, page)),
  );
  for (const note of footnotes.values()) if (!closest(note, (holder) => holder === root)) rewrite(note, page);
  return { root, footnotes, names: namesIn(page) };
}
