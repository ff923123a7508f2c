import { isJsonObject, squash } from '../../core/index.js';
import {
  append,
  closest,
  createElement,
  type DomNode,
  type ElementNode,
  find,
  findAll,
  isHeading,
  named,
  parseHtml,
  removeAll,
  textContent,
} from '../../dom/index.js';
import { Graph, readJsonLd } from '../metadata/index.js';
import { type Payload, toNodes } from '../payload/index.js';
import type { WorkingPage } from './page.js';
import { findNear, hasText, shortText } from './search.js';
import { Siblings } from './siblings.js';

// Tabs and folded sections whose content a script writes only on a click.

const keyOf = (label: unknown): string =>
  typeof label === 'string' ? squash(label).toLowerCase().replaceAll(' ', '-') : '';

/** The name of a row in a table of properties, or else all that a control says. */
function labelOf(control: ElementNode): string {
  const name = control.attributes.role === 'tab' ? undefined : findNear(control, named('code'), 1);
  return keyOf(name ? textContent(name).replace(/\?$/, '') : shortText(control, 300));
}

function emptyPanelOf(control: ElementNode, page: WorkingPage, siblings: Siblings): ElementNode | undefined {
  const named = page.targets.get(control.attributes['aria-controls'] ?? '')?.element;
  const next = siblings.at(control.parent && isHeading(control.parent) ? control.parent : control, 1);
  const panel = named ?? (next?.attributes.hidden === undefined ? undefined : next);
  return panel && !hasText(panel) && !findNear(panel, ({ name }) => /^(?:img|iframe|video|canvas|input)$/.test(name), 8)
    ? panel
    : undefined;
}

function describeProperty(facts: Record<string, unknown>, payload: Payload): DomNode[] {
  const preset = toNodes(facts.default, payload);
  return [
    createElement('div', {}, toNodes(facts.description, payload)),
    createElement('p', {}, preset.length > 0 ? ['Default: ', createElement('code', {}, preset)] : []),
  ];
}

/** For each label, the contents that the payload holds under it, in the order of the page. */
function contentsByLabel(payload: Payload): Map<string, (() => DomNode[])[]> {
  const contents = new Map<string, (() => DomNode[])[]>();
  const add = (key: string, read: () => DomNode[]): unknown =>
    contents.get(key)?.push(read) ?? contents.set(key, [read]);
  for (const { value, title, label, children, type } of payload.objects) {
    const key = keyOf(title) || keyOf(label) || keyOf(value);
    // The tab itself has the same value as its panel, and shows only that.
    const isControl = [children].flat().some((child) => keyOf(child) === key);
    if (key && children && !isControl) add(key, () => toNodes(children, payload));
    for (const [name, facts] of isJsonObject(type) ? Object.entries(type) : [])
      if (isJsonObject(facts)) add(keyOf(name), () => describeProperty(facts, payload));
  }
  return contents;
}

/** The answers that JSON-LD gives to a page's questions. */
function answersByQuestion(scripts: ElementNode[]): Map<string, (() => DomNode[])[]> {
  const graph = new Graph(readJsonLd(scripts));
  const answers = graph.subjects.flatMap(({ name, acceptedAnswer }) =>
    graph
      .texts(acceptedAnswer, 'text')
      .map((text): [string, (() => DomNode[])[]] => [keyOf(name), [() => nodesOfMarkup(text)]]),
  );
  return new Map(answers);
}

function nodesOfMarkup(markup: string): DomNode[] {
  const body = find(parseHtml(markup), named('body'));
  if (!body) return [];
  removeAll(findAll(body, ({ name }) => name === 'script' || name === 'style'));
  return [...body.children];
}

const isPanelControl = (element: ElementNode): boolean => {
  const { role, 'aria-expanded': expanded, 'aria-haspopup': popup } = element.attributes;
  return role === 'tab' || (element.name === 'button' && expanded !== undefined && !popup && role !== 'combobox');
};

/** Fills empty panels from the page's data, and notes the controls of those that stay empty. */
export function loadPanels(page: WorkingPage, payload: Payload, scripts: ElementNode[]): void {
  const siblings = new Siblings();
  const controls = page.toggles.filter(
    (one) => isPanelControl(one) && !closest(one, ({ name }) => /^(?:nav|aside|header|footer)$/.test(name), 12),
  );
  const panels = controls.map((control) => emptyPanelOf(control, page, siblings));
  if (!panels.some(Boolean)) return;
  const hasComponents = scripts.some((script) => textContent(script).startsWith('self.__next_f'));
  const contents = new Map([...(hasComponents ? contentsByLabel(payload) : []), ...answersByQuestion(scripts)]);
  const places = new Map<string, number[]>();
  for (const [place, control] of controls.entries()) {
    const label = labelOf(control);
    if (label && !places.get(label)?.push(place)) places.set(label, [place]);
  }
  for (const [label, ofLabel] of places) {
    // Several sets of tabs have the same labels. Unless the counts agree, a panel could get another's content.
    const found = contents.get(label)?.length === ofLabel.length ? contents.get(label) : undefined;
    for (const [index, place] of ofLabel.entries()) {
      const [panel, control] = [panels[place], controls[place]];
      if (!panel || !control) continue;
      for (const node of found?.[index]?.() ?? []) append(panel, node);
      if (hasText(panel)) page.revealed.add(panel);
      else if (control.attributes.role !== 'tab') page.unloaded.push(control);
    }
  }
}
