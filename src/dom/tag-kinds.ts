import { html } from 'parse5';
import { nameSet } from './tags.js';

/** What the standard does with a tag in the body, for the tags that make up most of any page. */
export type TagKind = 'plain' | 'block' | 'item' | 'formatting' | 'link' | 'void' | 'other';

const NAMES: Partial<Record<TagKind, string>> = {
  plain: 'span label sub sup var',
  block: `address article aside blockquote center details div dl fieldset figcaption figure footer header main nav ol p
    section summary ul`,
  item: 'li',
  formatting: 'b big code em font i s small strike strong tt u',
  link: 'a',
  void: 'br img wbr',
};

/** By parse5's tag id. A tag that it has no id for, such as a custom element, is plain. */
export const TAG_KINDS: TagKind[] = Array.from({ length: 256 }, (_, id) =>
  id === html.TAG_ID.UNKNOWN ? 'plain' : 'other',
);
for (const [kind, names] of Object.entries(NAMES)) {
  for (const name of nameSet(names)) TAG_KINDS[html.getTagID(name)] = kind as TagKind;
}
