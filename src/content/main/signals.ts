import { tryParseUrl } from '../../core/index.js';
import { textContent } from '../../dom/index.js';
import type { Survey } from '../survey.js';

/** What a page declares about itself outside its body. */
export interface Signals {
  url: string;
  title: string;
  description: string;
  /** Whether its address or its markup calls it a forum thread or a question with answers. */
  isDiscussion: boolean;
  /** Whether it calls itself an article. */
  isArticle: boolean;
  /** Whether it calls itself the page of a product. */
  isProduct: boolean;
  /** Numbers that tell one type of page from another. */
  type: number[];
}

const OPEN_GRAPH_TYPES = [/article|blog/i, /product/i, /website/i];
const SCHEMA_TYPES = [/Article|BlogPosting/, /Product/, /Discussion|QAPage/, /ItemList|CollectionPage/];
const DISCUSSION_ADDRESS =
  /^[^/]*forum|^(?:boards?|discuss\w*|discourse)\.|\/(?:forums?|threads?|t|discussions?)\/|showthread|(?:view|show)topic|\/(?:questions|topic)\/\d|\/r\/\w+\/comments\//i;
const PRODUCT_ADDRESS = /\/(products?|p|dp|ip|itm|item|app)\//i;
const PATHS = [
  /forum|thread|topic|discuss|communit|question|\/t\/|\/comments\//i,
  PRODUCT_ADDRESS,
  /collections?\b|categor|\/(c|b|shop|browse|tags?)\//i,
  /blog|news|article|stor(y|ies)|\/20\d\d\//i,
  /\bdocs?\b|manual|reference|wiki|\bapi\b|tutorial/i,
  /service|solution|feature|pricing/i,
];

export function readSignals(survey: Survey, schemaTypes: string[], url = ''): Signals {
  const meta = (name: string): string =>
    survey.metas.find(({ attributes }) => (attributes.property ?? attributes.name) === name)?.attributes.content ?? '';
  const { hostname = '', pathname = '' } = tryParseUrl(url) ?? {};
  const segments = pathname.split('/').filter(Boolean);
  const [openGraphType, types] = [meta('og:type'), schemaTypes.join(' ')];
  const isDated = meta('article:published_time') !== '';
  const isArticle = /article/i.test(openGraphType) || /Article|BlogPosting/.test(types) || isDated;
  return {
    url,
    title: `${meta('og:title')} ${survey.title ? textContent(survey.title) : ''}`,
    description: meta('description') || meta('og:description'),
    isDiscussion: DISCUSSION_ADDRESS.test(hostname + pathname) || /Discussion|QAPage/.test(types),
    isArticle,
    isProduct:
      !isArticle && (/product/i.test(openGraphType) || /Product/.test(types) || PRODUCT_ADDRESS.test(pathname)),
    type: [
      ...OPEN_GRAPH_TYPES.map((pattern) => Number(pattern.test(openGraphType))),
      ...SCHEMA_TYPES.map((pattern) => Number(pattern.test(types))),
      ...PATHS.map((pattern) => Number(pattern.test(hostname + pathname))),
      Number(isDated),
      // Without an address, the page is taken for a usual one rather than for a home page.
      url ? segments.length : 2,
      url ? (segments.at(-1)?.split(/[-_]/).length ?? 0) : 3,
    ],
  };
}
