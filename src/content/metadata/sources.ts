import { type JsonObject, squash } from '../../core/index.js';
import { decodeEntities, type ElementNode } from '../../dom/index.js';
import type { Survey } from '../survey.js';
import type { Graph } from './json-ld.js';

const WORK = /Article$|Posting$|^(Recipe|Report|Review|Question|HowTo|Course|Book|Product|Event|SoftwareApplication)$/;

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
    for (const { attributes } of survey.metas) {
      const content = squash(attributes.content ?? '');
      for (const name of new Set([
        attributes.property,
        attributes.name,
        attributes.itemprop,
        attributes['http-equiv'],
      ])) {
        if (name && content && !this.#metas.get(name.toLowerCase())?.push(content))
          this.#metas.set(name.toLowerCase(), [content]);
      }
    }
    this.#subjects = [graph.ofType(WORK), graph.ofType(/Page$/)].filter((node) => node !== undefined);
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
