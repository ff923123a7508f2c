import { estimateTokens } from '../../content/index.js';
import { countWords, plural, SitesiftError } from '../../core/index.js';
import type { Docs } from '../docs.js';
import type { Files } from '../files.js';
import { type Scripts, toScripts } from '../scripts/scripts.js';
import { SKILL_FILE, toSkillName, writeFields } from '../spec.js';
import { toIndex } from './indexes.js';
import { findInstall, writeInstall } from './install.js';
import { toOutline } from './outline.js';
import { inline, type Page, shorten, toPage } from './page.js';
import { writeQuickStart } from './quick-start.js';
import { toReference, toSymbolIndex } from './references.js';
import { describe, findSubject, fullName } from './subject.js';
import { createSummariser } from './summaries.js';
import { withOwnTitles } from './titles.js';

/** Well under the specification's 5,000, since tokenizers differ and people add notes. */
const SKILL_TOKENS = 3800;
const LEAST_WORDS = 6;

function writeOrigin(folder: string, pages: number, source: string, commit?: string): string {
  const from = /^https?:\/\/[^\s`]{1,200}$/.test(source) ? `\`${source}\`` : inline(shorten(source, 200));
  return `\`${folder}\` holds ${plural(pages, 'page')} from ${from}${commit ? ` at commit ${commit}` : ''}.`;
}

function writeSource({ source, commit, pages, isIncomplete, others = [], caveats = [] }: Docs): string {
  const own = others.reduce((count, other) => count - other.pages, pages.length);
  return [
    writeOrigin('references/', own, source, commit),
    ...others.map((other) => writeOrigin(`references/${other.folder}/`, other.pages, other.source, other.commit)),
    ...(isIncomplete ? ['Some pages are missing, so look there for what you do not find here.'] : []),
    ...caveats,
  ].join(' ');
}

function writeTools(symbols: string | undefined, { files, count }: Scripts): string {
  const needs = ['requirements.txt', 'package.json', '.env.example'].filter((name) => files.has(name));
  const lines = [
    '- Search: `sitesift search "<question or identifier>" .` prints the best sections with file and line. Without sitesift: `grep -rin "<term>" references`.',
    symbols && `- Find where a name is defined: \`grep -i "<name>" ${symbols}\` ([symbol index](${symbols})).`,
    count > 0 &&
      `- \`scripts/\` has ${plural(count, 'example')} copied from the pages and never run${needs.length > 0 ? `; see ${needs.map((name) => `[${name}](scripts/${name})`).join(', ')}` : ''}.`,
    '- Update from the source: `sitesift sync .` keeps what you add to this file.',
  ];
  return `Run these in this skill's folder.\n\n${lines.filter(Boolean).join('\n')}`;
}

const hasText = ({ sections }: Page): boolean =>
  countWords(
    sections.flatMap(({ blocks }) => blocks.flatMap(({ kind, text }) => (kind === 'heading' ? [] : text))).join(' '),
  ) >= LEAST_WORDS;

export interface Composed {
  /** The name that suits its subject. */
  name: string;
  files: Files;
  scripts: Scripts;
}

/** Makes a skill's files from documentation alone. The same pages give the same bytes. */
export function compose(docs: Docs): Composed {
  const pages = withOwnTitles(docs.pages.map(toPage));
  if (!pages.some(hasText))
    throw new SitesiftError('NO_CONTENT', `${docs.source} has no documentation to make a skill from.`);
  const subject = findSubject(docs, pages);
  const name = toSkillName(subject.name) || 'docs';
  const outline = toOutline(pages);
  const install = findInstall(pages, subject);
  const scripts = toScripts(pages, subject.name, install);
  let folder = 'references/_index';
  while (pages.some(({ file }) => `references/${file}`.toLowerCase().startsWith(`${folder}/`))) folder += '_';
  const references = new Map(pages.map((page) => [page, toReference(page)]));
  const symbols = toSymbolIndex(references);
  const symbolsPath = `${folder}/symbols.md`;

  const section = (heading: string, text: string | undefined): string[] => (text ? [`## ${heading}`, text] : []);
  const body = [
    `# ${inline(fullName(subject))}`,
    writeSource(docs),
    ...section('Install', install && writeInstall(install)),
    ...section('Quick start', writeQuickStart(pages, outline, install?.page)),
    ...section('Look things up', writeTools(symbols && symbolsPath, scripts)),
    '## Index',
  ];
  const head = `${writeFields(name, describe(subject, pages))}\n${body.join('\n\n')}`;
  const index = toIndex(outline, folder, createSummariser(pages), SKILL_TOKENS - estimateTokens(head));
  const files: Files = new Map([[SKILL_FILE, `${head}\n\n${index.list}\n`], ...index.files]);
  if (symbols) files.set(symbolsPath, symbols);
  for (const [{ file }, text] of references) files.set(`references/${file}`, text);
  for (const [path, text] of scripts.files) files.set(`scripts/${path}`, text);
  return { name, files, scripts };
}
