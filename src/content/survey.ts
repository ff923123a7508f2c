import { type DomNode, type ElementNode, objectList, textContent } from '../dom/index.js';

/** The elements that describe a page, gathered in one pass so that no later step searches for them. */
export interface Survey {
  document: ElementNode;
  html?: ElementNode;
  body?: ElementNode;
  title?: ElementNode;
  baseHref?: string;
  metas: ElementNode[];
  /** `<link>` elements. */
  relations: ElementNode[];
  scripts: ElementNode[];
  styles: ElementNode[];
  /** Links and frames: whatever leads to another page. */
  anchors: ElementNode[];
  /** Content that React streamed in after the page's shell, by id. */
  segments: Map<string, ElementNode>;
  hasShadowRoots: boolean;
}

export const isShadowRoot = ({ name, attributes }: ElementNode): boolean =>
  name === 'template' && (attributes.shadowrootmode ?? attributes.shadowroot) !== undefined;

type Note = (survey: Survey, element: ElementNode) => unknown;

const NOTES: [tags: string, note: Note][] = [
  ['a area frame', (survey, element) => survey.anchors.push(element)],
  ['meta', (survey, element) => survey.metas.push(element)],
  ['link', (survey, element) => survey.relations.push(element)],
  ['script', (survey, element) => survey.scripts.push(element)],
  ['html', (survey, element) => (survey.html ??= element)],
  ['body', (survey, element) => (survey.body ??= element)],
  ['title', (survey, element) => (survey.title ??= element)],
  ['base', (survey, element) => (survey.baseHref ??= element.attributes.href)],
  ['style', noteStyle],
  ['template', noteShadowRoot],
  ['div table tr colgroup', noteSegment],
];
const NOTES_BY_TAG = new Map(NOTES.flatMap(([tags, note]) => tags.split(' ').map((tag) => [tag, note] as const)));

function noteStyle(survey: Survey, element: ElementNode): void {
  if (element.parent?.name !== '#fragment' && element.parent?.name !== 'noscript') survey.styles.push(element);
}

function noteShadowRoot(survey: Survey, element: ElementNode): void {
  if (!element.content || !isShadowRoot(element)) return;
  survey.hasShadowRoots = true;
  surveyChildren(survey, element.content);
}

function noteSegment(survey: Survey, element: ElementNode): void {
  const { id } = element.attributes;
  if (id && /S:[\da-f]+$/.test(id)) survey.segments.set(id, element);
}

function surveyChildren(survey: Survey, parent: ElementNode): void {
  const { children } = parent;
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as DomNode;
    if (child.kind !== 'element' || child.name === 'svg') continue;
    NOTES_BY_TAG.get(child.name)?.(survey, child);
    if (child.children.length > 0) surveyChildren(survey, child);
  }
}

/** What the page calls itself, in its `<title>` and for sharing. */
export const statedTitles = ({ title, metas }: Survey): string[] => [
  title ? textContent(title) : '',
  metas.find(({ attributes }) => attributes.property === 'og:title')?.attributes.content ?? '',
];

export function surveyPage(document: ElementNode): Survey {
  const survey: Survey = {
    document,
    html: undefined,
    body: undefined,
    title: undefined,
    baseHref: undefined,
    metas: objectList(),
    relations: objectList(),
    scripts: objectList(),
    styles: objectList(),
    anchors: objectList(),
    segments: new Map(),
    hasShadowRoots: false,
  };
  surveyChildren(survey, document);
  return survey;
}
