import { type JsonObject, type Link, tryParseUrl } from '../../core/index.js';
import { closest, type ElementNode, findAll, readableText } from '../../dom/index.js';
import type { Tree } from '../../select/index.js';

const NETWORK =
  /(?:^|\.)(facebook|instagram|twitter|x|linkedin|youtube|tiktok|pinterest|github|threads|bsky|discord|reddit|twitch|vimeo)\.(?:com|net|app|gg|tv)$/;
const NOT_A_PROFILE =
  /\/(share\w*|intent|dialog|pin|submit|watch|embed|status|p|reel|hashtag|search|issues|pull|blob|edit|tree|comments)(\/|\.php|$)/i;
const BUTTON_NAME = /(?:^|[\s_-])(btn|button|cta)(?:$|[\s_-])|Button|Cta/;
const INVITATION =
  /^(get|start|try|buy|shop|order|book|sign up|join|subscribe|register|contact|request|download|apply|donate|schedule|talk|call|reserve|create|install|add to)\b/i;
const CONTROL =
  /^(close|menu|search|next|prev(ious)?|back|cancel|ok|accept|reject|skip|toggle|open|play|pause|copy|show|hide)\b|cookie/i;
const MAX_CALLS = 8;

/** One profile for each network, by the network's name. `stated` addresses win over the page's links. */
export function socialLinks(tree: Tree, stated: string[]): JsonObject {
  // The site's own profiles stand in its footer, after any that an article mentions.
  const linked = tree.survey.anchors.map(({ attributes }) => tree.resolve(attributes.href) ?? '');
  const ownHost = tryParseUrl(tree.url ?? '')?.hostname;
  const profiles = [...linked, ...stated].flatMap((address) => {
    const url = tryParseUrl(address);
    const network = url && url.hostname !== ownHost && NETWORK.exec(url.hostname)?.[1];
    return network && url.pathname.length > 1 && !NOT_A_PROFILE.test(url.pathname)
      ? [[network === 'twitter' ? 'x' : network, url.href]]
      : [];
  });
  return Object.fromEntries(profiles);
}

function weightOf(element: ElementNode, text: string): number {
  const { name, attributes } = element;
  if (text.length < 3 || text.length > 40 || CONTROL.test(text) || closest(element, (outer) => outer.name === 'footer'))
    return 0;
  const isButton = name === 'button' || attributes.role === 'button' || BUTTON_NAME.test(attributes.class ?? '');
  const isPrimary = /primary|cta/i.test(attributes.class ?? '');
  return 2 * Number(INVITATION.test(text)) + Number(isButton && name === 'a') + Number(isButton && isPrimary);
}

/** The links and buttons that ask a visitor to act, the most insistent first. */
export function callsToAction(tree: Tree): Partial<Link>[] {
  const calls = new Map<string, { text: string; url?: string; weight: number }>();
  for (const element of findAll(tree.root, ({ name }) => name === 'a' || name === 'button')) {
    const text = readableText(element);
    const weight = weightOf(element, text);
    if (weight > (calls.get(text.toLowerCase())?.weight ?? 0))
      calls.set(text.toLowerCase(), { text, url: tree.resolve(element.attributes.href), weight });
  }
  return [...calls.values()]
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MAX_CALLS)
    .map(({ text, url }) => ({ text, ...(url && { url }) }));
}
