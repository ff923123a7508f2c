import * as z from 'zod';
import { codeOf, messageOf, option, SitesiftError, tryParseJson } from '../../core/index.js';
import { sha256 } from '../../store/index.js';
import { ARCHIVE_LIMITS, unpack } from '../archive.js';
import { type Files, isSafePath, textOf } from '../files.js';
import { isSkillName, parseSkill, SKILL_FILE } from '../spec.js';
import type { SiteFiles } from './site-files.js';

const SCHEMA = 'https://schemas.agentskills.io/discovery/0.2.0/schema.json';

const name = z.string().refine(isSkillName);
const indexSchema = z.object({ $schema: z.string().optional(), skills: z.array(z.unknown()) });
const listedEntry = z.object({ name, files: z.array(z.string()).max(ARCHIVE_LIMITS.files) });
const digestedEntry = z.object({
  name,
  type: z.enum(['skill-md', 'archive']),
  url: z.string(),
  digest: z.string().regex(/^sha256:[\da-f]{64}$/),
});

export interface PublishedSkill {
  /** The name that the site gave it. */
  name: string;
  /** The index, or the skill.md, where it was found. */
  url: string;
  files: Files;
}

interface Search {
  site: SiteFiles;
  /** Picks among several skills. */
  wanted?: string;
  warn(message: string): void;
}

const refusal = (reason: string): SitesiftError => new SitesiftError('BAD_SKILL', reason);

async function download(url: URL, { site }: Search): Promise<Uint8Array> {
  const { status, body } = await site.fetch(url.href);
  if (status !== 200) throw refusal(`${url} answered with status ${status}`);
  return body;
}

const probe = async (url: URL, { site }: Search): Promise<string> => textOf((await site.probe(url.href)).page?.body);

async function downloadDigested(entry: z.output<typeof digestedEntry>, index: URL, search: Search): Promise<Files> {
  const bytes = await download(new URL(entry.url, index), search);
  if (`sha256:${sha256(bytes)}` !== entry.digest) throw refusal('its digest does not match its content');
  return entry.type === 'archive' ? unpack(bytes) : new Map([[SKILL_FILE, bytes]]);
}

async function downloadListed(entry: z.output<typeof listedEntry>, index: URL, search: Search): Promise<Files> {
  const unsafe = entry.files.find((path) => !isSafePath(path));
  if (unsafe !== undefined) throw refusal(`it lists the unsafe path ${JSON.stringify(unsafe)}`);
  const files: Files = new Map();
  let size = 0;
  for (const path of entry.files) {
    const bytes = await download(new URL(`${entry.name}/${path.replace(/[^/]+/g, encodeURIComponent)}`, index), search);
    size += bytes.length;
    if (size > ARCHIVE_LIMITS.bytes) throw refusal('its files are too large');
    files.set(path, bytes);
  }
  return files;
}

const hasFields = (text: string): boolean => {
  const { fields } = parseSkill(text);
  return typeof fields?.name === 'string' && typeof fields.description === 'string';
};

async function fromIndex(url: URL, search: Search): Promise<PublishedSkill | undefined> {
  const { data: index } = indexSchema.safeParse(tryParseJson(await probe(url, search)));
  if (!index?.skills.length) return undefined;
  if ((index.$schema ?? SCHEMA) !== SCHEMA) throw refusal(`its index has the unknown $schema ${index.$schema}`);
  const entries = index.skills.flatMap(
    (entry) => (index.$schema ? digestedEntry : listedEntry).safeParse(entry).data ?? [],
  );
  const entry = entries.find(({ name }) => name === search.wanted) ?? entries[0];
  if (!entry) throw refusal('its index has no valid entry');
  if (entries.length > 1 && entry.name !== search.wanted) {
    const names = entries.map(({ name }) => name).join(', ');
    search.warn(
      `The site publishes several skills: ${names}. This is the first; choose another with ${option('name')}.`,
    );
  }
  const files = await ('digest' in entry ? downloadDigested(entry, url, search) : downloadListed(entry, url, search));
  if (!hasFields(textOf(files.get(SKILL_FILE)))) throw refusal(`it has no ${SKILL_FILE} with a name and a description`);
  return { name: entry.name, url: url.href, files };
}

async function fromFile(url: URL, search: Search): Promise<PublishedSkill | undefined> {
  const text = await probe(url, search);
  if (!hasFields(text)) return undefined;
  return { name: String(parseSkill(text).fields?.name), url: url.href, files: new Map([[SKILL_FILE, text]]) };
}

/** The skill that a site publishes under one of `folders`, if any. One that cannot be trusted is passed over aloud. */
export async function findPublished(folders: string[], search: Search): Promise<PublishedSkill | undefined> {
  const places = [
    ['.well-known/agent-skills/index.json', fromIndex],
    ['.well-known/skills/index.json', fromIndex],
    ['skill.md', fromFile],
  ] as const;
  for (const [path, read] of places) {
    for (const href of new Set(folders.map((folder) => new URL(path, folder).href))) {
      try {
        const skill = await read(new URL(href), search);
        if (skill) return skill;
      } catch (error) {
        if (codeOf(error) === 'ABORTED') throw error;
        search.warn(`The skill at ${href} was not used: ${messageOf(error).replace(/\.$/, '')}.`);
        // The older places would offer the same skill without a digest.
        return undefined;
      }
    }
  }
  return undefined;
}
