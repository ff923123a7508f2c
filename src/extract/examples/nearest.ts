import { squash } from '../../core/index.js';
import { type ElementNode, UNREAD_TAGS, walk } from '../../dom/index.js';

const MIN_LIKENESS = 0.3;
const MAX_WORDS = 20;

function pairsOf(text: string): Set<string> {
  const plain = ` ${text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')} `;
  return new Set(Array.from({ length: plain.length - 1 }, (_, index) => plain.slice(index, index + 2)));
}

/** The run of words on some pages that is most like a value. */
export function nearestText(roots: ElementNode[], value: string): string | undefined {
  const start = squash(value).split(' ').slice(0, MAX_WORDS);
  const wanted = pairsOf(start.join(' '));
  const shared = (pairs: Set<string>): number => [...pairs].filter((pair) => wanted.has(pair)).length;
  let best: { text?: string; likeness: number } = { likeness: MIN_LIKENESS };
  function consider(line: string): void {
    if (shared(pairsOf(line)) < wanted.size * MIN_LIKENESS) return;
    const words = line.split(' ');
    for (let from = 0; from < words.length; from++) {
      for (let length = Math.max(1, start.length - 1); length <= start.length + 1; length++) {
        const text = words.slice(from, from + length).join(' ');
        const pairs = pairsOf(text);
        const likeness = (2 * shared(pairs)) / (pairs.size + wanted.size);
        if (likeness > best.likeness) best = { text, likeness };
      }
    }
  }
  for (const root of roots)
    walk(root, (element) => {
      if (UNREAD_TAGS.has(element.name)) return false;
      for (const child of element.children) if (child.kind === 'text') consider(squash(child.text));
      return true;
    });
  return best.text;
}
