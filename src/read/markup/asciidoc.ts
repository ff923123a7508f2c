import { convertTree, rewriteLinks } from '../../content/index.js';
import { SitesiftError } from '../../core/index.js';
import { parseHtml } from '../../dom/index.js';
import type { Reading } from '../sites/reading.js';
import { toReading } from './index.js';
import type { Surroundings } from './surroundings.js';
import { anchor } from './write.js';

const MOST_INCLUDED = 8_000_000;
const MOST_INCLUDES = 2000;
const TAG_MARK = /\b(tag|end)::(\S+?)\[\]/;

/** The lines that an include's `tag`, `tags` or `lines` chooses. */
function chosenPart(text: string, { tag, tags = tag, lines: ranges }: Record<string, string | undefined>): string {
  const lines = text.trimEnd().split(/\r?\n/);
  const bounds = ranges?.split(/[;,]/).map((range) => range.split('..').map(Number));
  if (bounds)
    return bounds.flatMap(([from = 1, to = from]) => lines.slice(from - 1, to > 0 ? to : undefined)).join('\n');
  if (!tags) return lines.join('\n');
  const wanted = tags.split(/[;,]/);
  const isWhole = wanted.every((name) => /^[!*]/.test(name));
  const open = new Set<string>();
  const kept = lines.filter((line) => {
    const [, kind, name = ''] = TAG_MARK.exec(line) ?? [];
    if (kind) open[kind === 'tag' ? 'add' : 'delete'](name);
    return (
      !kind && (isWhole || wanted.some((one) => open.has(one))) && ![...open].some((one) => wanted.includes(`!${one}`))
    );
  });
  return kept.join('\n');
}

/** Antora names a file by its family, as in `partial$note.adoc`, and keeps each family beside its pages. */
const placesOf = (target: string): string[] =>
  target.includes('$')
    ? ['../', '../../', '../../../'].map((up) => up + target.replace(/^(?:.*:)?(\w+)\$/, '$1s/'))
    : [target];

/** Asciidoctor makes HTML of it, in its secure mode, in which it opens no file itself. */
export async function readAsciiDoc(text: string, name: string, surroundings?: Surroundings): Promise<Reading> {
  const { Extensions, load, MemoryLogger } = await import('@asciidoctor/core');
  const missing = new Set<string>();
  let [room, count] = [MOST_INCLUDED, 0];
  const registry = Extensions.create();
  registry.includeProcessor(function () {
    this.handles(() => true);
    this.process((_document, reader, target, attributes) => {
      const file = placesOf(target)
        .map((place) => surroundings?.include(place, reader.file ?? undefined))
        .find(Boolean);
      room -= file?.text.length ?? 0;
      const isTaken = file && room > 0 && ++count < MOST_INCLUDES;
      if (!isTaken) missing.add(target);
      const lines = isTaken ? chosenPart(file.text, attributes) : `An included file is missing: ${target}.`;
      reader.pushInclude(lines, file?.path ?? target, target, 1, attributes);
    });
  });
  const attributes = { showtitle: '', outfilesuffix: '.adoc', 'toc!': '', 'sectids!': '' };
  let html: string;
  try {
    const document = await load(text, {
      safe: 'secure',
      extension_registry: registry,
      logger: MemoryLogger.create(),
      attributes,
    });
    html = String(await document.convert());
  } catch (cause) {
    throw new SitesiftError('UNSUPPORTED_CONTENT', `${name} cannot be read as AsciiDoc.`, { cause });
  }
  // Relative addresses stay so, which a made-up base lets them do.
  const base = 'https://local.invalid/a/b/c/d/e/f/';
  const { markdown } = convertTree(parseHtml(html), { full: true, url: `${base}page`, anchor });
  const relative = rewriteLinks(markdown, (target) => {
    const up = [0, 1, 2, 3, 4, 5, 6].find((steps) => target.startsWith(new URL('../'.repeat(steps), base).href));
    return up === undefined
      ? undefined
      : '../'.repeat(up) + target.slice(new URL('../'.repeat(up), base).href.length).replace(/^page#/, '#');
  });
  return toReading(
    relative,
    missing.size > 0 ? [`An included file is missing: ${[...missing].slice(0, 5).join(', ')}.`] : [],
  );
}
