import { type Block, estimateTokens, isProse, splitSections } from '../content/index.js';

/** The unit of search: an entry of a reference page, a section, or a part of a long one. */
export interface Passage {
  /** The headings above it, outermost first. */
  path: string[];
  /** What its entry is called, such as `os.listdir`, or `-f` and `--force`. */
  names: string[];
  /** Whether it starts its entry or section, or only goes on with it. */
  opens: boolean;
  /** The fragments of the links that lead to it. */
  anchors: string[];
  /** Counted from 1. */
  line: number;
  text: string;
  blocks: Block[];
}

type Group = Pick<Passage, 'names' | 'opens' | 'blocks'> & { header?: string };

const MOST_TOKENS = 400;
const ANCHOR = /<a (?:id|name)="([^"]*)"><\/a>\s*/g;
const DEFINITION = /^(?:[-*] )?(?:\*\*)?(`+)(?!`)((?:(?!\1).){1,1000})\1(?: \([^()]{1,40}\))?(?:\*\*)?$/;
/** An option or a setting, as a manual page lists it. */
const BOLD_NAME = /^\*\*(--?\w[^*\n]{0,100}|\w+\.[\w.\\<>]+)\*\*$/;
const KEYWORDS =
  /^(?:(?:abstract|async|awaitable|class|const|coroutine|def|exception|export|fn|func|function|interface|new|property|pub|static|type)(?:method)? )+/;
const LINK = /\[[^\]\n]{0,300}\]\([^\s)]{0,2000}\)/g;

const anchorsIn = (markdown: string): string[] => Array.from(markdown.matchAll(ANCHOR), ([, id = '']) => id);

export const withoutAnchors = (markdown: string): string => markdown.replace(ANCHOR, '');

/** The code in a paragraph that holds nothing else, which is how a reference page starts an entry. */
export const definitionIn = ({ kind, text }: Block): string | undefined =>
  kind === 'text' ? DEFINITION.exec(withoutAnchors(text).trim())?.[2]?.trim() : undefined;

/** `os.listdir` for `def os.listdir(path)`. */
export const nameOf = (signature: string): string =>
  signature
    .replace(KEYWORDS, '')
    .replace(/(?<=.)(?: ?[([]| ?=|: | →).*/, '')
    .slice(0, 100);

/** The name of the entry that a block starts. A method's anchor often holds its class too. */
function entryIn(block: Block): string | undefined {
  if (block.kind !== 'text') return undefined;
  const signature = definitionIn(block) ?? BOLD_NAME.exec(withoutAnchors(block.text))?.[1]?.replaceAll('\\', '');
  if (!signature) return undefined;
  const name = nameOf(signature);
  return anchorsIn(block.text).find((id) => id.endsWith(`.${name}`)) ?? name;
}

/** A table of contents names topics, and answers nothing about them. */
const isOnlyLinks = ({ kind, text }: Block): boolean =>
  kind === 'text' && !/\p{L}/u.test(withoutAnchors(text).replace(LINK, ''));

/** The signatures that start a table's row, and what follows them. */
const ROW = /^\| ?(?:<a [^>]*><\/a>)*((?:\[?`[^`]+`(?:\]\([^)]*\))?(?:<br>)?)+)(.*)/;
const DESCRIBED_ROW = 60;

/** A table of functions or options is a list of entries, one to a row. */
function rowsIn(block: Block): Group[] | undefined {
  const [header, rule, ...lines] = block.kind === 'table' ? block.text.split('\n') : [];
  const rows = lines.map((line) => ROW.exec(line));
  const described = rows.filter((row) => (row?.[2]?.length ?? 0) >= DESCRIBED_ROW);
  if (described.length < Math.max(3, rows.length / 2)) return undefined;
  return lines.map((line, index) => {
    const [, signatures = '', rest = line] = rows[index] ?? [];
    const name = /`([^`]+)`/.exec(signatures)?.[1];
    const description: Block = {
      ...block,
      kind: 'text',
      text: rest.replaceAll('<br>', ' '),
      line: block.line + 2 + index,
    };
    return { names: name ? [nameOf(name)] : [], opens: true, blocks: [description], header: `${header}\n${rule}\n` };
  });
}

/** Cuts a block that is too long for a passage at its line ends. */
function cut(block: Block): Block[] {
  if (estimateTokens(block.text) <= MOST_TOKENS * 2) return [block];
  return block.text.split('\n').map((text, index) => ({ ...block, text, line: block.line + index }));
}

function group(blocks: Block[]): Group[] {
  let current: Group = { names: [], opens: true, blocks: [] };
  const groups = [current];
  let [tokens, hasBody] = [0, false];
  for (const block of blocks.flatMap((block) => (rowsIn(block) ? block : cut(block)))) {
    const rows = rowsIn(block);
    if (rows) {
      current = { names: current.names, opens: false, blocks: [] };
      for (const row of [...rows, current]) groups.push(row);
      [tokens, hasBody] = [0, true];
      continue;
    }
    const size = estimateTokens(block.text);
    // Code that a colon leads to is an example, not an entry.
    const isExample = current.blocks.at(-1)?.text.endsWith(':') && !/^(?:<a |\*\*)|\(/.test(block.text);
    const name = isExample ? undefined : entryIn(block);
    // An entry's parameters may come before its description, and an example belongs to the text above it.
    const room = current.opens && !current.blocks.some(isProse) ? 2.5 : block.kind === 'code' ? 1.5 : 1;
    const isFull = tokens + size > MOST_TOKENS * room;
    if (hasBody ? name !== undefined || isFull : name !== undefined && isFull) {
      current = { names: name ? [] : current.names, opens: name !== undefined, blocks: [] };
      groups.push(current);
      tokens = 0;
    }
    if (name && !current.names.includes(name)) current.names.push(name);
    current.blocks.push(block);
    tokens += size;
    hasBody = !name && block.kind !== 'heading';
  }
  return groups;
}

export function toPassages(markdown: string): Passage[] {
  const lines = markdown.split('\n');
  return splitSections(markdown).flatMap(({ path, slug, blocks }) => {
    const kept = blocks.filter((block) => !(block.start === 0 && block.text.startsWith('---')));
    return group(kept).flatMap(({ header = '', ...group }, index) => {
      const [first, last] = [group.blocks[0], group.blocks.at(-1)];
      const body = group.blocks.filter(({ kind }) => kind !== 'heading');
      if (!first || !last || body.every(isOnlyLinks)) return [];
      const text = header + lines.slice(first.line - 1, last.line - 1 + last.text.split('\n').length).join('\n');
      const anchors = [...anchorsIn(text), ...(index === 0 ? [slug] : [])];
      return {
        ...group,
        path,
        anchors,
        line: first.line,
        text: withoutAnchors(text)
          .replace(/\n\n---$/, '')
          .trim(),
      };
    });
  });
}

/** The first sentence, which says what an entry or a section is for. */
export const leadOf = (blocks: Block[]): string =>
  blocks
    .find(isProse)
    ?.text.slice(0, 600)
    .split(/(?<=[.。])\s/, 1)[0] ?? '';
