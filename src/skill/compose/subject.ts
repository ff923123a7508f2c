import { escapePattern, squash, tryParseUrl } from '../../core/index.js';
import { type Docs, isHomeFile } from '../docs.js';
import { SPEC } from '../spec.js';
import { linkedFiles, mainSections, type Page, paragraphsOf, sentencesOf, shorten, toPage } from './page.js';
import { installsIn, packageName, snippetsOf } from './snippets.js';
import { isPeripheral, sharedSuffix, tally, unnumbered } from './titles.js';

/** What the documentation is about. */
export interface Subject {
  name: string;
  version?: string;
  /** The documentation's own sentence on what it is. */
  definition?: string;
}

const SEPARATOR = /\s+[-–—|·•»]\s+|:\s+/;
const VERSION = /\s\(?(?:v|[Vv]ersion )?(\d+(?:\.\d+)+[\w.+-]*)\)?(?=\s|$)/;
const DECORATION =
  /^(?:welcome|introduction) to (?:the )?|\(\d\w*\)|[™®!]|(?:['’]s)?(?:^|\s)(?:(?:official|developer|api|user|reference)\s)?(?:documentation|docs?|manual(?: page)?|handbook|home ?page)\b/gi;
/** Titles that any documentation has, and so name no subject. */
const COMMON =
  /^(?:home|index|welcome|readme|about|preface|overview|intro(?:duction)?|(?:table of )?contents|features|get(?:ting)? started|quick ?start|install(?:ation|ing)?|usage|tutorials?|examples?|(?:user |developer )?guides?|(?:api )?reference|api|faq|glossary|support|community|contributing|authors|license|next steps|see also|changelog|release notes)$/i;
const DEFINES = /^(?!This|It |There|Here|The )(\S{2,30}(?: \p{Lu}\S{0,20}){0,2}) is (?:an?|the) /u;
const POINTS_ELSEWHERE = /^(?:[\w ]{1,20}: )?(?:see|watch|read|visit|click|please|looking for)\b/i;
const INTRODUCTORY = /what is|intro|overview|about|readme|glance|install|get(?:ting)? started/i;
/** Titles that name a kind of text. */
const FORMAL =
  /\b(?:interface|usage|manual|guide|classes|requirements|introduction)$|^(?:other|more|get(?:ting)? )|install/i;
const IMPORT =
  /(?:from |require\()["']((?:@[\w.-]+\/)?[\w-][\w.-]*)|^(?:>>> )?(?:from|import) ([a-z]\w*)(?:[ .]import|\.|$)/gm;
const MOST_TOPICS = 16;
const SMALL_SITE = 40;

function nameIn(title: string): string | undefined {
  const parts = title.split(SEPARATOR).map((part) => squash(part.replace(VERSION, '').replace(DECORATION, '')));
  return parts.find(
    (part) => /\p{L}/u.test(part) && !COMMON.test(part) && !/^https?$|\/\//.test(part) && part.length <= 60,
  );
}

/** The last resort. An address of this machine names nothing. */
function nameOfSource(source: string): string | undefined {
  const url = tryParseUrl(source);
  if (!url && !source.includes(':')) return source.split('/')[0]?.replace(/\.\w{2,5}$/, '');
  if (!url || /\.git$|^file:/.test(source)) return /([^/]+?)(\.git)?\/?$/.exec(source)?.[1];
  const folder = url.pathname
    .split('/')
    .find((name) => /^[a-z][\w-]{2,}$/i.test(name) && !/^docs?$|^documentation$/.test(name));
  if (/^(?:[\d.]+|\[.*\]|(?:.*\.)?localhost)$/.test(url.hostname)) return folder;
  if (url.hostname.endsWith('.github.io') && folder) return folder;
  return url.hostname.replace(/^(www|docs?|developers?)\.|\.(?:readthedocs|github)\.io$/g, '');
}

/** The package that the docs most often install or import. */
function packageIn(pages: Page[]): string | undefined {
  const snippets = pages
    .filter((page) => !isPeripheral(page))
    .slice(0, 200)
    .flatMap(snippetsOf);
  const installed = snippets.flatMap(({ code }) =>
    installsIn(code).flatMap(({ packages }) => packages.map(packageName)),
  );
  const imported = snippets.flatMap(({ code }) =>
    Array.from(code.matchAll(IMPORT), ([, js, python]) => js ?? python ?? ''),
  );
  const [installs, imports] = [tally(installed), tally(imported)];
  const weight = (name: string): number => installs(name) * 3 + imports(name);
  return [...new Set(installed)].sort((a, b) => weight(b) - weight(a))[0];
}

/** A name as the docs spell it in running text, such as FastAPI for fastapi. */
function spelled(name: string, titles: string[], pages: Page[]): string {
  const pattern = new RegExp(`(?<![\\w@/.-])${escapePattern(name).replace(/[-_]/g, '[-_ ]')}(?![\\w/-])`, 'i');
  const texts = [...titles, ...pages.slice(0, 1).flatMap((home) => paragraphsOf(home, 3))];
  return texts.map((text) => pattern.exec(text)?.[0]).find(Boolean) ?? name;
}

/** A title names the subject if other pages speak of it too. "Benefits over plain fetch" is only a topic. */
function isSpokenOf(name: string, pages: Page[]): boolean {
  const others = pages.slice(1, 200);
  const count = others.filter(({ markdown }) => markdown.toLowerCase().includes(name.toLowerCase())).length;
  return others.length < 3 ? name.split(' ').length < 4 : count >= Math.max(1, others.length / 10);
}

function findDefinition(name: string, pages: Page[]): string | undefined {
  // What may follow the name is a version, an aside or more of the name, but no subcommand.
  const subject = `(?:The )?${escapePattern(name)}\\b(?: ?\\([^()]{1,30}\\)| v?\\d[\\d.]*|[™®]|\\.js| (?:library|package|module|project|framework|toolkit|platform|api|sdk|cli))*`;
  const likely = pages.filter(({ title }, index) => index === 0 || INTRODUCTORY.test(title)).slice(0, 12);
  const sentences = likely.flatMap((page) => [...paragraphsOf(page, 6), page.description ?? ''].flatMap(sentencesOf));
  const opening = pages.slice(0, 1).flatMap((home) => paragraphsOf(home, 2).flatMap(sentencesOf));
  const find = (among: string[], start: string): string | undefined =>
    among.find((sentence) => new RegExp(`^${start}`, 'i').test(sentence) && !sentence.endsWith(':'));
  return (
    find(sentences, `${subject} is (?:an?|the) `) ??
    find(opening, `${subject} (?:lets|helps|provides|makes) `) ??
    find(sentences, `Being an? [^,]+, ${subject} `)
  );
}

export function findSubject(docs: Docs, pages: Page[]): Subject {
  const [home] = pages;
  // Without a home page, the first page's title is only that of a topic.
  const isHome = pages.length === 1 || isHomeFile(home?.file ?? '') || home?.title.match(DECORATION);
  const titles = [
    docs.title,
    sharedSuffix(docs.pages.map(({ title }) => title)),
    isHome ? home?.title : undefined,
  ].flatMap((one) => one ?? []);
  const [opening] = home ? paragraphsOf(home, 2).flatMap(sentencesOf) : [];
  const stated = [...titles, docs.windowTitle ?? ''].flatMap((title) => nameIn(title) ?? []);
  const [own] = [docs.title ?? '', sharedSuffix(docs.pages.map(({ title }) => title)) ?? ''].flatMap(
    (title) => nameIn(title) ?? [],
  );
  const known = (name: string | undefined) => name && spelled(name, titles, pages);
  const named =
    known(docs.name) ??
    (own && (own.split(' ').length < 4 || isSpokenOf(own, pages)) ? own : undefined) ??
    stated.find((name) => isSpokenOf(name, pages)) ??
    DEFINES.exec(opening ?? '')?.[1] ??
    known(packageIn(pages)) ??
    (isHome || pages.length === 1 ? stated[0] : undefined) ??
    nameOfSource(docs.source) ??
    stated[0] ??
    home?.title ??
    'docs';
  const defined = findDefinition(named, pages);
  // A title may be a command's name, where the sentence has the proper one.
  const name =
    (named === named.toLowerCase() && new RegExp(escapePattern(named), 'i').exec(defined ?? '')?.[0]) || named;
  const definition =
    defined ??
    docs.summary ??
    home?.description ??
    (opening && opening.length >= 45 && !POINTS_ELSEWHERE.test(opening) ? opening : undefined);
  const versioned = new RegExp(`${escapePattern(name)}(?: doc\\w+)?${VERSION.source}`, 'i');
  const version =
    docs.version ?? [...titles, docs.windowTitle ?? ''].map((title) => versioned.exec(title)?.[1]).find(Boolean);
  return { name, version, definition: definition && shorten(squash(definition), 300) };
}

export const nameOfDocs = (docs: Docs): Subject => findSubject(docs, docs.pages.slice(0, 200).map(toPage));

/** What the documentation says most about: titles by how much they are linked to, and on a small site headings too. */
function topicsOf({ name }: Subject, pages: Page[]): string[] {
  const cited = tally(pages.flatMap((page) => [...new Set(linkedFiles(page, page.markdown))]));
  const central = pages
    .slice(pages.length > 1 ? 1 : 0)
    .filter((page) => !isPeripheral(page) && !/install/i.test(page.title));
  function best(weighed: (readonly [title: string, weight: number])[]): string[] {
    const titles = weighed.sort((a, b) => b[1] - a[1]).map(([title]) => unnumbered(title));
    const isTopic = (title: string): boolean =>
      title.length <= 36 &&
      !/[?:,$]/.test(title) &&
      title.toLowerCase() !== name.toLowerCase() &&
      !COMMON.test(title) &&
      !FORMAL.test(title);
    return titles.filter(isTopic);
  }
  // Size keeps a long guide ahead of a stub that is linked as often.
  const titles = best(
    central.map(({ title, file, markdown }) => [title, (1 + cited(file)) * Math.sqrt(markdown.length)]),
  );
  if (pages.length > SMALL_SITE) return [...new Set(titles)].slice(0, MOST_TOPICS);
  // Taking turns, so that one long page does not give them all.
  const headings = central.map((page) => best(mainSections(page).map(({ heading, text }) => [heading, text.length])));
  const turns = Array.from({ length: MOST_TOPICS }, (_, turn) => headings.flatMap((list) => list[turn] ?? []));
  return [...new Set([...titles.slice(0, (MOST_TOPICS * 3) / 4), ...turns.flat()])].slice(0, MOST_TOPICS);
}

export const fullName = ({ name, version }: Subject): string => (version ? `${name} ${version}` : name);

/** Says what the subject is and when to use the skill. Agents choose a skill by this alone. */
export function describe(subject: Subject, pages: Page[]): string {
  const topics = topicsOf(subject, pages);
  const sentences = [
    `${fullName(subject)} documentation.`,
    subject.definition?.replace(/(?<![.!?。…])$/, '.'),
    `Use when writing, configuring or debugging anything that uses ${subject.name}, or answering questions about it.`,
    topics.length > 0 && `Covers ${topics.join(', ')}.`,
  ];
  // Uploads refuse a description with angle brackets.
  return shorten(
    squash(
      sentences
        .filter(Boolean)
        .join(' ')
        .replace(/[<>\p{Cc}]/gu, ' '),
    ),
    SPEC.description,
  );
}
