import type { ElementNode } from '../../../dom/index.js';
import { type SitePage, textAt, withLineBreaks, without } from '../page.js';
import type { Content, Reading } from '../reading.js';
import { writeReading } from '../write.js';

export interface Turn extends Content {
  isUser: boolean;
}

const CONTROLS = 'button, .sr-only, .cdk-visually-hidden';

/** A turn from a page, where what a person typed keeps its line ends. */
export function turnIn(isUser: boolean, element: ElementNode): Turn {
  const content = without(element, CONTROLS) as ElementNode;
  const isTyped = isUser && !content.children.some((child) => child.kind === 'text' && /^\s*\n\s*$/.test(child.text));
  return { isUser, element: isTyped ? withLineBreaks(content) : content };
}

/** A heading for each turn names its role. The turns are no replies, since a question alone is of no use. */
export function conversationOf(site: string, title: string | undefined, turns: Turn[]): Reading | undefined {
  const sections = turns
    .filter(({ text, markdown, element }) => text?.trim() || markdown?.trim() || element)
    .map((turn) => ({ ...turn, title: turn.isUser ? 'User' : `Assistant (${site})` }));
  return sections.length > 0 ? { title: title || `${site} conversation`, site, sections } : undefined;
}

/** The page's title without the service's name. */
export const titleOf = ({ tree }: SitePage, site: string): string | undefined =>
  textAt(tree, 'title')?.replace(new RegExp(`^\\W*(Google )?${site}( [-|] |$)| [-|] (Shared |Google )?${site}.*$`), '');

/** An export holds many conversations. Each becomes a part, with its turns below it. */
export function joinConversations(site: string, all: (Reading | undefined)[]): Reading | undefined {
  const found = all.filter((reading) => reading !== undefined);
  if (found.length < 2) return found[0];
  const sections = found.map(({ title = '', ...reading }) => ({ title, markdown: writeReading(reading, {}) }));
  return { title: `${site} conversations`, site, sections };
}
