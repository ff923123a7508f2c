import {
  append,
  childElements,
  closest,
  createElement,
  ElementNode,
  named,
  readableText,
  removeAll,
} from '../../dom/index.js';
import { createLabel } from '../../markdown/index.js';
import type { WorkingPage } from './page.js';
import { findNear, hasText } from './search.js';
import { Siblings } from './siblings.js';

const MAX_CLIMB = 3;
const TAB_CLASS = /(?:^|[\s_-])(?:tabs?|tabbed|tabset|tablist|code-?group|switcher)(?:[\s_-]|$)|[a-z]Tabs?(?![a-z])/;
/** Where a panel carries its own title, from which a script builds the tabs. */
export const TITLE_ATTRIBUTES = ['data-title', 'data-label', 'data-tab-title', 'data-tab', 'label'];

const hasTabClass = ({ attributes }: ElementNode): boolean =>
  attributes.class !== undefined && TAB_CLASS.test(attributes.class);

function isTab(element: ElementNode, page: WorkingPage): boolean {
  const { name, attributes } = element;
  if (attributes.role === 'tab' || /^(tab|pill)$/.test(attributes['data-bs-toggle'] ?? attributes['data-toggle'] ?? ''))
    return true;
  if (name !== 'label')
    return (
      (name === 'button' || name === 'a') &&
      !attributes['aria-expanded'] &&
      closest(element, hasTabClass, 2) !== undefined
    );
  // Tabs without scripts are labels of radio buttons.
  const input = page.targets.get(attributes.for ?? '')?.element;
  return (
    input?.attributes.type === 'radio' &&
    (hasTabClass(input) || closest(input, hasTabClass, 2) !== undefined || /tab/.test(attributes.for ?? ''))
  );
}

/** A tab with the wrapper that it has to itself, such as an `<li>`. */
function withWrapper(tab: ElementNode): ElementNode {
  const { parent } = tab;
  const isOwn =
    parent &&
    parent.children.length <= 3 &&
    parent.children.every((child) => child === tab || (child.kind === 'text' && !child.text.trim()));
  return isOwn ? parent : tab;
}

function namedPanel({ attributes }: ElementNode, page: WorkingPage): ElementNode | undefined {
  const reference = attributes['data-bs-target'] ?? attributes['data-target'] ?? attributes.href;
  const panel = page.targets.get(
    attributes['aria-controls'] ?? (reference?.startsWith('#') ? reference.slice(1) : ''),
  )?.element;
  return panel && canBePanel(panel) ? panel : undefined;
}

const canBePanel = ({ name }: ElementNode): boolean => !/^(input|label|button|svg|a|p|h[1-6])$/.test(name);

/** Panels that no attribute ties to their tabs: as many elements as there are tabs, in or after the strip. */
function panelsByPosition(strip: ElementNode, tabs: ElementNode[], siblings: Siblings): ElementNode[] | undefined {
  const count = tabs.length;
  const own = new Set(tabs.map(withWrapper));
  const inStrip = childElements(strip).filter((child) => !own.has(child) && canBePanel(child));
  if (inStrip.length === count && strip.attributes.role !== 'tablist') return inStrip;
  for (
    let holder: ElementNode | null = strip, climbed = 0;
    holder && climbed < MAX_CLIMB;
    holder = holder.parent, climbed++
  ) {
    const after = holder;
    let panels = Array.from({ length: count + 1 }, (_, index) => siblings.at(after, index + 1) ?? [])
      .flat()
      .filter(canBePanel);
    if (panels.length >= count && panels.slice(0, count).every((panel) => panel.attributes.role === 'tabpanel'))
      return panels.slice(0, count);
    // Panels that say what they are may have a box of their own, and what follows that box is no panel.
    const marked = panels[0]
      ? [panels[0], ...childElements(panels[0])].filter(({ attributes }) => attributes.role === 'tabpanel')
      : [];
    if (marked.length > 0) return marked.length === count ? marked : undefined;
    while (panels.length === 1 && panels[0]) panels = childElements(panels[0]).filter(canBePanel);
    if (panels.length === count) return panels;
  }
  return undefined;
}

function titleOf(tab: ElementNode): string {
  const text = readableText(tab);
  return /[\p{L}\p{N}]/u.test(text) ? text : (tab.attributes.title ?? tab.attributes['aria-label'] ?? '');
}

