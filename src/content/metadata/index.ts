import { type Metadata, type MetaTag, squash, tryParseUrl } from '../../core/index.js';
import { type ElementNode, readableText } from '../../dom/index.js';
import type { Survey } from '../survey.js';
import type { Resolve } from '../urls.js';
import { readAuthor } from './author.js';
import { toIsoDate } from './date.js';
import { Graph, readJsonLd } from './json-ld.js';
import { readPublished } from './published.js';
import { Shown } from './shown.js';
import { Sources } from './sources.js';
import { readTitle } from './title.js';

export { toIsoDate } from './date.js';
export { Graph, parseLenientJson, readJsonLd, typesOf } from './json-ld.js';

/** Each meta tag that has a name and a value, in the page's order and spelling. */
export const readMetaTags = ({ metas }: Survey): MetaTag[] =>
  metas.flatMap(({ attributes: { name, property, itemprop, 'http-equiv': header, content } }) => {
    const key = name ?? property ?? itemprop ?? header;
    return key && content !== undefined ? { name: key, content } : [];
  });

/** What a page says about itself. Fields that it leaves open are absent. */
export function readMetadata(
  survey: Survey,
  visible: ElementNode,
  resolve: Resolve,
  url?: string,
  skipsByline = false,
): Omit<Metadata, 'wordCount'> {
  const schemaOrg = readJsonLd(survey.scripts);
  const graph = new Graph(schemaOrg);
  const sources = new Sources(survey, graph, visible);
  const declaredSite =
    sources.meta('og:site_name') ??
    graph.texts(graph.ofType(/^WebSite$/))[0] ??
    sources.linked('publisher')[0] ??
    sources.meta('application-name');
  const address = tryParseUrl(url ?? '') ?? undefined;
  const { title, heading, site: titledSite } = readTitle(sources, declaredSite, address);
  const site = declaredSite ?? titledSite;
  const shown = new Shown(visible, heading);
  const language =
    survey.html?.attributes.lang ||
    survey.html?.attributes['xml:lang'] ||
    sources.meta('content-language', 'og:locale') ||
    sources.linked('inLanguage')[0];
  const metadata = {
    title,
    author: !skipsByline && readAuthor(sources, shown, [site, address?.hostname.split('.').at(-2)]),
    published: !skipsByline && readPublished(sources, shown, language, url, survey.title && readableText(survey.title)),
    modified: toIsoDate(sources.linked('dateModified')[0] ?? sources.meta('article:modified_time', 'og:updated_time')),
    description:
      sources.meta('description', 'og:description', 'twitter:description') ?? sources.linked('description')[0],
    language: language?.trim().replace('_', '-'),
    site,
    image: resolve(sources.meta('og:image', 'og:image:url', 'twitter:image') ?? sources.linked('image', 'url')[0]),
    favicon: resolve(sources.relation(/(^|\s)icon(\s|$)/i) ?? sources.relation(/apple-touch-icon/i)),
    canonical: resolve(sources.relation(/^canonical$/i)),
    schemaOrg: schemaOrg.length > 0 ? schemaOrg : undefined,
  };
  return Object.fromEntries(
    Object.entries(metadata)
      .filter(([, value]) => value)
      .map(([name, value]) => [name, typeof value === 'string' ? squash(value) : value]),
  );
}
