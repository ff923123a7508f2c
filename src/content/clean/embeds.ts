import { squash, tryParseUrl } from '../../core/index.js';
import { createElement, type ElementNode, find, named } from '../../dom/index.js';
import type { Rule } from './page.js';

const KINDS = new Map([
  ['iframe', 'Embedded page'],
  ['embed', 'Embedded file'],
  ['object', 'Embedded file'],
  ['video', 'Video'],
  ['audio', 'Audio'],
  ['lite-youtube', 'Video'],
]);

function addressOf(element: ElementNode): string | undefined {
  const { attributes } = element;
  if (attributes.videoid) return `https://www.youtube.com/embed/${encodeURIComponent(attributes.videoid)}`;
  const lazy = attributes['data-src'] ?? attributes['data-lazy-src'];
  return lazy ?? attributes.src ?? attributes.data ?? find(element, named('source'))?.attributes.src;
}

/** The page where a person would watch what a player's address shows. */
function watchPage(address: string): string | undefined {
  const url = tryParseUrl(address);
  const id = /^\/(?:embed|video)\/([\w-]+)$/.exec(url?.pathname ?? '')?.[1];
  if (!url || !id || id === 'videoseries') return undefined;
  if (/(^|\.)youtube(-nocookie)?\.com$/.test(url.hostname)) return `https://www.youtube.com/watch?v=${id}`;
  return url.hostname === 'player.vimeo.com' ? `https://vimeo.com/${id}` : undefined;
}

/** Players and frames become links to what they show. */
export const recogniseEmbed: Rule = (element, page) => {
  const kind = KINDS.get(element.name);
  if (!kind) return undefined;
  const { title, width, height, type, 'aria-label': label } = element.attributes;
  const address = page.resolve(addressOf(element));
  if (!address || !page.keepsLinks || /^[01](px)?$/.test(width ?? '') || /^[01](px)?$/.test(height ?? '')) return null;
  if (type?.startsWith('image/'))
    return page.keepsImages ? createElement('img', { src: address, alt: squash(title ?? '') }) : null;
  const video = watchPage(address);
  const text = squash(title ?? label ?? '') || (video ? 'Video' : kind);
  return createElement('p', { class: 'embed' }, [createElement('a', { href: video ?? address }, [text])]);
};
