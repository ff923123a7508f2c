import { mapProse } from '../../content/index.js';
import { withoutControls } from '../../core/index.js';
import { splitFrontMatter } from '../../read/index.js';
import { mdxToMarkdown } from './mdx.js';

const PAGE_CONTROLS = /^\[Skip to (?:main )?content ?\]\(#\S*\) *$|^.{0,80}\bCopy as Markdown ?\|.{0,500}$/gm;
/** A quote that sends agents to the site's llms.txt, which some hosts put on top of every page. */
const INDEX_NOTICE = /^\s*(?:>.*\n){0,3}>.*llms\.txt.*(?:\n>.*){0,3}(?:\n|$)/;

/** Leaves of a site's Markdown or MDX only what a reader of the page would see. */
export function cleanSiteMarkdown(source: string): string {
  const { body } = splitFrontMatter(withoutControls(source.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n')));
  const markdown = mdxToMarkdown(body.replace(PAGE_CONTROLS, '').replace(INDEX_NOTICE, ''));
  return mapProse(markdown, (prose) => prose.replace(/<!--[\s\S]{0,5000}?-->/g, '').replace(/\n\s*\n/g, '\n\n'))
    .replace(/^\s*\n/, '')
    .trimEnd();
}
