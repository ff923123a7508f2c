import { type JsonObject, mapInOrder, option, plural, throwIfAborted, withoutFragment } from '../../core/index.js';
import {
  applySchema,
  FillRates,
  type PendingLink,
  parseSchema,
  type Schema,
  toSchemaFile,
  withExamples,
} from '../../extract/index.js';
import { Page, treeOf } from '../../select/index.js';
import { writeAtomically } from '../../store/index.js';
import type { FetchedPage } from '../page-source.js';
import type { Mode, Tools } from './mode.js';

const MAX_NAMED = 3;

/** Tries a schema on a twin of the page, which remembers nothing. */
function tryOn(page: Page, schema: Schema, rates?: FillRates): JsonObject[] {
  const { root, url } = treeOf(page);
  return applySchema(schema, new Page(page.body, { url }, root), rates).items;
}

function findsText(schema: Schema, page: Page): boolean {
  const rates = new FillRates(schema);
  tryOn(page, schema, rates);
  return schema.fields.some((field) => !rates.neverFilled.includes(field));
}

export function schemaMode(schema: Schema, tools: Tools): Mode {
  const { pages, guard, context } = tools;
  const rates = new FillRates(schema);
  const expectsItems = !tools.isCrawl && schema.fields.some(({ example }) => example !== undefined);
  let empty = 0;
  /** Many items may link to one page, such as their author's. */
  const followed = new Map<Schema, Map<string, Promise<JsonObject[] | undefined>>>();

  async function readLinked({ url, schema: inner }: PendingLink, from: FetchedPage): Promise<JsonObject[] | undefined> {
    try {
      const fetched = await pages.linked(url, from, (page) => guard(() => findsText(inner, page)));
      const items = await itemsOf(inner, fetched);
      tools.noteHealed(fetched.page);
      return items;
    } catch (error) {
      throwIfAborted(context.signal);
      tools.fail(url, error);
      return undefined;
    }
  }

  async function itemsOf(one: Schema, fetched: FetchedPage): Promise<JsonObject[]> {
    const { items, links } = guard(() => applySchema(one, fetched.page, rates));
    const follow = async (link: PendingLink): Promise<void> => {
      const known = followed.get(link.schema) ?? new Map<string, Promise<JsonObject[] | undefined>>();
      const key = /#[!/]/.test(link.url) ? link.url : withoutFragment(link.url);
      if (!known.has(key)) followed.set(link.schema, known.set(key, readLinked(link, fetched)));
      const found = await known.get(key);
      if (found) link.fill(found);
    };
    for await (const _ of mapInOrder(links, tools.concurrency, follow));
    return items;
  }

  return {
    nothing: schema.base ? `No item was found at ${schema.base.source}.` : 'No field of the schema matched.',
    isEnough: (page) => guard(() => findsText(schema, page)),
    find(page) {
      const counted = new FillRates(schema, true);
      const { items, links } = applySchema(schema, page, counted);
      return links.length > 0 ? undefined : { items, log: counted.log };
    },
    async extract(fetched) {
      const found = fetched.found as { items: JsonObject[]; log: FillRates['log'] } | undefined;
      if (found) rates.replay(found.log);
      const items = found?.items ?? (await itemsOf(schema, fetched));
      if (items.length === 0 && expectsItems && empty++ < MAX_NAMED)
        context.warn(`The schema found nothing on ${fetched.url || 'a page'}.`);
      return items;
    },
    report() {
      const unmet = rates.neverFilled.filter(({ required }) => required).map(({ path }) => path);
      const fault = `${plural(unmet.length, 'required field')} ${unmet.length > 1 ? 'were' : 'was'} never filled: ${unmet.join(', ')}. Check the selectors against the page.`;
      return { notes: [`Filled: ${rates}.`], warnings: rates.warnings, fault: unmet.length > 0 ? fault : undefined };
    },
  };
}

/** Has a schema written for the first page that allows it, and reads every page with that one. */
export function learningMode(
  learn: (page: Page) => Promise<JsonObject | undefined>,
  savePath: string | undefined,
  tools: Tools,
): Mode {
  let learnt: Mode | undefined;
  let turn: Promise<unknown> = Promise.resolve();

  async function learnFrom(page: Page): Promise<void> {
    const written = learnt ? undefined : await learn(page);
    if (!written) return;
    const schema = parseSchema(written);
    if (savePath)
      await writeAtomically(
        savePath,
        toSchemaFile(
          withExamples(
            written,
            tools.guard(() => tryOn(page, schema)),
          ),
        ),
      );
    learnt = schemaMode(schema, tools);
  }

  return {
    nothing: `No repeated items were found. Name them with ${option('css')} or ${option('schema')}, or add ${option('tier', 'browser')} if scripts draw them.`,
    isEnough: (page) => learnt?.isEnough?.(page) ?? false,
    async extract(fetched) {
      const mine = turn.then(() => learnFrom(fetched.page));
      turn = mine.catch(() => undefined);
      await mine;
      return learnt?.extract(fetched) ?? [];
    },
    report: () => ({
      notes: [...(learnt?.report?.().notes ?? []), ...(learnt && savePath ? [`Saved the schema to ${savePath}.`] : [])],
    }),
  };
}
