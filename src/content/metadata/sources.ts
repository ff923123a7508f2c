import { type JsonObject, squash } from '../../core/index.js';
import { decodeEntities, type ElementNode, nameSet } from '../../dom/index.js';
import type { Survey } from '../survey.js';
import type { Graph } from './json-ld.js';

const WORK = /Article$|Posting$|^(Recipe|Report|Review|Question|HowTo|Course|Book|Product|Event|SoftwareApplication)$/;
const NAMING = nameSet('property name itemprop http-equiv');

/** The places that a page states facts about itself, each read once. */
export class Sources {
  readonly #metas = new Map<string, string[]>();
  /** The JSON-LD nodes that stand for the page: the work on it, then the page itself. */
  readonly #subjects: JsonObject[];

  constructor(
    readonly survey: Survey,
    readonly graph: Graph,
    /** The clean tree, before any of it is pruned. */
    readonly visible: ElementNode,
  ) {
    survey.metas.forEach(({ attributes }) => {
      const content = squash(attributes.content ?? '');
      if (!content) return;
      for (const key in attributes) if (NAMING.has(key)) this.#addMeta(attributes[key]?.toLowerCase() ?? '', content);
    });
    this.#subjects = [graph.ofType(WORK), graph.ofType(/Page$/)].filter((node) => node !== undefined);
  }

  #addMeta(name: string, content: string): void {
    const values = this.#metas.get(name);
    if (!values) this.#metas.set(name, [content]);
    else if (values.at(-1) !== content) values.push(content);
  }

  /** Every value of the first of these meta tags that the page has. */
  metas(...names: string[]): string[] {
    return names.map((name) => this.#metas.get(name)).find(Boolean) ?? [];
  }

  meta(...names: string[]): string | undefined {
    return this.metas(...names)[0];
  }

  /** The values of a JSON-LD property of the page. Many sites escape them as HTML too. */
  linked(key: string, property?: string): string[] {
    const values = this.#subjects
      .map((node) => this.graph.texts(node[key], property))
      .find((texts) => texts.length > 0);
    return values?.map((text) => squash(decodeEntities(text))) ?? [];
  }

  relation(pattern: RegExp): string | undefined {
    return this.survey.relations.find(({ attributes }) => attributes.href && pattern.test(attributes.rel ?? ''))
      ?.attributes.href;
  }
}
