import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { isJsonObject, type Json, tryParseJson } from '../../core/index.js';
import { readText } from '../../store/index.js';
import { paragraphsOf, sentencesOf, toPage } from '../compose/page.js';
import { type Docs, isHomeFile } from '../docs.js';

const OF_DOCS = /^(?:docs?|documentation|content|pages|src|source|en|website|site|www|html|_?build|packages|apps)$/i;

const holds = (folder: string, names: string[]): boolean => names.some((name) => existsSync(join(folder, name)));

/** Whether a folder holds code, and so is more than its docs. */
export const isProject = (folder: string): boolean =>
  holds(folder, ['.git', 'mkdocs.yml', ...MANIFESTS.map(([file]) => file)]);

/** The folder of the project that a folder of docs belongs to, or else that folder. */
export function projectOf(folder: string): string {
  let project = folder;
  while (OF_DOCS.test(basename(project)) && !holds(project, ['.git'])) project = dirname(project);
  return project !== homedir() && (isProject(project) || holds(project, ['README.md', 'README.rst']))
    ? project
    : folder;
}

type Identity = Partial<Pick<Docs, 'name' | 'summary'>>;

function identityIn(table: Json | undefined): Identity {
  const { name, description, private: isPrivate } = isJsonObject(table) ? table : {};
  // A private package is the site or the workspace, whose name nobody installs.
  if (typeof name !== 'string' || isPrivate) return {};
  return { name, summary: typeof description === 'string' ? description : undefined };
}

/** The name and description in the first table of a TOML or INI file that has one of these headers. */
function identityUnder(headers: string, text: string): Identity {
  const table = new RegExp(`^\\[(?:${headers})\\]\\s*$([\\s\\S]*?)(?=^\\[|(?![\\s\\S]))`, 'm').exec(text)?.[1] ?? '';
  const value = (key: string) => new RegExp(`^${key} *= *(["']?)([^"'\\s].*?)\\1\\s*$`, 'm').exec(table)?.[2];
  return { name: value('name'), summary: value('description') };
}

const MANIFESTS: [file: string, read: (text: string) => Identity][] = [
  ['pyproject.toml', (text) => identityUnder('project|tool\\.poetry', text)],
  ['setup.cfg', (text) => identityUnder('metadata', text)],
  ['Cargo.toml', (text) => identityUnder('package', text)],
  ['package.json', (text) => identityIn(tryParseJson(text))],
  ['go.mod', (text) => ({ name: /^module \S*?([^/\s]+)(?:\/v\d+)?\s*$/m.exec(text)?.[1] })],
  ['setup.py', (text) => ({ name: /^\s*(?:setup\()?name ?= ?["']([\w.-]+)["']/m.exec(text)?.[1] })],
];

/** What a project's own manifest calls it. */
async function identify(project: string): Promise<Identity> {
  for (const [file, read] of MANIFESTS.filter(([file]) => existsSync(join(project, file)))) {
    const identity = read(await readText(join(project, file)).catch(() => ''));
    if (identity.name) return identity;
  }
  return {};
}

/** Adds the project's name. Docs without a home page take their title and summary from its README. */
export async function withProject<T extends Pick<Docs, 'name' | 'title' | 'summary' | 'pages'>>(
  given: T,
  project: string,
): Promise<T> {
  const docs = { ...given, ...(await identify(project)) };
  const path = join(project, 'README.md');
  if (isHomeFile(docs.pages[0]?.file ?? '') || !existsSync(path)) return docs;
  const page = toPage({ file: '', title: '', markdown: await readText(path) });
  const title = page.sections.slice(0, 2).find(({ level }) => level === 1)?.heading;
  return {
    ...docs,
    title: docs.title ?? title,
    summary: docs.summary ?? paragraphsOf(page, 2).flatMap(sentencesOf)[0],
  };
}
