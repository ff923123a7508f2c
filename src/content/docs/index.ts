import { tryParseUrl } from '../../core/index.js';
import {
  compileSelector,
  createElement,
  type ElementNode,
  find,
  findOutermost,
  isHeading,
  named,
  removeAll,
  walk,
} from '../../dom/index.js';
import type { CleanPage } from '../clean/index.js';
import type { Survey } from '../survey.js';
import { removeChrome, removeMasthead, removeSideBoxes } from './chrome.js';
import { GENERATORS, type Generator } from './generators.js';
import { Sizes } from './sizes.js';

const BY_MARK = new Map(
  GENERATORS.flatMap((generator) => generator.marks?.map((mark) => [mark, generator] as const) ?? []),
);
const ANY_MARK = new RegExp([...BY_MARK.keys()].map((mark) => mark.slice(1)).join('|'));
const DOCS_ADDRESS =
  /^(?:docs?|developers?|learn|manual|man|wiki|api)\.|\/(?:docs?|documentation|manual|reference|handbook|api|man\d?)\//i;
const POST_ADDRESS = /blog|forum|thread|topic|question|discuss|\/(?:posts?|news|20\d\d)\//i;
// What pages without a main landmark call the box that does its job.
const CONTENT_ID = /^(?:(?:main|page|docs?)[-_]?)?(?:content|body)s?$|^main$/i;
const LANDMARK = /^(?:main|article|nav|aside|footer)$/;
// Enough to be a reference page wherever it is served. A code block counts as three.
const MANY_CODE_MARKS = 12;
const MOST_MANUAL_SCRIPTS = 12;

const isSideLandmark = ({ name }: ElementNode): boolean => name === 'nav' || name === 'aside';

/** What the page is made of, from one pass over its clean tree. */
function inspect(root: ElementNode) {
  const found = {
    mains: [] as ElementNode[],
    namedBoxes: [] as ElementNode[],
    landmarks: 0,
    code: 0,
    terms: 0,
    headings: 0,
  };
  walk(root, (element) => {
    const { name, attributes } = element;
    if (name === 'main' || attributes.role === 'main') found.mains.push(element);
    else if (attributes.id && name !== 'a' && CONTENT_ID.test(attributes.id)) found.namedBoxes.push(element);
    if (LANDMARK.test(name)) found.landmarks++;
    else if (isHeading(element)) found.headings++;
    else if (name === 'pre') found.code += 3;
    else if (name === 'code' || name === 'tt' || name === 'dt') found.code++;
    if (name === 'dt') found.terms++;
  });
  return found;
}

/** The generators that have left an id or a class of theirs. */
function markedBy({ ids, classes }: CleanPage['names']): (Generator | undefined)[] {
  if (!ANY_MARK.test(ids.concat(classes).join(' '))) return [];
  const marks = [
    ...ids.map((id) => `#${id}`),
    ...classes.flatMap((names) => names.split(/\s+/).map((one) => `.${one}`)),
  ];
  return marks.map((mark) => BY_MARK.get(mark)).filter(Boolean);
}

function headOf({ metas, scripts, relations, body }: Survey): string {
  const generators = metas
    .filter(({ attributes }) => attributes.name?.toLowerCase() === 'generator')
    .map(({ attributes }) => attributes.content);
  const files = [
    ...scripts.map(({ attributes }) => attributes.src),
    ...relations.map(({ attributes }) => attributes.rel === 'stylesheet' && attributes.href),
  ];
  return [...generators, ...files.filter(Boolean).slice(0, 40), /\brustdoc\b/.exec(body?.attributes.class ?? '')].join(
    ' ',
  );
}

function generatorsOf(names: CleanPage['names'], survey: Survey): Generator[] {
  const [marked, head] = [markedBy(names), headOf(survey)];
  return GENERATORS.filter((generator) => marked.includes(generator) || generator.head?.test(head));
}

const compiled = new Map<string, ReturnType<typeof compileSelector>>();

/** Every page of a site asks for the same few. Each asks about a clean copy of its own, so no test goes stale. */
function testFor(selector: string): ReturnType<typeof compileSelector> {
  const test = compiled.get(selector) ?? compileSelector(selector);
  compiled.set(selector, test);
  return test;
}

