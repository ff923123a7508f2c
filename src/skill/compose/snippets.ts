import type { Section } from '../../content/index.js';
import { closesFence, fenceOpenedBy } from '../../core/index.js';
import { link, type Page } from './page.js';

/** A fenced block of code, and where it stands. */
export interface Snippet {
  code: string;
  language: string;
  page: Page;
  section: Section;
}

/** A command that installs packages. */
export interface Install {
  manager: 'pip' | 'npm' | 'other';
  /** As written, with any version. */
  packages: string[];
}

const MANAGERS: [Install['manager'], RegExp][] = [
  ['pip', /^(?:(?:python[\d.]*|py) -m |uv )?pip[x3]? install |^(?:uv|poetry|pdm) add /],
  ['npm', /^(?:npm|pnpm|yarn|bun) (?:install|add|i) /],
  [
    'other',
    /^(?:cargo (?:add|install)|go (?:get|install)|(?:gem|brew|conda|apt|apt-get|dnf|winget|choco) install|composer require|dotnet add package|deno add) /,
  ],
];
/** Flags whose value is no package. */
const TAKES_VALUE =
  /^(?:-[recift]|--(?:requirement|editable|constraint|(?:extra-)?index-url|target|registry|prefix|filter))$/;
const PACKAGE = /^(?:@[\w.-]+\/)?[a-z\d][\w.-]*(?:\[[\w,-]+\])?(?:(?:[=<>~!]=|[<>@])[\w.*^~<>=,!-]+)?$/i;

/** A place that the site's build fills in, so that the block is no code as it stands. */
const UNFILLED = /^ *(?:\{[!*] ?\S{1,200} ?[!*]\}|--8<--.*|\{\{#\w{0,20}include .*|(?:\w+: )?__[A-Z_]+__[;,])$/m;

/** Takes out the comments that tell a highlighter which lines are new, and the lines that they mark as removed. */
export const withoutHighlights = (code: string): string =>
  code.includes('[!code ')
    ? code.replace(/^.*\[!code --\].*\n?/gm, '').replace(/ ?(?:\/\/|#) \[!code [^\]\n]{1,40}\]/g, '')
    : code;

export const isUnfilled = (text: string): boolean => UNFILLED.test(text);

export function snippetsOf(page: Page): Snippet[] {
  return page.sections.flatMap((section) =>
    section.blocks.flatMap((block) => {
      const [first = '', ...lines] = block.kind === 'code' ? block.text.split('\n') : [];
      const fence = fenceOpenedBy(first);
      const body = fence && closesFence(lines.pop() ?? '', fence) ? lines.join('\n') : '';
      if (!body.trim()) return [];
      const code = withoutHighlights(body.replace(new RegExp(`^ {0,${first.search(/\S/)}}`, 'gm'), ''));
      if (UNFILLED.test(code)) return [];
      return { code, language: block.language?.toLowerCase() ?? '', page, section };
    }),
  );
}

export function installsIn(code: string): Install[] {
  if (!/\b(?:install|add|i|get|require) /.test(code)) return [];
  return code.split(/\n|&&/).flatMap((line) => {
    const command = line.trim().replace(/^(?:\([\w.-]+\) )?(?:[$%>] )?(?:sudo )?/, '');
    const [manager, pattern] = MANAGERS.find(([, pattern]) => pattern.test(command)) ?? [];
    if (!manager || !pattern) return [];
    const words = (command.replace(pattern, '').split(/\s[#|;>]/)[0] ?? '').replace(/["']/g, '').split(/\s+/);
    const isPackage = (word: string, index: number): boolean =>
      (manager === 'other' ? /^\w/ : PACKAGE).test(word) && !TAKES_VALUE.test(words[index - 1] ?? '');
    const packages = words.filter(isPackage);
    return packages.length > 0 ? { manager, packages } : [];
  });
}

/** A package's name without its extras and version. */
export const packageName = (spec: string): string => /^@?[^@[=<>~!]+/.exec(spec)?.[0] ?? spec;

export const sourceOf = ({ page, section }: Pick<Snippet, 'page' | 'section'>): string =>
  link(page.title, `references/${page.file}`, section.parent ? section.slug : undefined);
