import { Graph, readJsonLd } from '../../content/index.js';
import { type JsonObject, tryParseUrl } from '../../core/index.js';
import { closest, type ElementNode, findAll, named, readableText, textContent } from '../../dom/index.js';
import { type Page, type Tree, treeOf } from '../../select/index.js';
import { imageAddress } from '../schema/values.js';
import { callsToAction, socialLinks } from './links.js';
import { readStyles } from './styles.js';

const ORGANISATION = /Organi[sz]ation$|Business$|^(Corporation|Store|Restaurant|Brand|NGO)$/;

function leadsHome({ name, attributes }: ElementNode, tree: Tree): boolean {
  const url = name === 'a' ? tree.resolve(attributes.href) : undefined;
  const isOwn = url && (!tree.url?.startsWith('http') || tryParseUrl(url)?.origin === tryParseUrl(tree.url)?.origin);
  return Boolean(isOwn) && /^(https?:\/\/[^/]+)?[./]*([a-z]{2}(-\w\w)?\/?|index\.\w+)?$/i.test(attributes.href ?? '');
}

/** The first image that is called a logo and leads home; failing that, one that does either in the page's header. */
function logoImage(tree: Tree): ElementNode | undefined {
  const saysLogo = ({ attributes: { class: names, id, alt, src } }: ElementNode): boolean =>
    /logo|brand/i.test(`${names} ${id} ${alt} ${src?.slice(0, 300)}`);
  const isHeader = ({ name, attributes }: ElementNode): boolean =>
    /header|nav|masthead/i.test(name === 'body' ? '' : `${name} ${attributes.class} ${attributes.id}`);
  const images = findAll(tree.root, named('img')).filter(imageAddress);
  const scores = images.map(
    (image, index) =>
      2 * Number(Boolean(closest(image, saysLogo, 2))) +
      2 * Number(Boolean(closest(image, (outer) => leadsHome(outer, tree), 3))) +
      Number(index === 0 || Boolean(closest(image, isHeader))),
  );
  const best = [5, 4, 3].find((score) => scores.includes(score));
  return best ? images[scores.indexOf(best)] : undefined;
}

/** The part of the title that spells the site's host, or else its last part. */
function nameInTitle({ survey, url }: Tree): string | undefined {
  const parts = survey.title ? readableText(survey.title).split(/ [-|–—·•] |: /) : [];
  const host = tryParseUrl(url ?? '')?.hostname.replaceAll('-', '') ?? '';
  return (
    parts.find((part) => part.length > 2 && host.includes(part.toLowerCase().replace(/[\s'’&-]/g, ''))) ?? parts.at(-1)
  );
}

const relation = ({ survey, resolve }: Tree, pattern: RegExp): string[] =>
  survey.relations
    .filter(({ attributes }) => pattern.test(attributes.rel ?? ''))
    .flatMap(({ attributes }) => resolve(attributes.href) ?? []);

export const styleSheetsOf = (page: Page): string[] => [...new Set(relation(treeOf(page), /^stylesheet$/i))];

/** How a site presents itself. `sheets` is the text of the style sheets that the page links to. */
export function readBrand(page: Page, sheets: string[]): JsonObject {
  const tree = treeOf(page);
  const { metas, styles, scripts } = tree.survey;
  const meta = (key: string) =>
    metas.find(({ attributes }) => (attributes.property ?? attributes.name) === key)?.attributes.content?.trim();
  const graph = new Graph(readJsonLd(scripts));
  const organisation = graph.ofType(ORGANISATION);
  const image = logoImage(tree);
  const inline = findAll(tree.root, ({ attributes }) => attributes.style !== undefined).map(
    ({ attributes }) => attributes.style,
  );
  const brand = {
    name:
      meta('og:site_name') ||
      graph.texts(organisation ?? graph.ofType(/^WebSite$/))[0] ||
      meta('application-name') ||
      nameInTitle(tree),
    description: meta('description') || meta('og:description'),
    logo:
      tree.resolve(graph.texts(organisation?.logo, 'url')[0] ?? (image && imageAddress(image))) ??
      relation(tree, /apple-touch-icon/i)[0],
    icon: relation(tree, /(^|\s)icon(\s|$)/i)[0],
    ...readStyles([...styles.map(textContent), ...sheets, ...inline].join(';'), meta('theme-color')),
    social: socialLinks(tree, graph.texts(organisation?.sameAs)),
    callsToAction: callsToAction(tree),
  };
  return Object.fromEntries(Object.entries(brand).filter(([, value]) => value));
}
