/** A node of the tree with which a tagged PDF describes itself. A leaf has the `id` of some marked content. */
export interface Tag {
  role?: string;
  id?: string;
  children?: Tag[];
}

/** What the tags say that a piece of content is part of. */
export interface Parts {
  /** A browser draws bullets as shapes, so only the tags tell of them. */
  item?: Tag;
  table?: Tag;
  row?: Tag;
  cell?: Tag;
}

const PART_OF: Record<string, keyof Parts | undefined> = {
  LI: 'item',
  Table: 'table',
  TR: 'row',
  TH: 'cell',
  TD: 'cell',
};

/** A table with headings or another table in it only lays the page out. */
const isLayout = ({ children = [] }: Tag): boolean =>
  children.some((child) => /^(Table|H\d?)$/.test(child.role ?? '') || isLayout(child));

/** The parts for each `id`. */
export function partsOf(tag: Tag | null, outer: Parts = {}, found = new Map<string, Parts>()): Map<string, Parts> {
  if (!tag) return found;
  const part = PART_OF[tag.role ?? ''];
  const parts = part && !(part === 'table' && isLayout(tag)) ? { ...outer, [part]: tag } : outer;
  if (tag.id) found.set(tag.id, parts);
  for (const child of tag.children ?? []) partsOf(child, parts, found);
  return found;
}
