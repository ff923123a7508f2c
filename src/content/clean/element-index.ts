import type { ElementNode } from '../../dom/index.js';
import type { WorkingPage } from './page.js';
import { isTabPanel, TITLE_ATTRIBUTES } from './tabs.js';
import { opensTypedLines } from './typed-code.js';

const NOTES_BOX = /(?:[fF]oot|[eE]nd)-?[nN]otes?(?![a-z])/;

type Note = (page: WorkingPage, element: ElementNode, order: number) => unknown;

function noteTarget({ targets }: WorkingPage, id: string | undefined, element: ElementNode, order: number): void {
  if (id && !targets.has(id)) targets.set(id, { element, order });
}

const noteToggle: Note = ({ toggles }, element) => toggles.at(-1) === element || toggles.push(element);
const noteLandmark: Note = (page, element) => page.landmarks.push(element);
const notePanel: Note = (page, element) => isTabPanel(element) && page.titledPanels.push(element);

const noteNotes: Note = (page, element) => {
  const { class: names, id } = element.attributes;
  if ((names?.includes('ote') && NOTES_BOX.test(names)) || (id?.includes('ote') && NOTES_BOX.test(id)))
    page.noteBoxes.push(element);
};
const noteTyped: Note = (page, element) => opensTypedLines(element) && page.typed.push(element);

const BY_TAG = new Map<string, Note>([
  ...['div', 'section', 'aside', 'footer', 'ol', 'ul', 'p'].map((name) => [name, noteNotes] as const),
  ...['code', 'tt', 'font'].map((name) => [name, noteTyped] as const),
  ['label', noteToggle],
  ['button', noteToggle],
  ['main', noteLandmark],
  ['h1', (page, element) => page.landmarks.push(element) && page.headings.push(element)],
  ['h2', (page, element) => page.headings.push(element)],
  ['pre', (page, element) => page.codeBlocks.push(element)],
  ['sup', (page, element, order) => page.raised.push({ element, order })],
  [
    'a',
    (page, element, order) => element.attributes.href?.includes('#') && page.fragmentLinks.push({ element, order }),
  ],
]);

const BY_ATTRIBUTE = new Map<string, Note>([
  ['id', (page, element, order) => noteTarget(page, element.attributes.id, element, order)],
  ['name', (page, element, order) => element.name === 'a' && noteTarget(page, element.attributes.name, element, order)],
  ['role', (page, element, order) => element.attributes.role === 'tab' && noteToggle(page, element, order)],
  ['style', noteTyped],
  ['aria-controls', noteToggle],
  ['data-bs-toggle', noteToggle],
  ['data-toggle', noteToggle],
  ...TITLE_ATTRIBUTES.map((name) => [name, notePanel] as const),
]);

/** Lists the elements that the steps before the rules look for. They are given in document order. */
export function indexElements(elements: ElementNode[], page: WorkingPage): void {
  for (let order = 0; order < elements.length; order++) {
    const element = elements[order] as ElementNode;
    BY_TAG.get(element.name)?.(page, element, order);
    // Going through the few attributes that are there is much faster than asking for the many that are not.
    for (const key in element.attributes) if (key !== 'class') BY_ATTRIBUTE.get(key)?.(page, element, order);
  }
}
