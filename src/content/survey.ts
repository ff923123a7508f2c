import { type ElementNode, walk } from '../dom/index.js';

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

export function surveyPage(document: ElementNode): Survey {
  const survey: Survey = {
    document,
    metas: [],
    relations: [],
    scripts: [],
    styles: [],
    anchors: [],
    segments: new Map(),
    hasShadowRoots: false,
  };
  function visit(element: ElementNode): boolean {
    const { attributes } = element;
    switch (element.name) {
      case 'svg':
        return false;
      case 'a':
      case 'area':
      case 'frame':
        survey.anchors.push(element);
        break;
      case 'meta':
        survey.metas.push(element);
        break;
      case 'link':
        survey.relations.push(element);
        break;
      case 'script':
        survey.scripts.push(element);
        break;
      case 'style':
        if (element.parent?.name !== '#fragment' && element.parent?.name !== 'noscript') survey.styles.push(element);
        break;
      case 'html':
      case 'body':
      case 'title':
        survey[element.name] ??= element;
        break;
      case 'base':
        survey.baseHref ??= attributes.href;
        break;
      case 'template':
        if (!element.content || !isShadowRoot(element)) break;
        survey.hasShadowRoots = true;
        walk(element.content, visit);
        break;
      case 'div':
      case 'table':
      case 'tr':
      case 'colgroup':
        if (attributes.id && /S:[\da-f]+$/.test(attributes.id)) survey.segments.set(attributes.id, element);
    }
    return true;
  }
  walk(document, visit);
  return survey;
}
