import type { Document } from '@firecrawl/anydoc';
import { zipSync } from 'fflate';
import { codeOf, messageOf, SitesiftError } from '../../core/index.js';
import { append, createElement, type ElementNode, find, isHeading, textContent } from '../../dom/index.js';
import type { Draft, Work } from '../files/work.js';
import { metadataIn, named, type Parts, parseXml, textOf, unpack, unreadable } from './archive.js';
import { Inserts } from './inserts.js';
import { TreeBuilder } from './tree.js';
import { refuseVastSheets } from './workbook.js';

const FAULTS: Record<string, string | undefined> = {
  encrypted: 'is encrypted. Save a copy without a password',
  resourceLimit: 'is too large or too deeply nested when unpacked',
};

const OLD_FORMAT = 0xd0;
const LOCKED = Buffer.from('EncryptedPackage', 'utf16le');

async function parse(bytes: Uint8Array, name: string): Promise<Document> {
  const { toDocument } = await import('@firecrawl/anydoc').catch(() => {
    const system = `${process.platform} on ${process.arch}`;
    throw new SitesiftError(
      'UNSUPPORTED_CONTENT',
      `${name} is an Office file, and @firecrawl/anydoc, which reads those, has no build installed for ${system}.`,
    );
  });
  return toDocument(bytes).catch((error) => {
    // An Office file with a password is wrapped in the older container, whatever its own format.
    const isLocked = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(LOCKED);
    const code = isLocked ? 'encrypted' : codeOf(error);
    // The library cannot tell these apart in the old binary formats.
    const fault =
      bytes[0] === OLD_FORMAT ? 'is damaged, encrypted, or older than Office 97' : 'is damaged or incomplete';
    throw unreadable(name, FAULTS[code ?? ''] ?? `${fault} (${messageOf(error).split('\n')[0]})`);
  });
}

/** The library names the sheets of a workbook only when there are several. */
function withSheetName(element: ElementNode, parts: Parts): ElementNode {
  const sheets = named('sheet', parseXml(textOf(parts['xl/workbook.xml']))).map(({ attribs }) => attribs.name);
  if (textOf(parts.mimetype).includes('spreadsheet'))
    sheets.push(
      ...[...textOf(parts['content.xml']).matchAll(/<table:table table:name="([^"&]*)"/g)].map(([, name]) => name),
    );
  if (sheets.length !== 1 || !textContent(element).trim() || find(element, isHeading)) return element;
  const root = createElement('div', {}, [createElement('h2', {}, [sheets[0] ?? ''])]);
  append(root, element);
  return root;
}

/** Reads Word, PowerPoint and Excel files, old and new, their OpenDocument forms, and RTF. */
export async function readOffice(bytes: Uint8Array, work: Work): Promise<Draft> {
  const inserts = new Inserts();
  const kind = String.fromCharCode(bytes[0] ?? 0);
  const parts = kind === 'P' ? unpack(bytes, work, (path) => /\.(xml|rels)$|^mimetype$/.test(path)) : {};
  refuseVastSheets(parts, work.name);
  const changed = inserts.rewrite(parts);
  let source = (kind === '{' && inserts.rewriteRtf(bytes)) || bytes;
  if (Object.keys(changed).length > 0) {
    const rest = unpack(bytes, work, (path) => !Object.hasOwn(parts, path));
    source = zipSync({ ...rest, ...parts, ...changed } as typeof changed, { level: 0 });
  }
  work.advance();
  const document = await parse(source, work.name);
  work.advance();
  const element = withSheetName(new TreeBuilder(document, inserts, work).build(), parts);
  const metadata = metadataIn(parseXml(textOf(parts['docProps/core.xml'] ?? parts['meta.xml'])));
  return { ...metadata, element };
}
