import { type Resolve, resolverOf, type Survey, surveyPage } from '../../content/index.js';
import { squash, tryParseUrl } from '../../core/index.js';
import { type ElementNode, find, named, readableText, textContent } from '../../dom/index.js';
import { countryOfPage } from '../values/countries.js';
import { keyOf } from '../values/words.js';
import { type Line, readLines } from './lines.js';
import { Zones } from './zones.js';

/** A page, with what every reader of its stores needs to know about it. */
export interface StorePage {
  tree: ElementNode;
  survey: Survey;
  resolve: Resolve;
  url?: string;
  countryHint?: string;
  lines: Line[];
  zones: Zones;
  mainLines: Line[];
  title: string;
  heading?: Line;
  /** The ways in which the site names itself, as keys. */
  brands: string[];
}

export const metaContent = ({ metas }: Survey, name: string): string | undefined =>
  metas.find(({ attributes }) => (attributes.property ?? attributes.name) === name)?.attributes.content;

function brandsOf(survey: Survey, url: string | undefined): string[] {
  const logo = survey.anchors.find(
    ({ attributes }) => attributes.href === '/' || /logo|brand/.test(attributes.class ?? ''),
  );
  const logoText = logo && (readableText(logo) || find(logo, named('img'))?.attributes.alt);
  const host = tryParseUrl(url ?? '')
    ?.hostname.replace(/(\.(co|com|org|net))?\.[a-z]+$/, '')
    .split('.')
    .at(-1);
  const names = [metaContent(survey, 'og:site_name'), logoText?.replace(/\b(logo|home(page)?)\b/gi, ''), host];
  return names.map((name) => keyOf(name?.replace(/ and /i, ' '))).filter((key) => key.length > 2 && /\p{L}/u.test(key));
}

export function openPage(tree: ElementNode, givenUrl: string | undefined, country?: string): StorePage {
  const survey = surveyPage(tree);
  const canonical = survey.relations.find(({ attributes }) => attributes.rel === 'canonical')?.attributes.href;
  const url = givenUrl ?? tryParseUrl(canonical ?? '')?.href;
  const lines = readLines(tree);
  const zones = new Zones(lines);
  const mainLines = lines.filter((_, index) => zones.ofLine(index) === 'main');
  return {
    tree,
    survey,
    resolve: resolverOf(survey, url),
    url,
    countryHint: country ?? countryOfPage(url, survey.html?.attributes.lang),
    lines,
    zones,
    mainLines,
    title: squash(survey.title ? textContent(survey.title) : ''),
    heading: mainLines.find(({ level }) => level === 1),
    brands: brandsOf(survey, url),
  };
}
