import {
  isJsonObject,
  type Json,
  type JsonObject,
  messageOf,
  percentDecode,
  SitesiftError,
  tryParseJson,
} from '../../core/index.js';

/** Gives the text of a file that a `$ref` names, and the name from which that file's own references start. */
export type Open = (reference: string, from: string | undefined) => Promise<{ path: string; text: string } | undefined>;

const MOST_FILES = 1000;
const MOST_STEPS = 20;

export const fieldsOf = (value: Json | undefined): JsonObject => (isJsonObject(value) ? value : {});
export const itemsOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);
export const textOf = (value: Json | undefined): string =>
  typeof value === 'object' ? '' : String(value ?? '').trim();

async function parse(text: string, name: string): Promise<Json> {
  const json = tryParseJson(text);
  if (json !== undefined) return json;
  try {
    const document = (await import('yaml')).parseDocument(text.replace(/\r\n?/g, '\n'), {
      uniqueKeys: false,
      merge: true,
    });
    if (document.errors[0]) throw document.errors[0];
    // Version 1.10 is no number.
    const version = document.getIn(['info', 'version'], true) as { source?: string } | undefined;
    if (version?.source) document.setIn(['info', 'version'], version.source);
    // An alias may lead back to itself, which JSON refuses.
    return JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: 10_000 })));
  } catch (error) {
    const reason = messageOf(error).split('\n')[0]?.replace(/:$/, '');
    throw new SitesiftError('UNSUPPORTED_CONTENT', `${name} is no valid JSON or YAML: ${reason}.`);
  }
}

function* referencesIn(root: Json): Generator<JsonObject> {
  const waiting = [root];
  for (let value = waiting.pop(); value !== undefined; value = waiting.pop()) {
    if (isJsonObject(value) && typeof value.$ref === 'string') yield value;
    if (typeof value === 'object') for (const child of Object.values(value ?? {})) waiting.push(child ?? null);
  }
}

/** An API's description, with the files that it refers to. */
export class Description {
  /** The references that lead nowhere. */
  readonly broken = new Set<string>();

  private constructor(
    readonly root: JsonObject,
    private readonly targets: Map<JsonObject, Json | undefined>,
  ) {}

  static async load(text: string, name: string, open?: Open): Promise<Description> {
    const root = fieldsOf(await parse(text, name));
    const files = new Map<string | undefined, Json>([[undefined, root]]);
    const targets = new Map<JsonObject, Json | undefined>();
    const opened = new Map<string, string | undefined>();
    for (const [from, file] of files)
      for (const reference of referencesIn(file)) {
        const [path = '', pointer = ''] = String(reference.$ref).split('#');
        const key = `${from}\0${path}`;
        if (path && !opened.has(key)) {
          const other = files.size < MOST_FILES ? await open?.(path, from) : undefined;
          if (other && !files.has(other.path))
            files.set(other.path, await parse(other.text, other.path).catch(() => null));
          opened.set(key, other?.path ?? key);
        }
        const steps = percentDecode(pointer)
          .split('/')
          .slice(1)
          .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
        const down = (value: Json | undefined, step: string): Json | undefined =>
          typeof value === 'object' && value && Object.hasOwn(value, step) ? (value as JsonObject)[step] : undefined;
        targets.set(reference, steps.reduce(down, path ? files.get(opened.get(key)) : file) ?? undefined);
      }
    return new Description(root, targets);
  }

  /** What a `$ref` leads to, as the one object that all references to it share. */
  target(value: Json | undefined): JsonObject {
    let current = fieldsOf(value);
    for (let step = 0; this.targets.has(current); step++) {
      const next = this.targets.get(current);
      if (next === undefined || step > MOST_STEPS) {
        this.broken.add(String(current.$ref));
        return {};
      }
      current = fieldsOf(next);
    }
    return current;
  }

  /** The same, with what stands beside the `$ref`. */
  resolve(value: Json | undefined): JsonObject {
    const { $ref: _, ...beside } = fieldsOf(value);
    return { ...this.target(value), ...beside };
  }
}
