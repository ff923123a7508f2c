import { type Block, splitBlocks } from './blocks.js';
import { createSlugger, readHeading } from './headings.js';

/** A heading and what follows it, up to the next heading of any level. */
export interface Section {
  /** Plain text. What stands before the first heading has none, and level 0. */
  heading: string;
  level: number;
  /** The headings from the outermost down to this one. */
  path: string[];
  slug: string;
  /** The section that this one is part of. */
  parent?: Section;
  /** Where it starts in the Markdown: the offset, and the line counted from 1. */
  start: number;
  line: number;
  /** Its Markdown, heading included. */
  text: string;
  blocks: Block[];
}

/** The Markdown from the first of some blocks to the last, as it was written. */
function textOf(markdown: string, blocks: Block[]): string {
  const last = blocks.at(-1);
  return last ? markdown.slice(blocks[0]?.start, last.start + last.text.length) : '';
}

export function splitSections(markdown: string): Section[] {
  const slugOf = createSlugger();
  const sections: Section[] = [];
  for (const block of splitBlocks(markdown)) {
    const previous = sections.at(-1);
    const place = { start: block.start, line: block.line, text: '', blocks: [block] };
    if (block.kind === 'heading') {
      const { level, heading } = readHeading(block.text);
      let parent = previous?.level ? previous : undefined;
      while (parent && parent.level >= level) parent = parent.parent;
      sections.push({
        heading,
        level,
        path: [...(parent?.path ?? []), heading],
        slug: slugOf(heading),
        parent,
        ...place,
      });
    } else if (previous) previous.blocks.push(block);
    else sections.push({ heading: '', level: 0, path: [], slug: '', ...place });
  }
  for (const section of sections) section.text = textOf(markdown, section.blocks);
  return sections;
}
