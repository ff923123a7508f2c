import { estimateTokens, type Section } from '../../content/index.js';
import { fencedCode } from '../../markdown/index.js';
import { type Part, pagesOf } from './outline.js';
import { inline, link, type Page, proseOf, sentencesOf } from './page.js';
import { installsIn, packageName, type Snippet, snippetsOf } from './snippets.js';
import type { Subject } from './subject.js';
import { unnumbered } from './titles.js';

const INSTALL_TOKENS = 200;
const START_TOKENS = 500;
const MOST_SECTIONS = 3;
const ABOUT_INSTALLING = /install|set ?up|download/i;
/** What a first lesson is called, best first. */
const LESSONS = [/quick ?-?start/i, /get(?:ting)?[ -]started|first steps/i, /tutorial|at a glance/i, /usage|example/i];
const LOOKS_LIKE_TROUBLE = /\berror\b|not found|no such file|denied|traceback|\bfatal\b/i;

const squeezed = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

const sourceOf = ({ page, section }: Snippet): string =>
  link(page.title, `references/${page.file}`, section.parent ? section.slug : undefined);

/** The docs' own command to install their subject. */
export function findInstall(pages: Page[], { name }: Subject): Snippet | undefined {
  const subject = squeezed(name);
  function merit({ code, page, section }: Snippet): number {
    const names = installsIn(code).flatMap(({ packages }) => packages.map((spec) => squeezed(packageName(spec))));
    const isPlace = ABOUT_INSTALLING.test(`${page.title} ${page.file} ${section.heading}`);
    if (names.includes(subject)) return isPlace ? 5 : 4;
    const isEarly = page === pages[0] || LESSONS.slice(0, 2).some((lesson) => lesson.test(page.title));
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

export const writeInstall = (snippet: Snippet): string =>
  `${fencedCode(snippet.code, snippet.language)}\n\nFrom ${sourceOf(snippet)}.`;

/** The sentence above a block, if it names a file or a setting. Otherwise the heading says enough. */
function leadOf({ lead }: Snippet): string {
  const sentence = sentencesOf((lead && proseOf(lead)) ?? '').at(-1) ?? '';
  const names = [...(lead?.text.matchAll(/`([^`]+)`/g) ?? [])].map(([, name = '']) => name);
  return sentence.length <= 240 && names.some((name) => sentence.includes(name)) ? sentence : '';
}

const isAside = ({ code, section }: Snippet): boolean =>
  installsIn(code).length > 0 ||
  /^\W*(?:man |\w+ help )/.test(code) ||
  (section.parent !== undefined && ABOUT_INSTALLING.test(section.heading)) ||
  /^synopsis$/i.test(section.heading);

/** A lesson's first blocks of code, as far as they fit and nothing goes wrong in them. */
function stepsOf(snippets: Snippet[]): Snippet[] {
  const steps: Snippet[] = [];
  const sections = new Set<Section>();
  let tokens = 0;
  for (const snippet of snippets.filter((one) => !isAside(one))) {
    tokens += estimateTokens(snippet.code + leadOf(snippet));
    const isTrouble = steps.length > 0 && LOOKS_LIKE_TROUBLE.test(snippet.code.split('\n')[0] ?? '');
    if (tokens > START_TOKENS || sections.add(snippet.section).size > MOST_SECTIONS || isTrouble) break;
    steps.push(snippet);
  }
  return steps;
}

const everyPart = (parts: Part[]): Part[] => parts.flatMap((part) => [part, ...everyPart(part.children)]);

/** The places where a first lesson may be, best first. */
function* lessons(pages: Page[], outline: Part[]): Generator<Snippet[]> {
  const home = pages.slice(0, 1).flatMap(snippetsOf);
  const parts = everyPart(outline);
  for (const lesson of LESSONS) {
    yield home.filter(({ section }) => section.path.slice(1).some((heading) => lesson.test(heading)));
    // A chapter's own page may only list its parts.
    for (const part of parts.filter(({ title }) => lesson.test(title)).slice(0, 3))
      yield* pagesOf(part)
        .filter((page) => page === part.page || !ABOUT_INSTALLING.test(page.title))
        .slice(0, 4)
        .map(snippetsOf);
  }
  yield home;
}

/** Commands and sessions that follow each other read as one block. */
function writeSteps(steps: Snippet[]): string[] {
  const runs: Snippet[] = [];
  for (const step of steps) {
    const last = runs.at(-1);
    const prompt = /^(?:\$|>>>) /.exec(step.code)?.[0];
    const continues = prompt && last?.section === step.section && last.code.startsWith(prompt);
    if (continues) last.code += `\n${step.code}`;
    else runs.push({ ...step });
  }
  return runs.flatMap((run, index) => {
    const { section, code, language } = run;
    const hasHeading =
      section !== runs[index - 1]?.section && section.parent && !/^description$/i.test(section.heading);
    const lead = /^(?:\$|>>>) /.test(code) ? '' : inline(leadOf(run));
    return [hasHeading ? `### ${inline(unnumbered(section.heading))}` : '', lead, fencedCode(code, language)].filter(
      Boolean,
    );
  });
}

export function writeQuickStart(pages: Page[], outline: Part[]): string | undefined {
  for (const snippets of lessons(pages, outline)) {
    const steps = stepsOf(snippets);
    if (steps[0]) return [...writeSteps(steps), `From ${sourceOf(steps[0])}.`].join('\n\n');
  }
  return undefined;
}
