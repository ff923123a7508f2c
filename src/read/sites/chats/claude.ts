import { type Json, listAt, stringAt, tryParseJson } from '../../../core/index.js';
import { fencedCode } from '../../../markdown/index.js';
import { outermost, type SitePage } from '../page.js';
import type { Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';
import { conversationOf, joinConversations, titleOf, turnIn } from './turns.js';

const SITE = 'Claude';

/** What was said, and the artifacts that were made. Thoughts and other uses of tools are left out. */
function textOf(block: Json): string | string[] {
  if (stringAt(block, 'type') === 'text') return stringAt(block, 'text') ?? [];
  const artifact = stringAt(block, 'name') === 'artifacts' && stringAt(block, 'input.content');
  return artifact ? fencedCode(artifact, stringAt(block, 'input.language')?.match(/^[\w+#-]+/)?.[0] ?? '') : [];
}

function fromData(conversation: Json): Reading | undefined {
  const turns = listAt(conversation, 'chat_messages').map((message) => ({
    isUser: stringAt(message, 'sender') === 'human',
    markdown: listAt(message, 'content').flatMap(textOf).join('\n\n') || stringAt(message, 'text'),
  }));
  const reading = conversationOf(
    SITE,
    stringAt(conversation, 'snapshot_name') ?? stringAt(conversation, 'name'),
    turns,
  );
  return reading && { ...reading, published: stringAt(conversation, 'created_at') };
}

/** A shared page is an empty shell that asks for this. */
export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  const id = /\/share\/([\w-]+)/.exec(context.url)?.[1];
  return id
    ? fromData(await context.json(`/api/chat_snapshots/${id}?rendering_mode=messages&render_all_tools=true`))
    : undefined;
}

export function readPage(page: SitePage): Reading | undefined {
  const exported = tryParseJson(page.source);
  if (exported) return joinConversations(SITE, [exported].flat().map(fromData));
  const messages = outermost(page.tree, '[data-testid="user-message"], .font-claude-response, .font-claude-message');
  const turns = messages.map((message) => turnIn(message.attributes['data-testid'] === 'user-message', message));
  // The site's other pages use the same font.
  return turns.some(({ isUser }) => isUser) ? conversationOf(SITE, titleOf(page, SITE), turns) : undefined;
}
