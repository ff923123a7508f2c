export interface Serialiser {
  /** HTML that stands in place of an element's children. */
  replaced: Map<Element, string>;
  element(element: Element): string;
  page(): string;
}

/**
 * Writes the live page as HTML that stands alone, and leaves the page as it is. Open shadow roots become declarative
 * ones, and same-origin frames become part of the page.
 */
export function createSerialiser(): Serialiser {
  const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
  const RAW_TEXT = /^(script|style|xmp|noembed|noframes)$/;
  const INLINE = /^(a|abbr|b|button|code|data|del|em|i|ins|kbd|label|mark|s|small|span|strong|time|u)$/;
  const LONGEST_NOTICE = 200;
  const replaced = new Map<Element, string>();

  const escaped = (text: string): string =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const attribute = (name: string, value: string): string => ` ${name}="${escaped(value).replaceAll('"', '&quot;')}"`;

  function children(parent: Node): string {
    let html = '';
    for (let node = parent.firstChild; node; node = node.nextSibling) {
      if (node.nodeType === Node.ELEMENT_NODE) html += element(node as Element);
      else if (node.nodeType === Node.TEXT_NODE) html += escaped(node.nodeValue ?? '');
    }
    return html;
  }

  /** An app's spare messages are hidden by its style sheets. Anything longer may be a tab or a folded section. */
  function isHiddenNotice(one: Element): boolean {
    if (!(one instanceof HTMLElement) || one.hidden || one.checkVisibility()) return false;
    if (!one.parentElement?.checkVisibility() || one.matches('head, script, style, template, option, details > *'))
      return false;
    const length = one.textContent.trim().length;
    if (length === 0 || length > LONGEST_NOTICE || getComputedStyle(one).display !== 'none') return false;
    return !one.matches('pre, :has(pre, table, math)');
  }

  const touches = (node: Node | null, edge: RegExp): boolean => node !== null && edge.test(node.nodeValue ?? 'x');

  /** The part of an element's computed style that changes how its text reads, for the few elements where it can. */
  function flowOf(one: Element): string {
    const name = one.localName;
    if (!(one instanceof HTMLElement) || !one.firstChild || /^(script|style|title|pre|textarea)$/.test(name)) return '';
    const isTouching = INLINE.test(name) && (touches(one.previousSibling, /\S$/) || touches(one.nextSibling, /^\S/));
    const texts = Array.from(one.childNodes).filter((node) => node.nodeType === Node.TEXT_NODE);
    const hasLines = texts.some((text) => text.nodeValue?.trim().includes('\n'));
    const hasInline =
      one.childNodes.length > 1 && Array.from(one.children).some((child) => INLINE.test(child.localName));
    if (!(isTouching || hasLines || hasInline || name === 'ol') || one.closest('pre')) return '';
    const style = getComputedStyle(one);
    const isSet = (property: string): boolean => Number.parseFloat(style.getPropertyValue(property)) >= 2;
    const spacing = ['margin-left', 'margin-right', 'padding-left', 'padding-right'].find(isSet);
    const declarations = [
      (isTouching || /flex|grid/.test(style.display)) && `display:${style.display}`,
      isTouching && spacing && `${spacing}:${style.getPropertyValue(spacing)}`,
      isTouching && /^su/.test(style.verticalAlign) && `vertical-align:${style.verticalAlign}`,
      hasLines && /^(pre|break)/.test(style.whiteSpace) && `white-space:${style.whiteSpace}`,
      name === 'ol' && /^(lower|upper)-/.test(style.listStyleType) && `list-style:${style.listStyleType}`,
    ];
    return style.display === 'none' ? '' : declarations.filter(Boolean).join(';');
  }

  function attributes(one: Element): string {
    let html = isHiddenNotice(one) ? ' hidden=""' : '';
    const flow = flowOf(one);
    if (flow) html += attribute('data-computed-style', flow);
    for (const { name, value } of Array.from(one.attributes)) {
      // A frame's links start from the frame's address.
      const isForeign = one.ownerDocument !== document && /^(href|src|poster)$/.test(name);
      html += attribute(name, isForeign && URL.canParse(value, one.baseURI) ? new URL(value, one.baseURI).href : value);
    }
    return html;
  }

  function content(one: Element): string {
    const { localName: name, shadowRoot } = one;
    if (RAW_TEXT.test(name)) return one.textContent.replace(new RegExp(`</(?=${name})`, 'gi'), '<\\/');
    if (name === 'template') return children((one as HTMLTemplateElement).content ?? one);
    const inner = replaced.get(one) ?? children(one);
    if (one === document.head) return `<meta charset="utf-8"><base${attribute('href', document.baseURI)}>${inner}`;
    if (shadowRoot) return `<template shadowrootmode="open">${children(shadowRoot)}</template>${inner}`;
    // A parser drops the first line break of these.
    return /^(pre|textarea)$/.test(name) && inner.startsWith('\n') ? `\n${inner}` : inner;
  }

  function element(one: Element): string {
    const name = one.localName;
    if (name === 'noscript' || name === 'base') return '';
    if (name === 'meta' && one.matches('[charset], [http-equiv=content-type i]')) return '';
    const frame = (one as HTMLIFrameElement).contentDocument?.body;
    if (frame && (frame.textContent.trim() || frame.localName === 'frameset'))
      return one.checkVisibility() || name === 'frame' ? `<div data-frame="">${children(frame)}</div>` : '';
    if (name === 'frameset') return one === document.body ? `<body>${children(one)}</body>` : children(one);
    return `<${name}${attributes(one)}>${VOID.test(name) ? '' : `${content(one)}</${name}>`}`;
  }

  return { replaced, element, page: () => `<!doctype html>\n${element(document.documentElement)}\n` };
}
