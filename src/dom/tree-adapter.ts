import { html, type Token, type TreeAdapter, type TreeAdapterTypeMap } from 'parse5';
import { type Attributes, append, CommentNode, type DomNode, ElementNode, type Namespace, TextNode } from './nodes.js';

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

const NAMESPACE_URLS: Record<Namespace, html.NS> = { html: html.NS.HTML, svg: html.NS.SVG, math: html.NS.MATHML };
const namespaceOf = (url: html.NS): Namespace => (url === html.NS.HTML ? 'html' : url === html.NS.SVG ? 'svg' : 'math');

function toAttributes(list: Token.Attribute[]): Attributes {
  const attributes: Attributes = {};
  for (const { prefix, name, value } of list) attributes[prefix ? `${prefix}:${name}` : name] = value;
  return attributes;
}

function insertBefore(parent: ElementNode, node: DomNode, reference: DomNode): void {
  node.parent = parent;
  // The parser only inserts before the table that it has open, which is at or near the end.
  parent.children.splice(parent.children.lastIndexOf(reference), 0, node);
}

/** Has parse5 build our nodes. One adapter serves one document. */
export function createTreeAdapter(): TreeAdapter<Tree> {
  let mode = html.DOCUMENT_MODE.NO_QUIRKS;
  const ignore = (): undefined => undefined;
  return {
    createDocument: () => new ElementNode('#document'),
    createDocumentFragment: () => new ElementNode('#fragment'),
    createElement: (name, url, list) => new ElementNode(name, toAttributes(list), namespaceOf(url)),
    createCommentNode: (text) => new CommentNode(text),
    createTextNode: (text) => new TextNode(text),

    appendChild: append,
    insertBefore,
    detachNode(node) {
      node.parent?.children.splice(node.parent.children.lastIndexOf(node), 1);
      node.parent = null;
    },
    insertText(parent, text) {
      const last = parent.children.at(-1);
      if (last?.kind === 'text') last.text += text;
      else append(parent, new TextNode(text));
    },
    insertTextBefore(parent, text, reference) {
      const previous = parent.children[parent.children.lastIndexOf(reference) - 1];
      if (previous?.kind === 'text') previous.text += text;
      else insertBefore(parent, new TextNode(text), reference);
    },
    adoptAttributes(element, list) {
      for (const { name, value } of list) element.attributes[name] ??= value;
    },
    setTemplateContent(template, content) {
      template.content = content;
    },
    setDocumentMode(_document, value) {
      mode = value;
    },

    getTemplateContent: (template) => template.content ?? template,
    getDocumentMode: () => mode,
    getFirstChild: (node) => node.children[0] ?? null,
    getChildNodes: (node) => node.children,
    getParentNode: (node) => node.parent,
    getAttrList: (element) => Object.entries(element.attributes).map(([name, value = '']) => ({ name, value })),
    getTagName: (element) => element.name,
    getNamespaceURI: (element) => NAMESPACE_URLS[element.namespace],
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
}
