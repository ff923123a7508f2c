import { posix } from 'node:path';
import { mapProse } from '../../content/index.js';
import { splitFrontMatter } from '../../read/index.js';

const IMPORT = /^import +([A-Z]\w*) +from +["']([^"'\n]+\.mdx?)["']/gm;
const USE = /^( *)<([A-Z]\w*)(?: [^<>\n]{0,500})?\/> *$/gm;
const MOST_DEPTH = 4;
/** Partials that use each other many times could grow without bound. */
const MOST_ADDED = 2_000_000;

/** The file that an import means. One from the site's root may start with the folders that lead to the docs. */
function resolveImport(from: string, written: string, texts: Map<string, string>): string | undefined {
  const names = written.split('/');
  const candidates = written.startsWith('.')
    ? [posix.join(posix.dirname(from), written)]
    : [1, 2, 3].map((skipped) => names.slice(skipped).join('/'));
  return candidates.find((path) => texts.has(path));
}

/** Puts each Markdown file that MDX imports where it is used. One that is named as a partial is then no page. */
export function withPartials<File extends { path: string; text: string }>(files: File[]): File[] {
  const texts = new Map(files.map(({ path, text }) => [path, text.replace(/\r\n?/g, '\n')]));
  const used = new Set<string>();
  let room = 0;
  function expand(path: string, text: string, above: string[]): string {
    const imports = new Map(
      Array.from(text.matchAll(IMPORT), ([, name, written = '']) => [name, resolveImport(path, written, texts)]),
    );
    if (imports.size === 0 || above.length > MOST_DEPTH) return text;
    const parts: string[] = [];
    const marked = mapProse(text, (prose) =>
      prose.replace(USE, (tag, indent, name) => {
        const partial = imports.get(name);
        const { body } = splitFrontMatter(texts.get(partial ?? '') ?? '');
        if (!partial || above.includes(partial) || body.length > room) return tag;
        room -= body.length;
        used.add(partial);
        const part = expand(partial, body, [...above, partial]).replace(/^(?=.)/gm, indent);
        return `\n\ufdd7${parts.push(part) - 1}\n`;
      }),
    );
    return marked.replace(/\ufdd7(\d+)/g, (_mark, index) => parts[index] ?? '');
  }
  const whole = files.map((file) => {
    room = MOST_ADDED;
    return { ...file, text: expand(file.path, texts.get(file.path) ?? '', [file.path]) };
  });
  return whole.filter(({ path }) => !(used.has(path) && /(?:^|\/)(?:_|(?:snippets|partials|includes)\/)/.test(path)));
}
