import { squash } from '../../core/index.js';
import { append, childElements, closest, ElementNode, removeAll, textContent } from '../../dom/index.js';
import { createLabel } from '../../markdown/index.js';
import type { WorkingPage } from './page.js';
import { Siblings } from './siblings.js';

const MAX_CLIMB = 3;

function isTab(element: ElementNode, page: WorkingPage): boolean {
  const { attributes } = element;
  if (attributes.role === 'tab' || /^(tab|pill)$/.test(attributes['data-bs-toggle'] ?? attributes['data-toggle'] ?? ''))
    return true;
  // Tabs without scripts are labels of radio buttons.
  const input = element.name === 'label' ? page.targets.get(attributes.for ?? '')?.element : undefined;
  const isTabbed = (holder: ElementNode): boolean => /tab|code-?group/i.test(holder.attributes.class ?? '');
  return input?.attributes.type === 'radio' && closest(input, isTabbed, 2) !== undefined;
}

/** The element that holds a row of tabs, past any wrapper around each one. */
function stripOf(tab: ElementNode): ElementNode | null {
  const { parent } = tab;
  return parent && parent.children.length <= 3 && childElements(parent).length === 1 ? parent.parent : parent;
}

function namedPanel(tab: ElementNode, page: WorkingPage): ElementNode | undefined {
  const { attributes } = tab;
  const reference = attributes['data-bs-target'] ?? attributes['data-target'] ?? attributes.href;
  return page.targets.get(attributes['aria-controls'] ?? reference?.split('#')[1] ?? '')?.element;
}

const canBePanel = ({ name }: ElementNode): boolean => !/^(input|label|button|svg|a|p|h[1-6])$/.test(name);

/** Panels that no attribute ties to their tabs: as many elements as there are tabs, in or after the strip. */
function panelsByPosition(strip: ElementNode, count: number, siblings: Siblings): ElementNode[] | undefined {
  const inStrip = childElements(strip).filter(
    (child) => child.attributes.role !== 'tab' && child.name !== 'li' && canBePanel(child),
  );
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
    if (panels.slice(0, count).filter((panel) => panel.attributes.role === 'tabpanel').length === count)
      return panels.slice(0, count);
    while (panels.length === 1 && panels[0]) panels = childElements(panels[0]).filter(canBePanel);
    if (panels.length === count) return panels;
  }
  return undefined;
}

function titleOf(tab: ElementNode): string {
  const text = squash(textContent(tab));
  return /[\p{L}\p{N}]/u.test(text) ? text : (tab.attributes.title ?? tab.attributes['aria-label'] ?? '');
}

/** Shows every panel of each set of tabs, under its tab's title. */
export function unfoldTabs(page: WorkingPage): void {
  const strips = new Map<ElementNode, ElementNode[]>();
  for (const tab of page.toggles) {
    const strip = isTab(tab, page) && stripOf(tab);
    if (strip && !strips.get(strip)?.push(tab)) strips.set(strip, [tab]);
  }
  const siblings = new Siblings();
  const done: ElementNode[] = [];
  const titled = new Set<ElementNode>();
  for (const [strip, tabs] of strips) {
    const named = tabs.map((tab) => namedPanel(tab, page));
    const panels = named.some(Boolean) ? named : tabs.length > 1 && panelsByPosition(strip, tabs.length, siblings);
    if (!panels) continue;
    tabs.forEach((tab, index) => {
      const panel = panels[index];
      // An accordion that calls its headings tabs has them in the right place already.
      if (tabs.length > 1 || tab.children.every((child) => child.kind === 'text')) done.push(tab);
      if (!panel || titled.has(panel)) return;
      page.revealed.add(panel);
      if (done.at(-1) === tab && panel.children.length > 0) addTitle(panel, titleOf(tab));
      titled.add(panel);
    });
  }
  removeAll(done);
}

function addTitle(panel: ElementNode, title: string): void {
  if (!title) return;
  // The panel may itself be the code block, so its content moves into a twin below the title.
  const twin = new ElementNode(panel.name, {
    class: panel.attributes.class,
    'data-language': panel.attributes['data-language'],
  });
  const isCode = panel.name === 'pre';
  const content = panel.children;
  panel.children = [];
  append(panel, createLabel([title]));
  for (const child of content) append(isCode ? twin : panel, child);
  if (!isCode) return;
  panel.name = 'div';
  append(panel, twin);
}
