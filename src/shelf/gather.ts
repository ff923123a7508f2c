import { join } from 'node:path';
import { messageOf, option, plural, redactUrl, SitesiftError, spellOptions, throwIfAborted } from '../core/index.js';
import { isPrivateHost } from '../net/index.js';
import { inScratchFolder, type Job } from '../skill/index.js';
import { writeAtomically } from '../store/index.js';
import { Collection } from './collection.js';
import type { Dependency, Ecosystem, Package, Release } from './ecosystem.js';
import type { EntrySource, Place } from './entry.js';
import { readGuides } from './guides.js';
import type { Project } from './project.js';
import { Registry } from './registry.js';
import { addRepository } from './repository.js';
import { addSite, hasSite } from './site.js';

/** With this much written for the exact version, a site would add only copies and pages of other versions. */
const AMPLE = { pages: 10, words: 10_000 };

export interface GatherOptions {
  /** Where to look. None means only what is installed. */
  from: Place[];
  /** Ends the reading of a repository or a site, for a caller who is waiting for an answer. */
  deadline?: AbortSignal;
}

/** Finds the docs of one package. */
export class Gatherer {
  readonly #collection = new Collection();
  readonly #registry: Registry;
  #release?: Release;

  constructor(
    private readonly ecosystem: Ecosystem,
    private readonly dependency: Dependency,
    private readonly project: Project,
    private readonly job: Job,
    private readonly options: GatherOptions,
  ) {
    this.#registry = new Registry(project, job.options);
  }

  get #mayAsk(): boolean {
    return this.options.from.length > 0 && !this.dependency.isUnlisted;
  }

  /** The exact version, for which the registry is asked if the project does not say. */
  async version(): Promise<string> {
    return this.dependency.version ?? (this.dependency.folder ? '' : (await this.#findRelease()).version);
  }

  async #findRelease(): Promise<Release> {
    const { name, isUnlisted } = this.dependency;
    if (!this.#mayAsk) {
      const reason = isUnlisted ? 'it comes from no registry' : `${option('offline')} uses only what is`;
      throw new SitesiftError('NO_PACKAGE', `${name} is not installed, and ${reason}. Install it first.`);
    }
    this.#release ??= await this.ecosystem.release(this.dependency, this.#registry);
    return this.#release;
  }

  async #unpack(release: Release, scratch: string): Promise<Package> {
    if (!release.archive) return release;
    const folder = await this.#registry.download(release.archive, join(scratch, release.name.replace(/\W/g, '_')));
    const described = Object.entries(await this.ecosystem.describe(folder, release));
    return { ...release, ...Object.fromEntries(described.filter(([, value]) => value)), version: release.version };
  }

  /** A source that fails costs only its own pages. */
  async #attempt<T>(kind: EntrySource['kind'], location: string, read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      throwIfAborted(this.job.options.signal);
      const note =
        this.options.deadline?.aborted && kind !== 'package' ? 'It took too long.' : spellOptions(messageOf(error));
      this.#collection.add({ kind, location: redactUrl(location), isForVersion: true, note, failed: true });
      return undefined;
    }
  }

  async #addPackage({ folder, readme }: Package, scratch: string): Promise<void> {
    const source = { kind: 'package', location: '', isForVersion: true } as const;
    if (readme) await writeAtomically(join(scratch, 'readme', readme.file), readme.text);
    for (const root of [readme && join(scratch, 'readme'), folder]) {
      const { groups = [], unread = 0 } = root ? await readGuides(root, 'package', this.job) : {};
      this.#collection.add(
        { ...source, ...(unread > 0 && { note: `${unread} of its files could not be read.` }) },
        ...groups,
      );
    }
  }

  async #addApi(found: Package, scratch: string): Promise<void> {
    const download = async (other: Dependency) =>
      this.#unpack(await this.ecosystem.release(other, this.#registry), scratch);
    const context = {
      project: this.project,
      isKnown: this.#collection.isKnown,
      download: this.#mayAsk ? download : undefined,
    };
    const { pages, unread, origin = { location: '', isForVersion: true } } = await this.ecosystem.api(found, context);
    const note = unread > 0 ? `${plural(unread, 'file')} lay past the limit of its size.` : undefined;
    this.#collection.add({ kind: 'api', ...origin, note }, ['api', pages]);
  }

  /** How to follow a package's links. What a public registry says never leads to a private address. */
  async #jobForLinks(): Promise<Job> {
    const { signal, publicOnly, allowPrivate } = this.job.options;
    const isLocal = this.dependency.folder || (await isPrivateHost(new URL(this.#registry.endpoint.url).hostname));
    const signals = [signal, this.options.deadline].flatMap((one) => one ?? []);
    const options = { ...this.job.options, headers: undefined, cookies: undefined, signal: AbortSignal.any(signals) };
    return { ...this.job, options: { ...options, publicOnly: publicOnly || !(allowPrivate || isLocal) } };
  }

  get #isAmple(): boolean {
    const { pages, words } = this.#collection.guides;
    return pages >= AMPLE.pages && words >= AMPLE.words;
  }

  async #isNewest({ name, version }: Package): Promise<boolean> {
    const asked = this.#mayAsk && (await this.ecosystem.release({ name }, this.#registry).catch(() => undefined));
    return Boolean(asked && asked.version === version);
  }

  gather(): Promise<{ found: Package; pages: Collection['pages']; sources: EntrySource[] }> {
    return inScratchFolder(async (scratch) => {
      const { ecosystem, dependency, options } = this;
      const collection = this.#collection;
      const download = async () => this.#unpack(await this.#findRelease(), scratch);
      const release = dependency.folder ? undefined : await this.#findRelease();
      const found = release
        ? ((await this.#attempt('package', '', download)) ?? release)
        : await ecosystem.describe(dependency.folder ?? '', dependency);
      await this.#addPackage(found, scratch);
      if (!release && ecosystem.installsWithoutDocs && this.#mayAsk)
        await this.#attempt('package', '', async () => this.#addPackage(await download(), scratch));

      const job = await this.#jobForLinks();
      const { repository = '', site = '' } = found;
      const wants = (kind: 'repository' | 'site', location: string): boolean => {
        if (!options.from.includes(kind)) return false;
        const note = 'It was not needed, since the docs of this version were found.';
        if (this.#isAmple) collection.add({ kind, location: redactUrl(location), isForVersion: true, note });
        return !this.#isAmple;
      };
      const addUntagged =
        repository && wants('repository', repository)
          ? await this.#attempt('repository', repository, () => addRepository(found, collection, job))
          : undefined;
      await this.#attempt('api', '', () => this.#addApi(found, scratch));
      if (hasSite(found) && wants('site', site))
        await this.#attempt('site', site, () => addSite(found, collection, job, () => this.#isNewest(found)));
      if (addUntagged && !this.#isAmple) await this.#attempt('repository', repository, addUntagged);
      return {
        found,
        pages: collection.pages,
        sources: collection.sources.filter(({ pages, note }) => pages > 0 || note),
      };
    });
  }
}
