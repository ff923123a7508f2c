import { posix } from 'node:path';
import { estimateTokens, rewriteLinks, type Section } from '../../content/index.js';
import { withoutAnchors } from '../../search/index.js';
import { type Part, pagesOf } from './outline.js';
import { inline, type Page, target } from './page.js';
import { installsIn, isUnfilled, type Snippet, snippetsOf, sourceOf, withoutHighlights } from './snippets.js';
import { unnumbered } from './titles.js';

const MOST_TOKENS = 800;
const MOST_SECTIONS = 4;
/** What a first lesson is called, best first. */
const LESSONS = [
  /quick ?-?start|\bin \w+ minutes/i,
  /get(?:ting)?[ -]started|first steps/i,
  /tutorial|at a glance/i,
  /^(?:(?:an?|basic|simple|quick|example) )*(?:usage|examples?)(?: and \w+)?$/i,
];
const NO_STEP = /^(?:install(?:ation|ing)|install$|download|synopsis$)|\binstall(?:ation)? guide|how to install/i;
const NUMBERED = /^(?:step )?\d+[.:)]? /i;
/** A terminal's colours as markup, or the note that stands where text is missing. */
const IS_FLAWED = /<font color=|^> (?!The output).* is missing: /m;

/** Sections that follow each other on one page. */
interface Lesson {
  page: Page;
  sections: Section[];
}

const isStep = ({ code, section }: Snippet): boolean =>
  installsIn(code).length === 0 && !/^\W*(?:man |\w+ help )/.test(code) && !NO_STEP.test(unnumbered(section.heading));

const everyPart = (parts: Part[]): Part[] => parts.flatMap((part) => [part, ...everyPart(part.children)]);

const isWithin = (section: Section | undefined, top: Section): boolean =>
  section !== undefined && (section === top || isWithin(section.parent, top));

/** The places where a first lesson may be, best first. */
function* lessons(pages: Page[], outline: Part[], installPage?: Page): Generator<Lesson> {
  const [home] = pages;
  if (!home) return;
  const parts = everyPart(outline);
  for (const lesson of LESSONS) {
    for (const top of home.sections.filter(({ parent, heading }) => parent && lesson.test(unnumbered(heading))))
      yield { page: home, sections: home.sections.filter((section) => isWithin(section, top)) };
    // The plainest title is that of the general lesson.
    const named = parts
      .filter(({ title }) => lesson.test(unnumbered(title)))
      .sort((a, b) => a.title.length - b.title.length);
    for (const part of named.slice(0, 3))
      yield* pagesOf(part)
        // Of several ways to start, the one that goes on from the install command.
        .sort((a, b) => Number(b === installPage) - Number(a === installPage))
        .filter(({ title }) => !NO_STEP.test(unnumbered(title)))
        .slice(0, 5)
        .map((page) => ({ page, sections: page.sections }));
  }
  yield { page: home, sections: home.sections };
}

/** A section with all its text, and its links as SKILL.md needs them. */
function quote({ blocks, heading }: Section, page: Page, hasHeading: boolean): string {
  const body = blocks.filter(({ kind }) => kind !== 'heading');
  const [first, last] = [body[0], body.at(-1)];
  const start = first ? page.markdown.lastIndexOf('\n', first.start) + 1 : 0;
  const text = last ? page.markdown.slice(start, last.start + last.text.length) : '';
  const linked = rewriteLinks(withoutHighlights(withoutAnchors(text)), (address) => {
    if (/^[a-z][\w+.-]*:|^\//i.test(address)) return undefined;
    const own = target(`references/${page.file}`);
    return address.startsWith('#') ? own + address : posix.join(posix.dirname(own), address);
  });
  return [hasHeading && heading && `### ${inline(heading)}`, linked.trim()].filter(Boolean).join('\n\n');
}

/** Whole sections from the lesson's first step on, with none left out between them. What does not fit is linked to. */
function write({ page, sections }: Lesson, step: Snippet): string {
  // Numbered steps make sense only from the first.
  const isFirst = (section: Section): boolean =>
    NUMBERED.test(step.section.heading) || NUMBERED.test(step.section.parent?.heading ?? '')
      ? NUMBERED.test(section.heading)
      : section === step.section;
  const rest = sections.slice(Math.max(0, sections.findIndex(isFirst)));
  const taken: Section[] = [];
  let room = MOST_TOKENS;
  for (const section of rest.slice(0, MOST_SECTIONS)) {
    const text = quote(section, page, true);
    room -= estimateTokens(text);
    if (room < 0 || isUnfilled(text) || IS_FLAWED.test(text)) break;
    taken.push(section);
  }
  // A section without code, or one whose last words lead on, introduces what follows.
  const leadsOn = ({ blocks }: Section): boolean =>
    !blocks.some(({ kind }) => kind === 'code') || /:$/.test(blocks.at(-1)?.text ?? '');
  const quoted = taken.slice(0, taken.findLastIndex((section) => !leadsOn(section)) + 1);
  const placeOf = (section = step.section): string => sourceOf({ page, section });
  if (!quoted.includes(step.section)) return `Begin with ${placeOf(sections[0])}.`;
  const parts = quoted.map((section) => quote(section, page, quoted.length > 1));
  const goesOn = quoted.length < rest.length ? ', which goes on from there' : '';
  return [...parts, `From ${placeOf(quoted[0])}${goesOn}.`].filter(Boolean).join('\n\n');
}

/** The opening of the docs' own first lesson, or a link to it. */
export function writeQuickStart(pages: Page[], outline: Part[], installPage?: Page): string | undefined {
  for (const lesson of lessons(pages, outline, installPage)) {
    const step = snippetsOf(lesson.page).find((one) => isStep(one) && lesson.sections.includes(one.section));
    if (step) return write(lesson, step);
  }
  return undefined;
}
