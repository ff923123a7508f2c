import { baseUrl, surveyPage } from '../content/index.js';
import { type ElementNode, textContent } from '../dom/index.js';
import { webUrl } from './site.js';

/** What the start page tells about the site's lists. */
export interface StartPage {
  /** What its relative addresses start from. */
  base: string;
  sitemaps: string[];
  generator: string;
  /** The addresses of its scripts and style sheets. */
  assets: string[];
  inlineScripts: string;
  tree: ElementNode;
  html?: ElementNode;
}

export function readStartPage(tree: ElementNode, url: string): StartPage {
  const { baseHref, relations, scripts, metas, html } = surveyPage(tree);
  const base = baseUrl(url, baseHref) ?? url;
  const addresses = (elements: ElementNode[]): string[] =>
    elements.flatMap(({ attributes: { src, href = src } }) => (href && webUrl(href, base)) || []);
  const related = (relation: string): ElementNode[] =>
    relations.filter(({ attributes }) => attributes.rel?.toLowerCase().split(/\s+/).includes(relation));
  const generators = metas.filter(({ attributes }) => attributes.name?.toLowerCase() === 'generator');
  return {
    base,
    sitemaps: addresses(related('sitemap')),
    generator: generators.map(({ attributes }) => attributes.content).join(' '),
    assets: addresses([...scripts, ...related('stylesheet')]),
    inlineScripts: scripts.map(textContent).join('\n'),
    tree,
    html,
  };
}
