import { type SitesiftError, tryParseUrl } from '../../core/index.js';
import { canonicalPath, compilePattern, escapeWildcards } from './pattern.js';

const ROBOTS_AGENT = 'sitesift';

/** What one origin's robots.txt says to one crawler. */
export interface Robots {
  allows(url: string | URL): boolean;
  crawlDelayMs?: number;
  /** As written, so perhaps relative. */
  sitemaps: string[];
  /** Why the file could not be read. Everything is then disallowed. */
  unreachable?: SitesiftError;
}

interface Rule {
  isAllow: boolean;
  pattern: string;
}

interface Group {
  agents: string[];
  rules: Rule[];
  /** Once it has a rule, the next `User-agent` starts another group. */
  isClosed: boolean;
}

const DIRECTIVE = /^([a-z]+(?:-[a-z]+| agent)?)(?:[ \t]*:|[ \t])(.*)$/is;
const trim = (text: string): string => /[^ \t](?:.*[^ \t])?/s.exec(text)?.[0] ?? '';
const productToken = (agent: string): string => /^(\*(?!\S)|[a-z_-]*)/i.exec(agent)?.[0].toLowerCase() ?? '';

function* directivesOf(file: Uint8Array | string): Generator<[name: string, value: string]> {
  // Latin-1 keeps every byte, whatever the encoding. A byte-order mark may be cut short.
  const text = Buffer.from(file)
    .toString('latin1')
    .replace(/^\xef(\xbb\xbf?)?/, '');
  for (const line of text.split(/[\r\n]+/)) {
    const [, name, value = ''] = DIRECTIVE.exec(trim(line.split('#', 1)[0] ?? '')) ?? [];
    if (name) yield [name.toLowerCase().replace(/[ -]/, ''), trim(value)];
  }
}

function readGroups(file: Uint8Array | string) {
  const groups: Group[] = [];
  const sitemaps: string[] = [];
  // Crawl-delay does not end a group, yet it is meant only for the agents above it.
  const delayed = new Map<string, number>();
  let undelayed: string[] = [];
  for (const [name, value] of directivesOf(file)) {
    const group = groups.at(-1);
    if (name === 'sitemap' && value) sitemaps.push(Buffer.from(value, 'latin1').toString());
    else if (name === 'useragent') {
      if (group && !group.isClosed) group.agents.push(productToken(value));
      else {
        groups.push({ agents: [productToken(value)], rules: [], isClosed: false });
        undelayed = [];
      }
      undelayed.push(productToken(value));
    } else if (group && (name === 'allow' || name === 'disallow')) {
      group.isClosed = true;
      if (value) group.rules.push({ isAllow: name === 'allow', pattern: canonicalPath(value) });
    } else if (name === 'crawldelay' && /^\d*\.?\d/.test(value)) {
      for (const agent of undelayed.splice(0)) delayed.set(agent, Math.round(Number.parseFloat(value) * 1000));
    }
  }
  return { groups, sitemaps, delayed };
}

/** Reads a robots.txt as RFC 9309 prescribes, with the `Sitemap` and `Crawl-delay` extensions. */
export function parseRobots(file: Uint8Array | string, agent = ROBOTS_AGENT): Robots {
  const { groups, sitemaps, delayed } = readGroups(file);
  const own = agent.toLowerCase();
  const token = own && groups.some(({ agents }) => agents.includes(own)) ? own : '*';
  const rules = groups
    .flatMap((group) => (group.agents.includes(token) ? group.rules : []))
    .sort((a, b) => b.pattern.length - a.pattern.length || Number(b.isAllow) - Number(a.isAllow))
    .map(({ isAllow, pattern }) => ({ isAllow, matches: compilePattern(pattern) }));

  function allows(url: string | URL): boolean {
    if (rules.length === 0) return true;
    const parsed = typeof url === 'string' ? tryParseUrl(url, 'http://any.invalid') : url;
    if (!parsed) return false;
    // `search` is empty for a bare "?", which patterns such as /*? are written to catch.
    const query = parsed.search || (/^[^#]*\?/.test(parsed.href) ? '?' : '');
    const path = escapeWildcards(canonicalPath(parsed.pathname + query));
    return path === '/robots.txt' || (rules.find(({ matches }) => matches(path))?.isAllow ?? true);
  }
  return { allows, sitemaps, crawlDelayMs: delayed.get(token) };
}
