import { squash } from '../../core/index.js';
import { type Page, stemOf } from '../compose/page.js';
import { type Install, installsIn, packageName, type Snippet, snippetsOf } from '../compose/snippets.js';
import { isPeripheral, unnumbered } from '../compose/titles.js';
import { type Program, toProgram, variablesOf } from './programs.js';
import { PACKAGE_OF } from './python-names.js';

const MOST_SCRIPTS = 100;
/** What examples call the reader's own code. Listing such a name would install a stranger's package. */
const STAND_IN =
  /^(?:my(?!sql|py$)|your|some|example|hello|foo|bar$|path$)|_app$|^(?:app|apps|project|main|config|settings|models|views|utils|src|lib|tests?)$/i;

export interface Scripts {
  /** By their path in scripts/. */
  files: Map<string, string>;
  count: number;
  /** Complete examples past the most that a skill holds. */
  beyondLimit: number;
}

const normalised = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-');

/** The packages that a manager's commands install, by name. The first mention wins. */
function installedBy(manager: Install['manager'], snippets: Snippet[]): Map<string, string> {
  const installs = snippets.flatMap(({ code }) => installsIn(code)).filter((one) => one.manager === manager);
  const specs = installs.flatMap(({ packages }) => packages).reverse();
  return new Map(specs.map((spec) => [normalised(packageName(spec)), spec]));
}

/** The folders and modules that the docs tell the reader to create. */
function ownModules(pages: Page[]): Set<string> {
  const named = /(?<![\w/.-])\w{1,40}(?=(?:\/\w{1,40})?\.py\b|\.(?:models|views|forms|settings) import)/g;
  return new Set(pages.flatMap(({ markdown }) => markdown.match(named) ?? []));
}

/** Each page's first example, then each one's second, so that a limit does not leave only the first pages'. */
function inTurns(programs: Program[]): Program[] {
  const counts = new Map<Page, number>();
  const turns = programs.map((program) => {
    const turn = counts.get(program.page) ?? 0;
    counts.set(program.page, turn + 1);
    return { program, turn };
  });
  return turns.sort((a, b) => a.turn - b.turn).map(({ program }) => program);
}

function withSource({ code, comment, page, section }: Program): string {
  const source = squash(
    `${comment} From ${page.url ?? `references/${page.file}`}${section.heading && `, "${section.heading}"`}`,
  );
  // The note must end as a comment, and some lines only work as the first.
  const note = source.replace(/\?>|\\|[\p{Cc}]/gu, '');
  const first = /^(?:#!|<\?php).*\n/.exec(code)?.[0] ?? '';
  return `${first}${note}\n${code.slice(first.length)}\n`;
}

function packageJson(specs: string[]): string {
  const versions = specs.map((spec) => [packageName(spec), spec.slice(packageName(spec).length + 1) || '*']);
  return `${JSON.stringify({ private: true, type: 'module', dependencies: Object.fromEntries(versions) }, null, 2)}\n`;
}

/** The docs' complete examples, and the files that say what they need. Nothing is run. */
export function toScripts(pages: Page[], subject: string, install: Snippet | undefined): Scripts {
  // Release notes and upgrade guides show code that no longer works.
  const snippets = pages
    .filter((page) => !isPeripheral(page))
    .flatMap(snippetsOf)
    .filter(({ section }) => !/^migrating|^upgrading/im.test(section.path.join('\n')));
  const installed = { pip: installedBy('pip', snippets), npm: installedBy('npm', snippets) };
  const own = ownModules(pages);
  /** The package that gives an import, or nothing when it is the reader's own code. */
  function packageOf(name: string, manager: 'pip' | 'npm'): string | undefined {
    const known = (manager === 'pip' && PACKAGE_OF.get(name)) || name;
    const stated = installed[manager].get(normalised(known));
    if (/^(?:@?(?:my|your|some))[-_/]/.test(name) && normalised(name) !== normalised(subject)) return undefined;
    if (stated || known !== name || normalised(name) === normalised(subject)) return stated ?? known;
    if (STAND_IN.test(name) || (manager === 'pip' && own.has(name))) return undefined;
    const wider = [...installed.pip].find(
      ([one]) => one.replace(/^python-|-(?:python|py|sdk|client|binary)$/, '') === normalised(name),
    );
    return (manager === 'pip' && wider?.[1]) || name;
  }
  const distinct = [...new Map(snippets.toReversed().map((snippet) => [snippet.code, snippet])).values()].reverse();
  const complete = distinct
    .flatMap((snippet) => toProgram(snippet) ?? [])
    .filter(({ imports, manager }) => !manager || imports.every((name) => packageOf(name, manager)));
  const programs = inTurns(complete).slice(0, MOST_SCRIPTS);

  const files = new Map<string, string>();
  for (const program of programs) {
    // A bare name such as requests.py would hide the module that the script imports.
    const words = [program.page.title, program.section.heading].map((text) => stemOf(unnumbered(text)));
    const stem = [...new Set(words.filter(Boolean))].join('-') || 'example';
    let number = 1;
    while (files.has(`${stem}-${number}.${program.extension}`)) number++;
    files.set(`${stem}-${number}.${program.extension}`, withSource(program));
  }
  for (const manager of ['pip', 'npm'] as const) {
    const users = programs.filter((program) => program.manager === manager);
    const imported = users.flatMap(({ imports }) => imports.flatMap((name) => packageOf(name, manager) ?? []));
    const stated = users.length > 0 && install ? [...installedBy(manager, [install]).values()] : [];
    const specs = [
      ...new Map([...imported, ...stated].map((spec) => [normalised(packageName(spec)), spec])).values(),
    ].sort();
    if (specs.length === 0) continue;
    if (manager === 'npm') files.set('package.json', packageJson(specs));
    else files.set('requirements.txt', specs.map((spec) => `${spec.replace(/@.*/, '')}\n`).join(''));
  }
  const variables = [...new Set(programs.flatMap(variablesOf))].sort();
  if (variables.length > 0) files.set('.env.example', variables.map((name) => `${name}=\n`).join(''));
  return { files, count: programs.length, beyondLimit: complete.length - programs.length };
}
