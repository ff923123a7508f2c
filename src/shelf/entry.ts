import * as z from 'zod';
import { ECOSYSTEMS } from './ecosystem.js';

export const PLACES = ['package', 'repository', 'site'] as const;
/** Where a library's docs may come from. */
export type Place = (typeof PLACES)[number];

const sourceSchema = z.object({
  kind: z.enum([...PLACES, 'api', 'folder']),
  /** A URL, a path, or the package's name and version. */
  location: z.string(),
  pages: z.int(),
  /** False when its pages may describe another version. */
  isForVersion: z.boolean(),
  /** Why it gave no pages, or which are missing. */
  note: z.string().optional(),
  /** It could not be read, so it is tried again. */
  failed: z.boolean().optional(),
});

export const entrySchema = z.object({
  name: z.string(),
  /** Empty for a site or a folder that states none. */
  version: z.string(),
  /** A package's ecosystem, or `docs` for a site, a repository or a folder. */
  ecosystem: z.enum([...ECOSYSTEMS, 'docs']),
  /** What was named, unless it is a package. */
  origin: z.string().optional(),
  /** The folder of a package that comes from no registry, and so may differ from the release of its name. */
  copyOf: z.string().optional(),
  description: z.string().optional(),
  pages: z.int(),
  sources: z.array(sourceSchema),
  /** The places that were looked in. */
  from: z.array(z.enum(PLACES)),
  /** Changes whenever its pages do. */
  revision: z.string(),
});

export type EntrySource = z.output<typeof sourceSchema>;
/** The docs of one library at one version. `dir` holds its pages. */
export type Entry = z.output<typeof entrySchema> & { dir: string };

export const labelOf = ({ name, version }: { name: string; version?: string }): string =>
  version ? `${name}@${version}` : name;

const NAMES = { package: 'package', api: 'declarations', repository: 'repository', site: 'site', folder: 'folder' };

/** The sources that gave pages, in one line. */
export function describeSources({ sources }: Entry): string {
  const described = sources.flatMap(({ kind, location, pages, isForVersion }) => {
    const facts = [pages, ...(isForVersion ? [] : ['may be for another version'])].join(', ');
    return pages > 0 ? `${[NAMES[kind], location].filter(Boolean).join(' ')} (${facts})` : [];
  });
  return described.join('; ');
}

/** The source that a page came from, by the folder that it lies in. */
export const sourceOfPage = ({ sources }: Entry, file: string): EntrySource | undefined =>
  sources.find(({ kind }) => file.startsWith(`${kind}/`));
