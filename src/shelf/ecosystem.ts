import type { DocPage } from '../skill/index.js';
import type { Project } from './project.js';
import type { Registry } from './registry.js';

export const ECOSYSTEMS = ['npm', 'pypi', 'cargo', 'go'] as const;
export type EcosystemName = (typeof ECOSYSTEMS)[number];

/** A package that a project or a user asks for. */
export interface Dependency {
  name: string;
  /** Exact, where that is known. */
  version?: string;
  /** What the version must satisfy otherwise, as its ecosystem writes that. */
  range?: string;
  /** The folder of its installed copy. */
  folder?: string;
  /** It comes from a path or a repository, so a package of its name in the registry is another one. */
  isUnlisted?: boolean;
}

/** One version of a package, as its own files or its registry describe it. */
export interface Package {
  name: string;
  version: string;
  description?: string;
  /** Where its files are, if they are at hand. */
  folder?: string;
  /** The text of a README that is no file of it, and the name that such a file would have. */
  readme?: { file: string; text: string };
  repository?: string;
  /** Its folder in a repository of several packages. */
  directory?: string;
  site?: string;
}

/** A version that a registry offers. */
export interface Release extends Package {
  archive?: string;
}

/** Pages that list a package's declarations. */
export interface Api {
  pages: DocPage[];
  /** Where they come from, if not from the package, and whether that is for its version. */
  origin?: { location: string; isForVersion: boolean };
  /** How many files lay past the limit. */
  unread: number;
}

export interface ApiContext {
  project: Project;
  /** Whether a guide that is already taken holds this text. */
  isKnown(text: string): boolean;
  /** Downloads another package of the ecosystem. Absent when offline. */
  download?(dependency: Dependency): Promise<Package>;
}

/** How one kind of package is found in a project and in a registry. */
export interface Ecosystem {
  /** What messages call its registry. */
  label: string;
  isName(name: string): boolean;
  /** The spelling under which two names are the same package. */
  normalise(name: string): string;
  /** The project's direct dependencies. */
  dependencies(project: Project): Promise<Dependency[]>;
  /** An installed package, which the project need not depend on directly. */
  findInstalled(project: Project, name: string): Promise<Dependency | undefined>;
  /** Reads the manifest in the folder of an installed or unpacked package. */
  describe(folder: string, dependency: Dependency): Promise<Package>;
  /** The exact version if one is given, else the newest in the range, else the newest. */
  release(dependency: Dependency, registry: Registry): Promise<Release>;
  /** Its archives hold docs that an installed copy lacks. */
  installsWithoutDocs?: boolean;
  api(found: Package, context: ApiContext): Promise<Api>;
}
