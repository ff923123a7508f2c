import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readText } from '../../store/index.js';
import { paragraphsOf, sentencesOf, toPage } from '../compose/page.js';
import { type Docs, isHomeFile } from '../docs.js';

const OF_DOCS = /^(?:docs?|documentation|content|pages|src|website|site|html|_?build)$/i;

/** The folder of the project that a folder of docs belongs to. */
export const projectOf = (folder: string): string =>
  OF_DOCS.test(basename(folder)) ? projectOf(dirname(folder)) : folder;

/** Docs without a home page take their title and summary from the project's README. */
export async function withProject<T extends Pick<Docs, 'title' | 'summary' | 'pages'>>(
  docs: T,
  project: string,
): Promise<T> {
  const path = join(project, 'README.md');
  if (isHomeFile(docs.pages[0]?.file ?? '') || !existsSync(path)) return docs;
  const page = toPage({ file: '', title: '', markdown: await readText(path) });
  const title = page.sections.slice(0, 2).find(({ level }) => level === 1)?.heading;
  return { ...docs, title: docs.title ?? title, summary: paragraphsOf(page, 2).flatMap(sentencesOf)[0] };
}
