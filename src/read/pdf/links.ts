import type { Span } from './model.js';

interface LinkArea {
  url: string;
  /** Left, bottom, right and top, from the foot of the page. */
  rect: number[];
}

/** Cuts a span where links begin and end. Its letters' widths are not known, so a link takes the nearest whole words. */
export function withLinks(span: Span, links: LinkArea[]): Span[] {
  const near = links.filter(({ rect: [left = 0, bottom = 0, right = 0, top = 0] }) => {
    return -span.y >= bottom - 1 && -span.y < top - 1 && left < span.right && right > span.left;
  });
  if (near.length === 0 || span.isRightToLeft) return [span];
  const placeOf = (index: number): number => span.left + ((span.right - span.left) * index) / span.text.length;
  const parts: Span[] = [];
  for (const { 0: text, index } of span.text.matchAll(/[^\s(),;]*[^\s(),;.]\s*|[\s\S]\s*/g)) {
    const [left, right] = [placeOf(index), placeOf(index + text.length)];
    const middle = (left + placeOf(index + text.trimEnd().length)) / 2;
    const last = parts.at(-1);
    const found = near.find(({ rect: [start = 0, , end = 0] }) => middle > start && middle < end)?.url;
    const href = /[\p{L}\p{N}]/u.test(text) || found === last?.href ? found : undefined;
    if (last && last.href === href) Object.assign(last, { text: last.text + text, right });
    else parts.push({ ...span, text, left, right, href });
  }
  return parts;
}
