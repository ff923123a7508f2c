import { html, type TreeAdapter, type TreeAdapterTypeMap } from 'parse5';
import { append, CommentNode, type DomNode, ElementNode, type Namespace, TextNode } from './nodes.js';
import { attributesOf } from './tag.js';

export type Tree = TreeAdapterTypeMap<
  DomNode,
  ElementNode,
  DomNode,
  ElementNode,
  ElementNode,
  ElementNode,
  CommentNode,
  TextNode,
  ElementNode,
  never
>;

const { HTML, SVG, MATHML } = html.NS;
const urlOf = (namespace: Namespace): html.NS => (namespace === 'html' ? HTML : namespace === 'svg' ? SVG : MATHML);
export const namespaceOf = (url: html.NS): Namespace => (url === HTML ? 'html' : url === SVG ? 'svg' : 'math');

function insertBefore(parent: ElementNode, node: DomNode, reference: DomNode): void {
  node.parent = parent;
  // The parser only inserts before the table that it has open, which is at or near the end.
  parent.children.splice(parent.children.lastIndexOf(reference), 0, node);
}

const modes = new WeakMap<ElementNode, html.DOCUMENT_MODE>();
const ignore = (): undefined => undefined;

/** Has parse5 build our nodes. */
export const treeAdapter: TreeAdapter<Tree> = {
  createDocument: () => new ElementNode('#document'),
  createDocumentFragment: () => new ElementNode('#fragment'),
  createElement: (name, url, list) => new ElementNode(name, attributesOf(list), namespaceOf(url)),
  createCommentNode: (text) => new CommentNode(text),
  createTextNode: (text) => new TextNode(text),

  appendChild: append,
  insertBefore,
  detachNode(node) {
    node.parent?.children.splice(node.parent.children.lastIndexOf(node), 1);
    node.parent = null;
  },
  insertText(parent, text) {
    const { children } = parent;
    const last = children.length > 0 ? children[children.length - 1] : undefined;
    if (last?.kind === 'text') last.text += text;
    else append(parent, new TextNode(text));
  },
  insertTextBefore(parent, text, reference) {
    const previous = parent.children[parent.children.lastIndexOf(reference) - 1];
    if (previous?.kind === 'text') previous.text += text;
    else insertBefore(parent, new TextNode(text), reference);
  },
  adoptAttributes(element, list) {
    const added = Object.entries(attributesOf(list)).filter(([name]) => !Object.hasOwn(element.attributes, name));
    if (added.length > 0 && Object.isFrozen(element.attributes)) element.attributes = {};
    for (const [name, value] of added) element.attributes[name] = value;
  },
  setTemplateContent(template, content) {
    template.content = content;
  },
  setDocumentMode(document, mode) {
    modes.set(document, mode);
  },

  getTemplateContent: (template) => template.content ?? template,
  getDocumentMode: (document) => modes.get(document) ?? html.DOCUMENT_MODE.NO_QUIRKS,
  getFirstChild: (node) => node.children[0] ?? null,
  getChildNodes: (node) => node.children,
  getParentNode: (node) => node.parent,
  getAttrList: (element) => Object.entries(element.attributes).map(([name, value = '']) => ({ name, value })),
  getTagName: (element) => element.name,
  getNamespaceURI: (element) => urlOf(element.namespace),
  getTextNodeContent: (node) => node.text,
  getCommentNodeContent: (node) => node.text,
  isTextNode: (node) => node.kind === 'text',
  isCommentNode: (node) => node.kind === 'comment',
  isElementNode: (node) => node.kind === 'element',

  // The doctype and source positions are not kept.
  isDocumentTypeNode: (_node): _node is never => false,
  setDocumentType: ignore,
  getDocumentTypeNodeName: () => '',
  getDocumentTypeNodePublicId: () => '',
  getDocumentTypeNodeSystemId: () => '',
  getNodeSourceCodeLocation: ignore,
  setNodeSourceCodeLocation: ignore,
  updateNodeSourceCodeLocation: ignore,
};
