import { isJsonObject, listAt, stringAt, tryParseJson, withoutFragment } from '../../core/index.js';
import { decodeEntities } from '../../dom/index.js';
import { type DocsGenerator, hasComment } from './generator.js';

export const mkdocs: DocsGenerator = {
  name: 'mkdocs',
  built: (page) => /mkdocs/i.test(page.generator) || hasComment(page, /MkDocs version/),
  root: ({ inlineScripts }) => /(?:\bbase_url\s*=|"base":)\s*["']([^"']+)/.exec(inlineScripts)?.[1],
  async list(site, root) {
    const index = tryParseJson((await site.text(`${root}search/search_index.json`, 'guessed'))?.text ?? '');
    // A page comes first, and then once more for each of its sections.
    return listAt(index, 'docs')
      .filter(isJsonObject)
      .flatMap(({ location, title }) => {
        if (typeof location !== 'string') return [];
        const text = stringAt(title)?.replace(/<[^<>]*>/g, '');
        return { url: withoutFragment(location), title: text && decodeEntities(text) };
      });
  },
};
