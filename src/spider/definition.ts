import type { Failure, Json } from '../core/index.js';
import type { CrawlRequest } from '../crawl/index.js';
import type { DataPage } from '../extract/index.js';
import type { Adaptive, AsyncAdaptiveStore, Element } from '../select/index.js';
import type { FormValues } from './forms.js';

/** Something for a spider to fetch. `Name` is the name of one of its handlers. */
export interface SpiderRequest<Name extends string = string> extends CrawlRequest {
  handler?: Name;
}

type RequestOptions<Name extends string> = Omit<SpiderRequest<Name>, 'url'>;

/** What a handler yields to have more pages fetched. */
export class Follow {
  constructor(readonly requests: CrawlRequest[]) {}
}

/** What a handler is given. */
export interface HandlerArguments<Name extends string = string> {
  page: DataPage;
  /** What the request that led here was given as `data`. */
  data: Json | undefined;
  /** Follows URLs, links or selected `href`s. Without a `handler`, the one that is running takes them. */
  follow(target: string | Element | undefined | readonly (string | Element)[], options?: RequestOptions<Name>): Follow;
  /** Submits a form with its hidden fields and defaults, and with these values. */
  submit(form: Element | string, values?: FormValues, options?: RequestOptions<Name>): Follow;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a handler need not return anything
type Returned<Item> = readonly (Item | Follow)[] | Item | Follow | null | void;

/** Yields items and requests, or returns them. */
export type SpiderHandler<Item, Name extends string> = (
  given: HandlerArguments<Name>,
) => Iterable<Item | Follow> | AsyncIterable<Item | Follow> | Promise<Returned<Item>>;

export interface SpiderStats {
  pages: number;
  items: number;
  /** Items that `onItem` dropped. */
  dropped: number;
  /** Pages that failed, and dead links. */
  failures: Failure[];
  /** Requests that were not made, by reason. */
  skipped: Record<string, number>;
  /** Requests that are still to be made. */
  waiting: number;
}

/** Where a spider keeps its definition. A worker and the spider's module each have their own copy of this code. */
export const DEFINITION = Symbol.for('sitesift.spider');

type MaybePromise<T> = T | Promise<T>;

/** What makes a spider its own, beside the options of a crawl. */
export interface SpiderCode<Item, Name extends string = string> {
  adaptive?: Adaptive | AsyncAdaptiveStore;
  /** With `redis`, workers that have loaded a spider of this name run the handlers. Without it, they only fetch. */
  name?: string;
  start: string | (string | SpiderRequest<NoInfer<Name>>)[];
  /** By name. The first takes the start URLs that name none. */
  handlers: Record<Name, SpiderHandler<Item, NoInfer<Name>>>;
  /** Handlers for pages that answer with an error status, by that status or its class, such as `404` or `5xx`. */
  onStatus?: { [status: number]: SpiderHandler<NoInfer<Item>, NoInfer<Name>> } & Partial<
    Record<'4xx' | '5xx', SpiderHandler<NoInfer<Item>, NoInfer<Name>>>
  >;
  /** A file to keep progress in. A spider that is given the same one goes on where this one stopped. */
  stateFile?: string;
  /** Sees each request, and may return another in its place, or null to drop it. */
  onRequest?(request: SpiderRequest<NoInfer<Name>>): MaybePromise<SpiderRequest<NoInfer<Name>> | null | undefined>;
  /** Sees each page before its handler does. */
  onPage?(page: DataPage): unknown;
  /** Sees each item, and may return another in its place, or null to drop it. */
  onItem?(item: NoInfer<Item>): MaybePromise<NoInfer<Item> | null | undefined>;
  onFailure?(failure: Failure): unknown;
  onEnd?(stats: SpiderStats): unknown;
}