function addTitle(panel: ElementNode, title: string): void {
  if (!title || panel.children.length === 0) return;
  // The panel may itself be the code, list or table, so it becomes a box around the title and its former self.
  const inner = new ElementNode(panel.name, {
    class: panel.attributes.class,
    'data-language': panel.attributes['data-language'],
    role: 'tabpanel',
  });
  for (const child of panel.children.splice(0)) append(inner, child);
  panel.name = 'div';
  panel.attributes = { id: panel.attributes.id, role: 'tabpanel' };
  append(panel, createLabel([title]));
  append(panel, inner);
}

function groupByStrip(page: WorkingPage): Map<ElementNode, ElementNode[]> {
  const strips = new Map<ElementNode, ElementNode[]>();
  const links = page.fragmentLinks
    .map(({ element }) => element)
    .filter(({ attributes }) => attributes.href?.startsWith('#'));
  for (const tab of new Set([...page.toggles, ...links])) {
    const strip = isTab(tab, page) && withWrapper(tab).parent;
    if (strip && !strips.get(strip)?.push(tab)) strips.set(strip, [tab]);
  }
  return strips;
}

/** Some sets of tabs have one panel, which holds the content of the tab that is selected. */
function panelOfSelected(
  strip: ElementNode,
  tabs: ElementNode[],
  siblings: Siblings,
): (ElementNode | undefined)[] | undefined {
  const selected = tabs.find(({ attributes }) => attributes['aria-selected'] === 'true');
  const next = siblings.at(strip, 1);
  const panel = next?.attributes.role === 'tabpanel' ? next : next && childElements(next)[0];
  return selected && panel?.attributes.role === 'tabpanel'
    ? tabs.map((tab) => (tab === selected ? panel : undefined))
    : undefined;
}

/** The titles of tabs whose content is not in the page follow the panels that are. */
function noteUnloaded(tabs: ElementNode[], panels: (ElementNode | undefined)[], page: WorkingPage): void {
  const isLoaded = (panel: ElementNode | undefined): boolean =>
    panel !== undefined && (hasText(panel) || findNear(panel, named('img'), 8) !== undefined);
  const last = panels.findLast(isLoaded);
  // A tab that is a link has a page of its own.
  const isMissing = (tab: ElementNode, index: number): boolean =>
    tab.attributes.role === 'tab' && !isLoaded(panels[index]) && !/^[^#]/.test(tab.attributes.href ?? '');
  const titles = tabs
    .filter(isMissing)
    .map(titleOf)
    .filter((title) => /\p{L}/u.test(title) && !/slide|page \d/i.test(title));
  if (!last || titles.length === 0 || !/^(?:div|section)$/.test(last.name)) return;
  const labels = titles.map((title) => createElement('strong', {}, [title]));
  append(
    last,
    createElement('p', {}, [...labels.flatMap((label, index) => [index > 0 ? ', ' : '', label]), ' (not loaded)']),
  );
  page.unloaded.push(...labels);
}

/** Shows every panel of each set of tabs, under its tab's title. */
export function unfoldTabs(page: WorkingPage): void {
  const siblings = new Siblings();
  const titles = new Map<ElementNode, string>();
  const done: ElementNode[] = [];
  for (const [strip, tabs] of groupByStrip(page)) {
    const tied = tabs.map((tab) => namedPanel(tab, page));
    const panels = tied.some(Boolean)
      ? tied
      : tabs.length > 1 && tabs.every(titleOf) && panelsByPosition(strip, tabs, siblings);
    const shown = panels ? panels : panelOfSelected(strip, tabs, siblings);
    if (!shown) continue;
    noteUnloaded(tabs, shown, page);
    tabs.forEach((tab, index) => {
      // An accordion that calls each heading a tab has them in the right place already.
      const isInPlace = tabs.length === 1 && tab.children.some((child) => child.kind === 'element');
      if (!isInPlace) done.push(tab);
      const panel = shown[index];
      // Tabs that share a panel only filter it.
      if (panel) titles.set(panel, isInPlace || titles.has(panel) ? '' : titleOf(tab));
    });
  }
  for (const panel of page.titledPanels) {
    const title = TITLE_ATTRIBUTES.map((name) => panel.attributes[name]).find(Boolean);
    if (title && !titles.has(panel) && /pane|content|item/i.test(`${panel.attributes.class} ${panel.attributes.role}`))
      titles.set(panel, title);
  }
  for (const [panel, title] of titles) {
    page.revealed.add(panel);
    addTitle(panel, title);
  }
  removeAll(done);
}

export const isTabPanel = (element: ElementNode): boolean =>
  element.name === 'div' && (hasTabClass(element) || element.attributes.role === 'tabpanel');
