import { withoutFragment } from '../../core/index.js';
import {
  append,
  childElements,
  createElement,
  type DomNode,
  type ElementNode,
  findAll,
  findOutermost,
  named,
  objectList,
  setChildren,
} from '../../dom/index.js';
import { DISPLAY_MATH, FOOTNOTE, INLINE_MATH } from '../../markdown/index.js';
import { Payload } from '../payload/index.js';
import type { Survey } from '../survey.js';
import type { Resolve } from '../urls.js';
import { separateBoxes } from './boxes.js';
import { removeCodeChrome } from './code.js';
import { Copier, type Filters } from './copy.js';
import { pairFootnotes } from './footnotes/index.js';
import { LongTables } from './long-tables.js';
import { readMathSetup, splitAtFormulas } from './math.js';
import type { WorkingPage } from './page.js';
import { revealCollapsed } from './revealed.js';
import { applyRules } from './rules.js';
import { Siblings } from './siblings.js';
import { Styles } from './styles.js';
import { unfoldTabs } from './tabs.js';
import { joinTypedLines } from './typed-code.js';
import { loadPanels } from './unloaded.js';

export interface CleanOptions extends Filters {
  url?: string;
  resolve: Resolve;
  images?: boolean;
  links?: boolean;
  /** Leave the bulk of a very long table in `longTables`, for the caller to restore. */
  setsTablesAside?: boolean;
  /** Told of each element that is left out for being hidden. */
  onHidden?: (element: ElementNode) => void;
}

export interface CleanPage {
  /** What a reader can see, in the plain forms that the writers understand. Later steps may prune it. */
  root: ElementNode;
  footnotes: ReadonlyMap<string, ElementNode>;
  /** The `<h1>` and `<h2>` elements that were met, hidden ones too. */
  headings: ElementNode[];
  /** The labels of tabs and folded sections whose content is not in the page. */
  unloaded: ElementNode[];
  payload: Payload;
  longTables?: LongTables;
  /** Each `id` and each value of `class` that was met, so that no later step walks the tree for them. */
  names: { ids: string[]; classes: string[] };
}

const holdsFinalText = ({ name }: ElementNode): boolean =>
  name === 'pre' || name === INLINE_MATH || name === DISPLAY_MATH;

/** Applies the rules to each child in turn. Until all are done, each still sees its neighbours as they were. */
function rewriteChildren(parent: ElementNode, page: WorkingPage, isInCode = parent.name === 'code'): void {
  const { children } = parent;
  let changed: DomNode[] | undefined;
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as DomNode;
    const result = child.kind === 'element' ? applyRules(child, page) : child;
    if (result !== child) changed ??= children.slice(0, index);
    if (!result) continue;
    changed?.push(result);
    result.parent = parent;
    if (result.kind === 'element' && !holdsFinalText(result))
      rewriteChildren(result, page, isInCode || result.name === 'code');
  }
  parent.children = changed ?? children;
  if (parent.children.length > 1 && !isInCode) separateBoxes(parent, page);
}

/** Turns the TeX in running text into formulas. */
function findFormulas(parent: ElementNode, page: WorkingPage): void {
  let hasFormulas = false;
  const parts = parent.children.map((child) => {
    if (child.kind === 'element' && child.name !== 'code' && !holdsFinalText(child)) findFormulas(child, page);
    const pieces = child.kind === 'text' ? splitAtFormulas(child.text, page) : undefined;
    hasFormulas ||= pieces !== undefined;
    return pieces ?? child;
  });
  if (hasFormulas) setChildren(parent, parts.flat());
}

function rewrite(parent: ElementNode, page: WorkingPage): void {
  rewriteChildren(parent, page);
  if (page.typesetsMath) findFormulas(parent, page);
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

function rewriteSelected(selected: Set<ElementNode>, page: WorkingPage): ElementNode {
  const outermost = findOutermost(page.root, (element) => selected.has(element));
  return createElement(
    'div',
    {},
    outermost.map((element) => rewriteApart(element, page)),
  );
}

/** Rewrites the notes that are not in the tree: those that stood in a sentence, or in a box that was left out. */
function rewriteLooseNotes(root: ElementNode, page: WorkingPage, appends: boolean): void {
  if (page.notes.size === 0) return;
  const placed = new Set(findAll(root, named(FOOTNOTE)));
  for (const note of page.notes.values()) {
    if (placed.has(note)) continue;
    rewrite(note, page);
    if (appends) append(root, note);
  }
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
    ...readMathSetup(survey.scripts),
    styles: new Styles(survey.styles),
    siblings: new Siblings(),
    notes: new Map(),
    revealed: new Set(),
    rulesByClass: new Map(),
    rulesByStyle: new Map(),
    lengths: new Map(),
    onHidden: options.onHidden,
    targets: new Map(),
    fragmentLinks: objectList(),
    toggles: objectList(),
    titledPanels: objectList(),
    unloaded: objectList(),
    noteBoxes: objectList(),
    typed: objectList(),
    raised: objectList(),
    headings: objectList(),
    codeBlocks: objectList(),
    landmarks: objectList(),
  };
  const mayShare = (element: ElementNode): boolean => !page.typesetsMath && !options.removes?.(element);
  const longTables = options.setsTablesAside ? new LongTables(mayShare) : undefined;
  const copier = new Copier(survey, page, options, longTables);
  if (survey.body) copier.copyBody(survey.body);

  // What the caller asks for by name is shown, and so is a body that waits for a script.
  for (const element of [...copier.selected, ...childElements(page.root)]) page.revealed.add(element);

  const payload = new Payload(survey.scripts, options.url);
  loadPanels(page, payload, survey.scripts);
  revealCollapsed(page);
  unfoldTabs(page);
  joinTypedLines(page);
  removeCodeChrome(page);
  pairFootnotes(page);
  const root = options.selects ? rewriteSelected(new Set(copier.selected), page) : page.root;
  if (!options.selects) rewrite(root, page);
  rewriteLooseNotes(root, page, !options.selects);
  longTables?.setAside(root);
  return {
    root,
    longTables,
    footnotes: page.notes,
    headings: page.headings,
    unloaded: page.unloaded,
    payload,
    names: namesIn(page),
  };
}
