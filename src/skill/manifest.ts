import { existsSync } from 'node:fs';
import * as z from 'zod';
import { isJsonObject, option, SitesiftError, tryParseJson } from '../core/index.js';
import { pathInside, readText } from '../store/index.js';
import { isSafePath } from './files.js';

export const MANIFEST_FILE = 'sitesift.json';
const VERSION = 1;

const patterns = z.array(z.string()).optional();

/** All that is needed to make the skill again. It never holds credentials. */
const sourceSchema = z.object({
  kind: z.enum(['published', 'site', 'page', 'git', 'folder', 'file', 'shelf']),
  /** A URL, the path of a folder or file from the skill, or a library on the shelf. */
  source: z.string(),
  /** Which of the site's published skills. */
  name: z.string().optional(),
  path: z.string().optional(),
  branch: z.string().optional(),
  all: z.boolean().optional(),
  limit: z.int().optional(),
  depth: z.int().optional(),
  include: patterns,
  exclude: patterns,
  scope: patterns,
  subdomains: z.boolean().optional(),
  pdfs: z.boolean().optional(),
  documents: z.boolean().optional(),
  encoding: z.string().optional(),
});
/** `also` holds the sources after the first. */
const recipeSchema = sourceSchema.extend({ also: z.array(sourceSchema).optional() });

const manifestSchema = z.object({
  version: z.literal(VERSION),
  skill: recipeSchema,
  commit: z.string().optional(),
  /** The SHA-256 of each file that sitesift wrote, and so may replace or remove. */
  files: z.record(z.string().refine(isSafePath), z.string()),
  /** SKILL.md as it was generated, against which a person's edits show. */
  generated: z.string(),
});

export type Recipe = z.output<typeof recipeSchema>;
export type Manifest = z.output<typeof manifestSchema>;

export const formatManifest = (manifest: Omit<Manifest, 'version'>): string =>
  `${JSON.stringify(manifestSchema.parse({ version: VERSION, ...manifest }), null, 2)}\n`;

/** Absent when the folder holds no skill that sitesift made. */
export async function readSkillManifest(folder: string): Promise<Manifest | undefined> {
  const path = pathInside(folder, MANIFEST_FILE);
  if (!existsSync(path)) return undefined;
  const json = tryParseJson(await readText(path));
  if (isJsonObject(json) && !json.skill) return undefined;
  if (isJsonObject(json) && Number(json.version) > VERSION)
    throw new SitesiftError('NEWER_FORMAT', `${path} was written by a newer sitesift. Upgrade to open it.`);
  const { data } = manifestSchema.safeParse(json);
  if (data) return data;
  throw new SitesiftError(
    'BAD_MANIFEST',
    `${path} is damaged. Restore it, or make the skill again with ${option('force')}.`,
  );
}
