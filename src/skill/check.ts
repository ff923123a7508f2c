import { existsSync, readdirSync } from 'node:fs';
import { basename, join, posix, resolve } from 'node:path';
import { estimateTokens, splitBlocks, splitSections } from '../content/index.js';
import { percentDecode } from '../core/index.js';
import { rewriteLinks } from '../mirror/index.js';
import { listFiles, readBytes, readText } from '../store/index.js';
import { frontMatterFaults, parseSkill, SKILL_FILE, SPEC } from './spec.js';

export interface Finding {
  /** A `warning` goes against the specification's advice, an `error` against its rules. */
  level: 'error' | 'warning';
  file: string;
  message: string;
}

const ABSOLUTE = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;
const ANCHOR = /<[a-z][^<>]{0,500}?\s(?:id|name)=["']([^"']+)["']/gi;
/** Skills mostly name their files as code, not as links. */
const NAMED_FILE = /`((?:references|scripts|assets)\/[\w./-]+\.\w+)`/g;

const finding =
  (level: Finding['level'], file: string) =>
  (message: string): Finding => ({ level, file, message });

async function checkSkillFile(folder: string): Promise<Finding[]> {
  const [error, warning] = [finding('error', SKILL_FILE), finding('warning', SKILL_FILE)];
  const path = join(folder, SKILL_FILE);
  const [bytes, text] = await Promise.all([readBytes(path), readText(path)]);
  const { body, fields, fault } = parseSkill(text);
  const [lines, tokens] = [text.trimEnd().split('\n').length, estimateTokens(body)];
  const prose = splitBlocks(body)
    .filter(({ kind }) => kind !== 'code')
    .map((block) => block.text)
    .join('\n');
  const named = new Set([...prose.matchAll(NAMED_FILE)].map(([, file = '']) => file));
  const errors = [
    !Buffer.from(text).equals(bytes) &&
      'It must be saved as UTF-8 without a byte-order mark, or agents will not find its front matter.',
    ...(fields ? frontMatterFaults(fields, basename(resolve(folder))) : [fault]),
    !body.trim() && 'It has no instructions below its front matter.',
  ];
  const warnings = [
    lines >= SPEC.lines && `It has ${lines} lines; keep it under ${SPEC.lines} by moving detail to references/.`,
    tokens >= SPEC.tokens &&
      `It has about ${tokens} tokens; keep it under ${SPEC.tokens} by moving detail to references/.`,
    ...[...named].map((file) => !existsSync(join(folder, file)) && `It names ${file}, which does not exist.`),
  ];
  return [...errors.flatMap((one) => (one ? error(one) : [])), ...warnings.flatMap((one) => (one ? warning(one) : []))];
}

async function readPage(path: string): Promise<{ links: Set<string>; anchors: Set<string> }> {
  const { body } = parseSkill(await readText(path));
  const links = new Set<string>();
  rewriteLinks(body, (target) => void (ABSOLUTE.test(target) || links.add(target)));
  const anchors = [
    ...splitSections(body).map(({ slug }) => slug),
    ...[...body.matchAll(ANCHOR)].map(([, id = '']) => id),
  ];
  return { links, anchors: new Set(anchors) };
}

async function checkLinks(folder: string): Promise<Finding[]> {
  const files = new Set(listFiles(folder));
  const pages = new Map<string, Awaited<ReturnType<typeof readPage>>>();
  for (const file of files) if (/\.md$/i.test(file)) pages.set(file, await readPage(join(folder, file)));
  function faultOf(from: string, link: string): string | undefined {
    const [, path = '', fragment = ''] = (/^([^?#]*)[^#]*#?(.*)/s.exec(link) ?? []).map(percentDecode);
    const target = path ? posix.join(posix.dirname(from), path) : from;
    if (path.startsWith('/') || /^\.\.(\/|$)/.test(target)) return 'leads out of the skill';
    if (!files.has(target) && !existsSync(join(folder, target))) return 'leads to no file';
    return fragment && pages.get(target)?.anchors.has(fragment) === false ? 'leads to no heading' : undefined;
  }
  return [...pages].flatMap(([file, { links }]) =>
    [...links].flatMap((link) => {
      const fault = faultOf(file, link);
      return fault ? finding('error', file)(`The link to ${link} ${fault}.`) : [];
    }),
  );
}

/** Checks any skill against the specification, and for relative links that lead nowhere. Nothing is fetched. */
export async function checkSkill(folder: string): Promise<Finding[]> {
  // A listing, since the name's case matters on other systems.
  if (!readdirSync(folder).includes(SKILL_FILE)) return [finding('error', SKILL_FILE)('The folder has no such file.')];
  return [...(await checkSkillFile(folder)), ...(await checkLinks(folder))];
}
