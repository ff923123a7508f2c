import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { escapePattern } from '../../core/index.js';
import { PythonPackage } from '../../declarations/index.js';
import { readWithin, type Surroundings } from '../../read/index.js';
import { listFiles } from '../../store/index.js';

const RST_TITLE = String.raw`(?:[^\w\s]{3,} *\n)? *(\S.*)\n[^\w\s]{3,} *$`;
const TITLE = new RegExp(`^(?:# +(.+)|${RST_TITLE})`, 'm');
const LABEL = /^ *(?:\.\. _`?([^:`\n]+)`?:|\(([^()\n]+)\)=) *$/gm;
const TITLE_BELOW = new RegExp(String.raw`^(?:\s*(?:\.\. _.*:|\(.*\)=) *\n)*\s*(?:#+ +(.+)|${RST_TITLE})`, 'my');

const titleIn = (found: RegExpExecArray | null): string | undefined =>
  (found?.[1] ?? found?.[2])
    ?.replace(/(?::[\w:]+:|\{[\w:]+\})(?=`)|[[\]]/g, '')
    .replaceAll('``', '`')
    .trim();

/** A folder of docs within its project, whose files may include and refer to each other. */
export class DocsProject {
  readonly #titles = new Map<string, string | undefined>();
  readonly #labels = new Map<string, { path: string; title?: string }>();
  readonly #packages = new Map<string, PythonPackage>();

  /** `texts` are the pages, by their paths in `folder`. Nothing outside `root` is read. */
  constructor(
    private readonly folder: string,
    private readonly root: string,
    texts: Map<string, string>,
  ) {
    for (const [path, text] of texts) {
      this.#titles.set(path, titleIn(TITLE.exec(text.slice(0, 5000))));
      for (const { 0: line, 1: rst, 2: myst, index } of text.matchAll(LABEL)) {
        TITLE_BELOW.lastIndex = 0;
        const title = titleIn(TITLE_BELOW.exec(text.slice(index + line.length, index + line.length + 600)));
        this.#labels.set((rst ?? myst ?? '').toLowerCase(), { path, title });
      }
    }
  }

  #package(top: string): PythonPackage {
    const roots = ['', 'src', 'lib'].map((one) => join(this.root, one));
    const files = roots.flatMap((root) =>
      // A package may offer what its neighbour defines, as pytest does with _pytest.
      (root === roots[0] || !existsSync(join(root, top)) ? [top, `_${top}`] : readdirSync(root))
        .flatMap((name) => (existsSync(join(root, name, '__init__.py')) ? listFiles(root, `${name}/`) : `${name}.py`))
        .filter((file) => /\.pyi?$/.test(file))
        .map((file) => [file, readWithin(this.root, join(root, file))] as const),
    );
    return new PythonPackage(
      new Map(files.flatMap(([file, text]) => (text === undefined ? [] : [[file, text] as const]))),
    );
  }

  /** The pages that a name in a table of contents stands for. It may lack their extension, or be a pattern. */
  pagesNamed(name: string, from: string): string[] {
    const path = posix.join(name.startsWith('/') ? '.' : posix.dirname(from), name);
    const endings = ['', '.rst', '.md', '.txt', '.ipynb'];
    if (!name.includes('*'))
      return endings
        .map((ending) => path + ending)
        .filter((one) => this.#titles.has(one))
        .slice(0, 1);
    const pattern = new RegExp(`^${path.split(/\*+/).slice(0, 4).map(escapePattern).join('[^/]*')}(?:\\.\\w+)?$`);
    return [...this.#titles.keys()].filter((one) => one !== from && pattern.test(one)).sort();
  }

  around(page: string): Surroundings {
    const hrefOf = (path: string): string => posix.relative(posix.dirname(`/${page}`), `/${path}`);
    return {
      include: (written, from = join(this.folder, page)) => {
        // Generators start at the page, at the docs, beside their settings or at the project.
        const bases = [
          ...(written.startsWith('/') ? [] : [dirname(from)]),
          this.folder,
          dirname(this.folder),
          this.root,
        ];
        for (const path of bases.map((base) => join(base, written.replace(/^@\//, '')))) {
          const text = readWithin(this.root, path);
          if (text !== undefined) return { path, text };
        }
        return undefined;
      },
      pages: (name) =>
        this.pagesNamed(name, page).map((path) => ({ href: hrefOf(path), title: this.#titles.get(path) })),
      label: (name) => {
        const found = this.#labels.get(name);
        return found && { href: `${hrefOf(found.path)}#${name}`, title: found.title };
      },
      declaration: (name) => {
        const top = /^\w+/.exec(name)?.[0] ?? '';
        if (!this.#packages.has(top)) this.#packages.set(top, this.#package(top));
        return this.#packages.get(top)?.find(name);
      },
      substitution: (name) => {
        const assigned = new RegExp(
          `^${escapePattern(name)} *= *["'](.+)["'] *$|\\.\\. \\|${escapePattern(name)}\\| replace:: (.+)`,
          'm',
        );
        const found = assigned.exec(readWithin(this.root, join(this.folder, 'conf.py')) ?? '');
        return found?.[1] ?? found?.[2];
      },
    };
  }
}
