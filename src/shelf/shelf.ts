import { redactUrl, SitesiftError } from '../core/index.js';
import { type Docs, type Job, nameOfDocs, readSource, toRecipe } from '../skill/index.js';
import { type Entry, type EntrySource, labelOf, PLACES } from './entry.js';
import { Gatherer, type GatherOptions } from './gather.js';
import type { Project } from './project.js';
import { listShelf, readPages, saveEntry } from './store.js';
import {
  copyOf,
  ECOSYSTEM,
  isLocation,
  knownDependencies,
  matches,
  parseSpec,
  resolveSpec,
  type Wanted,
} from './wanted.js';

export interface AddOptions extends GatherOptions {
  /** Read a library again although it is on the shelf. */
  refresh?: boolean;
}

export interface Added {
  entry: Entry;
  change: 'added' | 'changed' | 'unchanged';
}

const changeOf = (before: Entry | undefined, after: Entry): Added['change'] =>
  !before ? 'added' : before.revision === after.revision ? 'unchanged' : 'changed';

/** The user's libraries, as one project sees them. */
export class Shelf {
  private constructor(
    readonly entries: Entry[],
    readonly project: Project,
  ) {}

  static async open(project: Project): Promise<Shelf> {
    return new Shelf(await listShelf(project.warn), project);
  }

  /** Every version that a name, or the address that an entry was added by, stands for. */
  named(text: string): Entry[] {
    const spec = parseSpec(text);
    const isOrigin = ({ origin }: Entry): boolean => origin?.replace(/\/$/, '') === text.replace(/\/$/, '');
    return this.entries.filter((entry) => isOrigin(entry) || entry.name === text || matches(entry, spec));
  }

  /** The entry of a dependency, at the project's version if it states one. */
  of(wanted: Wanted): Entry | undefined {
    return this.entries.find((entry) => matches(entry, wanted) && entry.copyOf === copyOf(wanted));
  }

  /** What an argument stands for: a package, or else the address or the path of some docs. */
  async resolve(text: string): Promise<Wanted | string> {
    const spec = parseSpec(text);
    const own = (await knownDependencies(this.project)).find((one) =>
      matches(one, { ...spec, version: undefined, range: undefined }),
    );
    const origin = own ? undefined : this.named(text).find((entry) => entry.origin)?.origin;
    return origin ?? (!own && isLocation(text, this.project) ? text : resolveSpec(spec, this.project, this.entries));
  }

  async addPackage(wanted: Wanted, job: Job, options: AddOptions): Promise<Added> {
    const { ecosystem, name, isUnlisted, folder } = wanted;
    const gatherer = new Gatherer(ECOSYSTEM[ecosystem], wanted, this.project, job, options);
    const isOffline = options.from.length === 0;
    const before =
      (isOffline && !wanted.version && this.of(wanted)) || this.of({ ...wanted, version: await gatherer.version() });
    const isWhole =
      options.from.every((place) => before?.from.includes(place)) && !before?.sources.some(({ failed }) => failed);
    // A linked package changes under the same version.
    const isKept = isOffline ? !folder || !(options.refresh || isUnlisted) : isWhole && !options.refresh && !isUnlisted;
    if (before && isKept) return { entry: before, change: 'unchanged' };

    const { found, pages, sources } = await gatherer.gather();
    const isLost = ({ kind, pages }: EntrySource): boolean =>
      pages > 0 && sources.some((now) => now.kind === kind && now.failed);
    if (before?.sources.some(isLost)) {
      job.warn(`${labelOf(before)} was left as it is. ${sources.find(({ failed }) => failed)?.note}`);
      return { entry: before, change: 'unchanged' };
    }
    if (pages.length === 0) {
      const reasons = sources.flatMap(({ note }) => note ?? []).join(' ');
      const message = `${labelOf(found)} has no README, docs or declarations. ${reasons || 'Add its docs by their URL.'}`;
      throw new SitesiftError('NO_CONTENT', message);
    }
    const { version, description } = found;
    const entry = await saveEntry(
      {
        ecosystem,
        name: found.name || name,
        copyOf: copyOf(wanted),
        version,
        description,
        sources,
        from: options.from,
      },
      pages,
    );
    return { entry, change: changeOf(before, entry) };
  }

  /** Adds a site, a repository, a folder or a file. `check` may refuse its kind. */
  async addLocation(text: string, job: Job, check: (kind: string) => void, given?: string): Promise<Added> {
    const recipe = toRecipe(text, false, {});
    check(recipe.kind);
    const origin = recipe.kind === 'git' && recipe.path ? text : redactUrl(recipe.source);
    const before = this.entries.find((entry) => entry.origin === origin);
    const docs = await readSource(recipe, { ...job, isUpdate: before !== undefined });
    const { name, version = '' } = nameOfDocs(docs);
    const kind = recipe.kind === 'git' ? 'repository' : /^https?:/.test(origin) ? 'site' : 'folder';
    const note = docs.isIncomplete ? 'Some pages are missing.' : undefined;
    const sources = [{ kind, location: origin, pages: docs.pages.length, isForVersion: true, note } as const];
    const draft = { name: given ?? before?.name ?? name, version, origin, description: docs.summary, sources };
    const entry = await saveEntry({ ...draft, ecosystem: 'docs', from: [...PLACES] }, docs.pages, before?.dir);
    return { entry, change: changeOf(before, entry) };
  }
}

/** An entry as a skill is made from it. */
export async function toDocs(entry: Entry): Promise<Docs> {
  const { name, version, description, sources, origin } = entry;
  const caveats = sources.flatMap(({ kind, pages, isForVersion }) =>
    pages > 0 && !isForVersion
      ? `The pages in \`references/${kind}/\` may be for another version than ${version}.`
      : [],
  );
  return {
    ...{ name, version: version || undefined, summary: description, caveats, leftOut: {} },
    source: origin ?? `${entry.ecosystem}:${labelOf(entry)}`,
    pages: await readPages(entry),
    isIncomplete: sources.some(({ failed }) => failed),
  };
}
