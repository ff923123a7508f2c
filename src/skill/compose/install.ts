import { estimateTokens } from '../../content/index.js';
import { fencedCode } from '../../markdown/index.js';
import type { Page } from './page.js';
import { installsIn, packageName, type Snippet, snippetsOf, sourceOf } from './snippets.js';
import type { Subject } from './subject.js';

const INSTALL_TOKENS = 200;
const ABOUT_INSTALLING = /install|set ?up|download/i;
const ABOUT_STARTING = /quick ?-?start|get(?:ting)?[ -]started|first steps/i;

const squeezed = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** The docs' own command to install their subject. */
export function findInstall(pages: Page[], { name }: Subject): Snippet | undefined {
  const subject = squeezed(name);
  function merit({ code, page, section }: Snippet): number {
    const names = installsIn(code).flatMap(({ packages }) => packages.map((spec) => squeezed(packageName(spec))));
    const isPlace = ABOUT_INSTALLING.test(`${page.title} ${page.file} ${section.heading}`);
    if (names.includes(subject)) return isPlace ? 5 : 4;
    const isEarly = page === pages[0] || ABOUT_STARTING.test(page.title);
    const isRelated = names.some((one) => one.includes(subject) || subject.includes(one));
    if (isRelated && (isPlace || isEarly)) return 3;
    if (names.length > 0 && (isEarly || /^install(ation)?$/i.test(page.title))) return 2;
    return isPlace && /^\W*(?:sudo )?make install$|^\W*curl .*\| *(?:ba)?sh\b/m.test(code) ? 1 : 0;
  }
  let best: { snippet?: Snippet; merit: number } = { merit: 0 };
  for (const snippet of pages.flatMap(snippetsOf)) {
    const own = estimateTokens(snippet.code) <= INSTALL_TOKENS ? merit(snippet) : 0;
    if (own > best.merit) best = { snippet, merit: own };
  }
  return best.snippet;
}

/** A session's commands, without what they print. */
const commandsIn = (code: string): string =>
  code.startsWith('$ ') && !/\\$|<</m.test(code) ? (code.match(/^\$ .*/gm) ?? []).join('\n') : code;

export const writeInstall = (snippet: Snippet): string =>
  `${fencedCode(commandsIn(snippet.code), snippet.language)}\n\nFrom ${sourceOf(snippet)}.`;
