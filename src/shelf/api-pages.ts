import { statSync } from 'node:fs';
import { type Declaration, isDocumented, type Style, writeDeclaration, writeDoc } from '../declarations/index.js';
import { readText } from '../store/index.js';
import type { Api, ApiContext } from './ecosystem.js';

/** Generated clients declare tens of megabytes, of which the files nearest to the entry point matter most. */
const MOST_SOURCE_BYTES = 16 * 1024 * 1024;

export interface ApiModule {
  /** Its page's path, without an extension. */
  path: string;
  title: string;
  doc: string;
  /** Each with the name that it is reached under, such as its module's. */
  declarations: [owner: string, declaration: Declaration][];
}

/** Gathers a page for each module. What two builds of a package both declare, or a guide has said, is left out. */
export class ApiPages implements Api {
  readonly pages: Api['pages'] = [];
  unread = 0;
  #room = MOST_SOURCE_BYTES;
  readonly #written = new Set<string>();

  constructor(
    private readonly style: Style,
    private readonly context: Pick<ApiContext, 'isKnown'>,
  ) {}

  /** A source file's text, which is empty once the limit is reached. */
  async read(path: string): Promise<string> {
    const { size } = statSync(path);
    if (size > this.#room) {
      this.unread++;
      return '';
    }
    this.#room -= size;
    return readText(path);
  }

  add({ path, title, doc, declarations }: ApiModule, needsDocs = false): void {
    if (needsDocs && !declarations.some(([, one]) => isDocumented(one))) return;
    const entries = declarations.flatMap(([owner, declaration]) => {
      const entry = writeDeclaration(declaration, owner, 2, this.style);
      if (this.#written.has(entry) || this.context.isKnown(entry)) return [];
      this.#written.add(entry);
      return entry;
    });
    const about = writeDoc(doc, this.style);
    if (entries.length === 0 && about.length < 400) return;
    const markdown = [`# \`${title}\``, about, ...entries].filter(Boolean).join('\n\n');
    this.pages.push({ file: `${path}.md`, title, markdown });
  }
}
