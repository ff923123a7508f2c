import { isJsonObject, type Json, listAt, stringAt, tryParseJson, valueAt } from '../../../core/index.js';
import { jsonAfter } from '../data.js';
import { outermost, type SitePage, together } from '../page.js';
import type { Reading } from '../reading.js';
import { conversationOf, joinConversations, type Turn, titleOf, turnIn } from './turns.js';

const SITE = 'ChatGPT';
/** Marks between private-use characters, which the app turns into citations. */
const CITATION = /( ?)(\ue200[^\ue200\ue201]*\ue201)/g;

/** A shared page streams its data as a flat table, in which each object and list names its members by index. */
function streamedConversation(source: string): Json | undefined {
  const text = jsonAfter(source, /streamController\.enqueue\((?="\[)/);
  const table = listAt(typeof text === 'string' ? tryParseJson(text.split('\n')[0] ?? '') : undefined);
  const values = table.map(
    (entry): Json => (Array.isArray(entry) ? [] : isJsonObject(entry) ? Object.create(null) : entry),
  );
  const valueFor = (index: Json | undefined): Json => (typeof index === 'number' ? values[index] : null) ?? null;
  for (const [index, entry] of table.entries()) {
    const value = values[index];
    if (Array.isArray(entry) && Array.isArray(value)) for (const member of entry) value.push(valueFor(member));
    else if (isJsonObject(entry) && isJsonObject(value))
      for (const [key, member] of Object.entries(entry))
        value[stringAt(table[Number(key.slice(1))]) ?? ''] = valueFor(member);
  }
  return values.find((value) => valueAt(value, 'mapping') && valueAt(value, 'current_node'));
}

function turnOf(message: Json | undefined): Turn[] {
  const role = stringAt(message, 'author.role');
  const isShown =
    /^(multimodal_)?text$/.test(stringAt(message, 'content.content_type') ?? 'text') &&
    (stringAt(message, 'recipient') ?? 'all') === 'all' &&
    !valueAt(message, 'metadata.is_visually_hidden_from_conversation');
  if (!isShown || (role !== 'user' && role !== 'assistant')) return [];
  const text = listAt(message, 'content.parts')
    .map((part) => (typeof part === 'string' ? part : '(an attachment)'))
    .join('\n\n');
  const cited = new Map(
    listAt(message, 'metadata.content_references').map((one) => [stringAt(one, 'matched_text'), stringAt(one, 'alt')]),
  );
  const markdown = text.replace(CITATION, (_all, space, mark) => (cited.get(mark) ? space + cited.get(mark) : ''));
  return [{ isUser: role === 'user', markdown }];
}

/** Edits and retries make a tree. What was on the screen is the way from its last message back to the root. */
function fromData(conversation: Json | undefined): Reading | undefined {
  const mapping = valueAt(conversation, 'mapping');
  if (!isJsonObject(mapping)) return undefined;
  const path = new Set<Json>();
  let node = mapping[stringAt(conversation, 'current_node') ?? ''];
  for (; node && !path.has(node); node = mapping[stringAt(node, 'parent') ?? '']) path.add(node);
  const turns = [...path].reverse().flatMap((one) => turnOf(valueAt(one, 'message')));
  const reading = conversationOf(SITE, stringAt(conversation, 'title'), turns);
  return reading && { ...reading, published: stringAt(conversation, 'create_time')?.split('.')[0] };
}

export function readPage(page: SitePage): Reading | undefined {
  const exported = tryParseJson(page.source);
  if (exported) return joinConversations(SITE, [exported].flat().map(fromData));
  const turns = outermost(page.tree, '[data-message-author-role="user"], [data-message-author-role="assistant"]').map(
    (message) => {
      const isUser = message.attributes['data-message-author-role'] === 'user';
      const parts = outermost(message, isUser ? '.whitespace-pre-wrap, img' : '.markdown');
      return turnIn(isUser, parts.length > 0 ? together(parts) : message);
    },
  );
  const streamed = fromData(streamedConversation(page.source));
  // A long page shows only the turns in view, but its data is as old as its loading.
  const isWhole = streamed && (streamed.sections?.length ?? 0) >= turns.length;
  return isWhole ? streamed : conversationOf(SITE, titleOf(page, SITE), turns);
}