/** Whether a generator has marked the page's content or its chrome, which leaves nothing to guess. */
export const isMarkedUp = ({ root, names }: CleanPage, survey: Survey): boolean =>
  generatorsOf(names, survey).some(({ content, chrome }) =>
    content.some((selector) => {
      const part = find(root, testFor(selector));
      return part && (part.name !== 'body' || (chrome && find(part, testFor(chrome))));
    }),
  );

function ofGenerator(root: ElementNode, { content, chrome }: Generator, sizes: Sizes): ElementNode[] {
  for (const selector of content) {
    const parts = findOutermost(root, testFor(selector)).filter((part) => sizes.text(part) > 0);
    if (parts.length === 0) continue;
    const isChrome = chrome && testFor(chrome);
    if (isChrome) removeAll(parts.flatMap((part) => findOutermost(part, isChrome)));
    // A whole body also holds whatever the site's own template puts around the generator's output.
    if (selector === 'body') for (const part of parts) removeMasthead(part, sizes);
    return parts;
  }
  return [];
}

/** Menus beside the box do not count: on a short page, their labels alone can outweigh the text. */
function holdsMostProse(box: ElementNode, root: ElementNode, sizes: Sizes): boolean {
  const menus = findOutermost(root, (element) => element === box || isSideLandmark(element)).filter(
    (element) => element !== box && sizes.linkShare(element) > 0.5,
  );
  return sizes.prose(box) > menus.reduce((prose, menu) => prose - sizes.prose(menu), sizes.prose(root)) / 2;
}

/** The article inside a main landmark, when it holds the title and nearly all of the prose. */
function narrowed(main: ElementNode, sizes: Sizes): ElementNode {
  const article = find(main, (element) => element.name === 'article' && sizes.prose(element) > sizes.prose(main) * 0.8);
  return article && find(article, named('h1')) ? article : main;
}

/**
 * The content of a documentation page, all of it, where the page says which part that is: by its generator's
 * markup, by a main landmark on a documentation site, or by being a plain manual with little else on it.
 * Gives undefined for any other page, whose tree is then unchanged.
 */
export function markedContent(
  { root, names }: CleanPage,
  survey: Survey,
  url: string | undefined,
): ElementNode | undefined {
  const generators = generatorsOf(names, survey);
  const address = tryParseUrl(url ?? '');
  const isDocsSite = address !== undefined && DOCS_ADDRESS.test(address.host + address.pathname);
  const isForSharing = survey.metas.some(({ attributes }) => attributes.property?.startsWith('og:'));
  if (generators.length === 0 && !isDocsSite && isForSharing) return undefined;

  const { mains, namedBoxes, landmarks, code, terms, headings } = inspect(root);
  // Old forums and news sites have no landmarks either, and lay their pages out with definition lists.
  const isPost =
    (POST_ADDRESS.test(url ?? '') && survey.scripts.length > 0) || survey.scripts.length > MOST_MANUAL_SCRIPTS;
  const hasCode = code >= 3 && (isDocsSite || !isPost);
  const isPlainManual = landmarks === 0 && !isForSharing && (hasCode || (isDocsSite && headings > 0));
  const isReference = !isForSharing && code - terms >= MANY_CODE_MARKS && !POST_ADDRESS.test(url ?? '');
  const isManual = isDocsSite ? code > 0 || !isForSharing : isReference;
  if (generators.length === 0 && !isPlainManual && !isManual) return undefined;

  const sizes = new Sizes(root);
  let parts: ElementNode[] = [];
  for (const generator of generators) if (parts.length === 0) parts = ofGenerator(root, generator, sizes);
  const isMarked = parts.length > 0;
  const main = mains.at(-1) ?? (isPlainManual ? undefined : namedBoxes.find((box) => !find(box, isSideLandmark)));
  if (parts.length === 0 && main && holdsMostProse(main, root, sizes)) parts = [narrowed(main, sizes)];
  if (parts.length === 0 && isPlainManual) parts = [root];
  if (parts.length === 0) return undefined;

  const content = parts.length === 1 && parts[0] ? parts[0] : createElement('div', {}, parts);
  if (!isMarked) removeSideBoxes(content, sizes);
  removeChrome(content, parts.length === 1 ? sizes : new Sizes(content));
  return content;
}
