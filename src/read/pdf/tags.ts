/** A node of the tree with which a tagged PDF describes itself. A leaf has the `id` of some marked content. */
interface Tag {
  role?: string;
  id?: string;
  children?: Tag[];
}

const idsIn = ({ id, children = [] }: Tag): string[] => (id ? [id] : children.flatMap(idsIn));

/** For each piece of content in a list, its item. A browser draws bullets as shapes, so only the tags tell of them. */
export function listItemsOf(tag: Tag | null, items = new Map<string, Tag>()): Map<string, Tag> {
  if (tag?.role === 'LI') for (const id of idsIn(tag)) items.set(id, tag);
  for (const child of tag?.children ?? []) listItemsOf(child, items);
  return items;
}
