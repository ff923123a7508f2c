import { rewriteLinks } from '../../content/index.js';
import { isWebUrl, redactUrl, tryParseUrl, withoutFragment } from '../../core/index.js';

const VIDEO_FILE = /\.(mp4|m4v|webm|mov|ogv)$/i;

/** Replaces the address of each image, and of each link to a video file. `place` gives the new one, or nothing. */
export const rewriteMedia = (markdown: string, base: string, place: (url: string) => string | undefined): string =>
  rewriteLinks(markdown, (target, kind) => {
    const url = tryParseUrl(target, base || undefined);
    if (!url || !isWebUrl(url) || (kind === 'link' && !VIDEO_FILE.test(url.pathname))) return undefined;
    return place(redactUrl(withoutFragment(url.href)))?.concat(url.hash.replace(/[()]/g, ''));
  });

/** The images and videos of some Markdown, once each. */
export function mediaIn(markdown: string, base: string): string[] {
  const urls = new Set<string>();
  rewriteMedia(markdown, base, (url) => void urls.add(url));
  return [...urls];
}
