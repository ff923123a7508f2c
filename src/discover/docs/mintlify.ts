import { isJsonObject, stringAt, tryParseJson } from '../../core/index.js';
import type { DocsGenerator, DocsPage } from './generator.js';

const MAX_DEPTH = 32;

/** Tabs, anchors, versions, languages and groups nest in any order. Only `pages` and `root` name pages. */
function* pagesIn(node: unknown, section?: string, depth = 0): Generator<DocsPage> {
  if (depth > MAX_DEPTH) return;
  if (Array.isArray(node)) for (const child of node) yield* pagesIn(child, section, depth + 1);
  if (!isJsonObject(node)) return;
  const group = stringAt(node.group ?? node.tab) ?? section;
  for (const [key, value] of Object.entries(node)) {
    for (const child of [value].flat()) {
      if (typeof child !== 'string') yield* pagesIn(child, group, depth + 1);
      // "GET /users" stands for an endpoint, whose page has a name that only the site knows.
      else if ((key === 'pages' || key === 'root') && !/\s/.test(child)) {
        yield { url: child.replace(/^\/|\.mdx?$/g, '').replace(/(^|\/)index$/, ''), section: group };
      }
    }
  }
}

export const mintlify: DocsGenerator = {
  name: 'mintlify',
  built: ({ generator, assets }) => /mintlify/i.test(generator) || assets.some((url) => /mintlify|mintcdn/.test(url)),
  async list(site, root) {
    for (const name of ['docs.json', 'mint.json']) {
      const settings = tryParseJson((await site.text(root + name, 'guessed'))?.text ?? '');
      if (isJsonObject(settings) && settings.navigation) return [...pagesIn(settings.navigation)];
    }
    return [];
  },
};
