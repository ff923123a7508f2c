import { unzipSync } from 'fflate';
import { DomUtils, parseDocument } from 'htmlparser2';
import { formatBytes, LIMITS, option, SitesiftError, squash } from '../../core/index.js';
import type { Work } from '../files/work.js';
import type { Reading } from '../sites/reading.js';

export type Parts = Record<string, Uint8Array | undefined>;
export type XmlNode = ReturnType<typeof parseDocument>['children'][number];
export type XmlElement = ReturnType<typeof DomUtils.findAll>[number];

/** How many times larger than the limit for a file its parts may be when unpacked. */
const MAX_GROWTH = 8;

export const unreadable = (name: string, fault: string): SitesiftError =>
  new SitesiftError('UNREADABLE_FILE', `${name} ${fault}.`);

/** The parts of a zip file that `isWanted`. */
export function unpack(bytes: Uint8Array, work: Work, isWanted: (path: string) => boolean): Parts {
  const limit = Math.max(work.options.maxBytes ?? 0, LIMITS.bodyBytes) * MAX_GROWTH;
  let size = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    size += isWanted(name) ? originalSize : 0;
    if (size > limit)
      throw unreadable(work.name, `unpacks to more than ${formatBytes(limit)}. Raise ${option('maxBytes')} to read it`);
    return isWanted(name);
  };
  try {
    return unzipSync(bytes, { filter });
  } catch (error) {
    throw error instanceof SitesiftError ? error : unreadable(work.name, 'is damaged or incomplete');
  }
}

export const textOf = (part: Uint8Array | undefined): string => new TextDecoder().decode(part);

export const parseXml = (text: string): XmlNode[] => parseDocument(text, { xmlMode: true }).children;

/** The elements with a name, whatever its prefix. */
export const named = (name: string, nodes: XmlNode[]): XmlElement[] =>
  DomUtils.findAll((element) => element.name.replace(/^.*:/, '') === name, nodes);

/** Office, OpenDocument and EPUB files all describe themselves in Dublin Core's terms, with a few of their own. */
export function metadataIn(nodes: XmlNode[]): Reading {
  const all = (name: string): string[] =>
    named(name, nodes)
      .map((one) => squash(DomUtils.textContent(one)))
      .filter(Boolean);
  const [created] = [...all('created'), ...all('creation-date')];
  // In OpenDocument, `creator` and `date` are those of the last change.
  const [firstAuthor] = all('initial-creator');
  return {
    title: all('title')[0],
    author: firstAuthor ?? (all('creator').join(', ') || undefined),
    description: all('description')[0],
    language: all('language')[0],
    published: created ?? all('date')[0],
    modified: all('modified')[0] ?? (created && all('date')[0]),
  };
}
