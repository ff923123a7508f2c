import { type Link, stringAt } from '../../core/index.js';
import type { Survey } from '../survey.js';
import type { Resolve } from '../urls.js';
import { Payload } from './payload.js';

const PAGE_PATH = /^\/(?!\/|_next\/)[^\s?#[\]:*]*(?<!\.[a-z]{2,5})$/i;

/** The pages that a Next.js site's navigation names. Those in a folded part of its sidebar have no link in the HTML. */
export function payloadLinks({ scripts }: Survey, resolve: Resolve, pageUrl: string): Link[] {
  if (!scripts.some(({ attributes }) => attributes.src?.includes('/_next/'))) return [];
  const payload = new Payload(scripts, pageUrl);
  return payload.objects.flatMap((entry) => {
    const path = stringAt(entry.url ?? entry.route ?? entry.href);
    const text = stringAt(entry.title) ?? stringAt(entry.label) ?? stringAt(entry.name);
    // Nextra gives a folder a route even when it has no page.
    const isBareFolder = entry.route && Array.isArray(entry.children) && !entry.frontMatter;
    const url = path && text && !isBareFolder && PAGE_PATH.test(path) && resolve(payload.address(path));
    return url ? { url, text: text.startsWith('$') ? '' : text } : [];
  });
}
