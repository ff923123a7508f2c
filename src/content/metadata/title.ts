import { squash } from '../../core/index.js';
import { findOutermost, named, textContent } from '../../dom/index.js';
import type { Sources } from './sources.js';

const SEPARATOR = / (?:[|\-–—·•»/]|::) |[|｜]/;
const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

function withoutSiteName(title: string, site: string | undefined): string {
  const parts = title.split(SEPARATOR);
  const [first = '', last = ''] = [parts[0], parts.at(-1)];
  if (parts.length < 2) return title;
  if (site && letters(first) === letters(site)) return title.slice(first.length).replace(SEPARATOR, '').trim();
  const endsInSite = site ? letters(last).includes(letters(site)) : / [|—] /.test(title);
  return endsInSite ? title.slice(0, -last.length).replace(/[\s|｜\-–—·•»/:]{1,4}$/, '') : title;
}

/** The page's heading when its declared titles bear it out, else the best of those without the site's name. */
export function readTitle(sources: Sources, site: string | undefined): string | undefined {
  const { title } = sources.survey;
  const declared = [
    sources.linked('headline')[0],
    sources.meta('og:title', 'twitter:title'),
    title && squash(textContent(title)),
  ].filter((text): text is string => Boolean(text));
  const headings = findOutermost(sources.visible, named('h1'))
    .slice(0, 10)
    .map((heading) => squash(textContent(heading)))
    .filter((text) => letters(text) && letters(text) !== letters(site ?? ''));
  const confirmed = headings.filter((heading) => declared.some((text) => letters(text).includes(letters(heading))));
  const [longest] = confirmed.sort((a, b) => b.length - a.length);
  return longest ?? (declared[0] ? withoutSiteName(declared[0], site) : headings[0]);
}
