import { mapProse, rewriteLinks, splitSections } from '../../content/index.js';
import type { DocPage } from '../docs.js';
import { toSkillName } from '../spec.js';

const OPERATION = /^### `[A-Z]{3,7} \S/m;
const LONG = 30_000;

/** Cuts a long API reference into a page for each tag and one for the schemas, so that an agent can read one whole. */
export function inParts(page: DocPage): DocPage[] {
  const { markdown } = page;
  if (markdown.length < LONG || !OPERATION.test(markdown)) return [{ ...page, file: 'index.md' }];
  const sections = splitSections(markdown);
  const first = sections.find(({ blocks }) => OPERATION.test(blocks[0]?.text ?? ''))?.parent;
  const tops = sections.slice(first ? sections.indexOf(first) : Infinity).filter(({ level }) => level === 2);
  const starts = [0, ...tops.map(({ blocks }) => blocks[0]?.start ?? 0)];
  const files = new Set(['index.md']);
  const parts = starts.map((start, at) => {
    const text = markdown.slice(start, starts[at + 1]).trimEnd();
    if (at === 0) return { ...page, file: 'index.md', markdown: text };
    const title = tops[at - 1]?.heading ?? '';
    let file = `${toSkillName(title) || 'part'}.md`;
    while (files.has(file)) file = file.replace(/\.md$/, '_.md');
    files.add(file);
    return { url: page.url, file, title, markdown: mapProse(text, (prose) => prose.replace(/^#(?=#+ )/gm, '')) };
  });
  const owners = new Map(
    parts.flatMap(({ file, markdown }) =>
      Array.from(markdown.matchAll(/<a id="([^"]+)">/g), ([, id]) => [`#${id}`, file]),
    ),
  );
  const relink = (text: string): string => rewriteLinks(text, (address) => owners.get(address)?.concat(address));
  return parts.map((part) => ({ ...part, markdown: relink(part.markdown) }));
}
