import { estimateTokens, type Section } from '../../content/index.js';
import { fencedCode } from '../../markdown/index.js';
import { type Part, pagesOf } from './outline.js';
import { inline, literally, type Page, proseOf, sentencesOf } from './page.js';
import { installsIn, type Snippet, snippetsOf, sourceOf } from './snippets.js';
import { unnumbered } from './titles.js';

const MOST_TOKENS = 550;
const MOST_SECTIONS = 3;
const MOST_BLOCKS = 7;
const MOST_OUTPUT_LINES = 2;
/** What a first lesson is called, best first. */
const LESSONS = [
  /quick ?-?start|\bin \w+ minutes/i,
  /get(?:ting)?[ -]started|first steps/i,
  /tutorial|at a glance/i,
  /^(?:(?:an?|basic|simple|quick|example) )*(?:usage|examples?)(?: and \w+)?$/i,
];
const NO_STEP = /^(?:install(?:ation|ing)|install$|download|synopsis$)|\binstall(?:ation)? guide|how to install/i;
const LOOKS_LIKE_TROUBLE = /^.*(?:\berror\b|not found|no such file|denied|traceback|\bfatal\b)/i;
/** The same step again for Windows, or a terminal's colours as markup. */
const IS_NOISE = /^(?:PS [^>\n]*|[A-Z]:\\[^>\n]*|\.\.\.\\)?> \w.*\\|<font color=/;
const PROMPT = /^(?:\$|>>>) /;

/** The sentence above a block, if it names a file or a setting. Otherwise the heading says enough. */
function leadOf({ lead, code }: Snippet): string {
  const sentence = sentencesOf((lead && proseOf(lead)) ?? '').at(-1) ?? '';
  const names = lead?.text.match(/(?<=`)[^`\s]{1,80}(?=`)/g) ?? [];
  if (PROMPT.test(code) || sentence.length > 160) return '';
  if (names.length === 0) return /^\S+\.\w+$/.test(sentence) ? inline(sentence) : '';
  const parts = sentence.split(new RegExp(`(?<!\\w)(${names.map(literally).join('|')})(?!\\w)`));
  const written = parts.map((part, index) => (index % 2 ? `\`${part}\`` : part.replace(/\S.*\S|\S/, inline)));
  return parts.length > 1 ? written.join('') : '';
}

/** Cuts a command's long output short. A command that may span lines is left whole. */
function withShortOutput(snippet: Snippet): Snippet {
  if (!snippet.code.startsWith('$ ') || /[\\'"({|]$|<</m.test(snippet.code)) return snippet;
  const output = new RegExp(`^(\\$ .*(?:\\n(?!\\$ ).*){${MOST_OUTPUT_LINES}})(?:\\n(?!\\$ ).*){2,}`, 'gm');
  return { ...snippet, code: snippet.code.replace(output, '$1\n…') };
}

const isStep = ({ code, section }: Snippet): boolean =>
  installsIn(code).length === 0 &&
  !IS_NOISE.test(code) &&
  !/^\W*(?:man |\w+ help )/.test(code) &&
  !NO_STEP.test(unnumbered(section.heading));

/** An unlabelled block after a command shows what it prints, unless a file is named for it. */
const isOutputOf = (last: Snippet | undefined, next: Snippet): boolean =>
  last?.section === next.section &&
  (last.code.startsWith('$ ') ? /^(?:te?xt|console|)$/ : /^te?xt$/).test(next.language) &&
  !PROMPT.test(next.code) &&
  !/`\S+\.\w+`/.test(leadOf(next));

/** A lesson's first blocks of code. A section ends at a block that is too long or that shows something going wrong. */
function stepsOf(snippets: Snippet[]): Snippet[] {
  const steps: Snippet[] = [];
  const ended = new Set<Section>();
  let tokens = 0;
  for (const step of snippets.filter(isStep).map(withShortOutput)) {
    if (joined([...steps, step]).length > MOST_BLOCKS) break;
    if (new Set([...steps, step].map(({ section }) => section)).size > MOST_SECTIONS || ended.size > MOST_SECTIONS)
      break;
    const size = estimateTokens(step.code + leadOf(step));
    if (tokens + size > MOST_TOKENS || LOOKS_LIKE_TROUBLE.test(step.code)) ended.add(step.section);
    if (ended.has(step.section) || step.code === steps.at(-1)?.code || isOutputOf(steps.at(-1), step)) continue;
    steps.push(step);
    tokens += size;
  }
  return steps;
}

const everyPart = (parts: Part[]): Part[] => parts.flatMap((part) => [part, ...everyPart(part.children)]);

/** The places where a first lesson may be, best first. */
function* lessons(pages: Page[], outline: Part[], installPage?: Page): Generator<Snippet[]> {
  const home = pages.slice(0, 1).flatMap(snippetsOf);
  const parts = everyPart(outline);
  for (const lesson of LESSONS) {
    yield home.filter(({ section }) => section.path.slice(1).some((heading) => lesson.test(unnumbered(heading))));
    // The plainest title is that of the general lesson.
    const named = parts
      .filter(({ title }) => lesson.test(unnumbered(title)))
      .sort((a, b) => a.title.length - b.title.length);
    for (const part of named.slice(0, 3))
      yield pagesOf(part)
        // Of several ways to start, the one that goes on from the install command.
        .sort((a, b) => Number(b === installPage) - Number(a === installPage))
        .filter(({ title }) => !NO_STEP.test(unnumbered(title)))
        .slice(0, 5)
        .flatMap(snippetsOf);
  }
  yield home;
}

/** Commands and sessions that follow each other read as one block. */
function joined(steps: Snippet[]): Snippet[] {
  const runs: Snippet[] = [];
  for (const step of steps) {
    const [last, prompt] = [runs.at(-1), PROMPT.exec(step.code)?.[0]];
    if (prompt && last?.section === step.section && last.code.startsWith(prompt)) last.code += `\n${step.code}`;
    else runs.push({ ...step });
  }
  return runs;
}

function write(steps: Snippet[]): string {
  const hasParts = steps.some(({ section }) => section !== steps[0]?.section);
  const blocks = steps.flatMap((step, index) => {
    const { section, code, language } = step;
    const isNew = hasParts && !/^(?:description|)$/i.test(section.heading) && section !== steps[index - 1]?.section;
    return [isNew && `### ${inline(unnumbered(section.heading))}`, leadOf(step), fencedCode(code, language)];
  });
  const sources = steps.filter(({ page }, index) => page !== steps[index - 1]?.page).map(sourceOf);
  return [...blocks, `From ${sources.join(' and ')}.`].filter(Boolean).join('\n\n');
}

/** The first steps of the docs' own first lesson. */
export function writeQuickStart(pages: Page[], outline: Part[], installPage?: Page): string | undefined {
  for (const snippets of lessons(pages, outline, installPage)) {
    const steps = stepsOf(snippets);
    if (steps.length > 0) return write(joined(steps));
  }
  return undefined;
}
