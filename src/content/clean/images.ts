import { squash } from '../../core/index.js';
import { childElements, createElement, type ElementNode, TextNode } from '../../dom/index.js';
import type { Rule, WorkingPage } from './page.js';

const LAZY_SOURCE = /^data-(?:[\w-]*-)?(?:[a-z]*src|original|lazy|lazyload|image|url|echo)$/;
const IMAGE_FILE = /^\S+\.(?:jpe?g|png|gif|webp|avif|svg)(?:[?#!@]\S*)?$/i;
const LAZY_SET = /^data-[\w-]*srcset$/;
const PLACEHOLDER = /^\s*(?:data:|about:|#?$)|(?:^|[/_-])(?:spacer|blank|transparent|1x1|pixel)\.(?:gif|png)/i;
const WAITING = /(?:^|[/_-])(?:loading|loader|lazy\w*|placeholder|gr[ae]y|none|empty)\.(?:gif|png|svg|jpg)/i;
const CANDIDATE = /[^\s,]\S*?(?:,(?:\s|$)|\s+[^,]*,?|$)/g;

/** The largest candidate of a `srcset`. Its URLs may hold commas, so it is split at white space first. */
function largestCandidate(srcset: string | undefined): string | undefined {
  if (!srcset) return undefined;
  let best: { url: string; size: number } | undefined;
  const candidates = srcset.match(CANDIDATE) ?? [];
  for (let at = 0; at < candidates.length; at++) {
    const candidate = candidates[at] as string;
    const space = candidate.search(/,?(?:\s|$)/);
    const url = candidate.slice(0, space);
    const size = Number.parseFloat(candidate.slice(space)) || 1;
    if (size > (best?.size ?? 0) && !PLACEHOLDER.test(url)) best = { url, size };
  }
  return best?.url;
}

function attributeLike(element: ElementNode, pattern: RegExp): string | undefined {
  for (const name in element.attributes) {
    const value = name.startsWith('data-') && pattern.test(name) && element.attributes[name];
    if (value && /[./]/.test(value) && !/^\s*[[{]/.test(value) && !PLACEHOLDER.test(value)) return value;
  }
  return undefined;
}

const fromSets = (element: ElementNode): string | undefined =>
  largestCandidate(attributeLike(element, LAZY_SET) ?? element.attributes.srcset);

const anyImageAddress = ({ attributes }: ElementNode): string | undefined =>
  Object.entries(attributes).find(
    ([name, value = '']) =>
      !/^(?:src|alt|title|srcset)$|name|title|error|fallback|link/.test(name) &&
      !PLACEHOLDER.test(value) &&
      (IMAGE_FILE.test(value) || (/src|img|image|url/.test(name) && /^(?:https?:)?\/\S+$/.test(value))),
  )?.[1];

function sourceOf(image: ElementNode): string | undefined {
  const { src = '' } = image.attributes;
  const isBlank = PLACEHOLDER.test(src);
  // Each lazy loader has its own name for the attribute, so beside a placeholder any address of an image counts.
  const unnamed =
    isBlank || WAITING.test(src) || /(?:^|\s)lazy(?:load)?(?:\s|$)/.test(image.attributes.class ?? '')
      ? anyImageAddress(image)
      : undefined;
  const own = fromSets(image) ?? attributeLike(image, LAZY_SOURCE) ?? unnamed ?? (isBlank ? undefined : src);
  if (own || image.parent?.name !== 'picture') return own;
  const source = childElements(image.parent).find(fromSets);
  return source && fromSets(source);
}

const isTrackingPixel = ({ attributes: { width, height } }: ElementNode): boolean =>
  /^[01]$/.test(width ?? '') && /^[01]$/.test(height ?? '');

export function imageUrl(image: ElementNode, page: WorkingPage): string | undefined {
  return isTrackingPixel(image) ? undefined : page.resolve(sourceOf(image));
}

export const recogniseImage: Rule = (element, page) => {
  if (element.name !== 'img' && element.name !== 'amp-img') return undefined;
  const { id, class: names, width, height } = element.attributes;
  const alt = squash(element.attributes.alt ?? '');
  if (/emoji|smiley/.test(names ?? '') && alt) return new TextNode(alt);
  const src = page.keepsImages ? imageUrl(element, page) : undefined;
  return src ? createElement('img', { id, class: names, width, height, src, alt }) : null;
};
