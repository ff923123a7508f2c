import { isJsonObject, tryParseJson, usageError } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import { commonSelector, holds, selectElements, uniqueSelector } from '../generate.js';
import { type Fingerprint, fingerprintOf, type Relocated, relocate, relocateAlike } from '../relocate/index.js';
import { similarTo } from '../similar.js';
import { type AdaptiveStore, defaultStore, siteOf } from './store.js';
import { isOtherTemplate, type Template, templateOf } from './template.js';

/** A selector that stopped matching, and the one that was used in its place. */
export interface Healing {
  selector: string;
  newSelector: string;
  /** From 0.5 to 1. */
  score: number;
}

interface Saved {
  version: number;
  url?: string;
  /** Whether the selector matched several elements, or one in each of several items. */
  isList: boolean;
  samples: Fingerprint[];
  template: Template;
  /** `::text` or the like. */
  ending: string;
}

const VERSION = 1;
const MAX_SAMPLES = 3;

/** A few, evenly spread. */
const samplesOf = <T>(all: T[]): T[] => all.filter((_one, index) => index % Math.ceil(all.length / MAX_SAMPLES) === 0);

/** What the selectors of one site matched, and the way back to it on one page. */
export class Memory {
  readonly #store: AdaptiveStore;
  readonly #site: string;

  constructor(
    store: AdaptiveStore | true,
    readonly tree: ElementNode,
    readonly url: string | undefined,
    readonly report: (healing: Healing) => void,
  ) {
    this.#store = store === true ? defaultStore() : store;
    this.#site = siteOf(url);
  }

  remember(key: string, matches: ElementNode[], ending = ''): void {
    const [first] = matches;
    if (!first) return;
    const samples = samplesOf(matches).map(fingerprintOf);
    // A list is still a list on the day that it has one item.
    const isList = matches.length > 1 || this.#load(key)?.isList === true;
    const saved: Saved = {
      version: VERSION,
      url: this.url,
      isList,
      samples,
      template: templateOf(this.tree, first),
      ending,
    };
    this.#store.set(this.#site, key, JSON.stringify(saved));
  }

  /**
   * Works out a selector to use in place of one that matches nothing. `scopes` are the elements that it is run from:
   * the document, or the items of a list.
   */
  heal(key: string, selector: string, scopes: ElementNode[]): string | undefined {
    const saved = this.#load(key);
    const found = saved && this.#search(saved, scopes);
    const scope = found && scopes.find((one) => holds(one, found.node));
    if (!saved || !found || !scope) return undefined;
    if (saved.url !== this.url && isOtherTemplate(this.tree, saved.template)) return undefined;

    const matches = saved.isList ? similarTo(found.node).filter((node) => holds(scope, node)) : [found.node];
    const css =
      matches.length > 1 && scopes.length === 1 ? commonSelector(matches, scope) : uniqueSelector(found.node, scope);
    if (!css || selectElements(scope, css).length > matches.length * 1.25) return undefined;
    const hasOwnText = found.node.children.some((child) => child.kind === 'text' && child.text.trim());
    const newSelector = css + (saved.ending === '::text' && !hasOwnText ? ' ::text' : saved.ending);
    this.report({ selector, newSelector, score: found.score });
    return newSelector;
  }

  #search({ samples, isList, ending }: Saved, scopes: ElementNode[]): Relocated | undefined {
    const attribute = /^::attr\((.*)\)$/.exec(ending)?.[1];
    const fits = (found: Relocated | undefined): found is Relocated =>
      found !== undefined &&
      scopes.some((scope) => holds(scope, found.node)) &&
      (!attribute || attribute in found.node.attributes);
    const same = samples.map((sample) => relocate(this.tree, sample)).filter(fits);
    const alike =
      same.length === 0 && isList
        ? samples.map((sample, index) => relocateAlike(scopes[index % scopes.length] ?? this.tree, sample)).filter(fits)
        : [];
    const found = [...same, ...alike];
    // The samples of a list must mostly lead to one list.
    const support = (one: Relocated): number => {
      const similar = new Set(similarTo(one.node));
      return found.filter(({ node }) => similar.has(node)).length;
    };
    return found.sort((a, b) => b.score - a.score).find((one) => 2 * support(one) > found.length);
  }

  #load(key: string): Saved | undefined {
    const text = this.#store.get(this.#site, key);
    if (typeof Object(text).then === 'function')
      throw usageError(
        'A selector cannot wait for an asynchronous store. Give it to fetchPage(), extract() or a Spider.',
      );
    const saved = tryParseJson(text ?? '');
    return isJsonObject(saved) && saved.version === VERSION ? (saved as unknown as Saved) : undefined;
  }
}
