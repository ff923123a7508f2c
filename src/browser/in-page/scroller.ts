import type { Serialiser } from './serialiser.js';

export interface Scroller {
  /** Notes the rows now shown, and moves on by most of a screen. Returns false when nothing could move. */
  advance(): Promise<boolean>;
  /** Tells the serialiser to write, for each virtual list, every row that was seen. */
  finish(): void;
}

interface Row {
  text: string;
  html: string;
  top: number;
  bottom: number;
  left: number;
  /** It has left the page, and nothing has taken its place. */
  isGone?: boolean;
}

/** Scrolls the page and its large panes, keeping the rows that a virtual list throws away. */
export function createScroller(serialiser: Serialiser): Scroller {
  const STEP = 0.8;
  const SMALLEST_PANE = 100;
  // By place in the tree, since some lists are built anew at every step.
  const lists = new Map<string, { element: Element; rows: Row[] }>();
  const written = new WeakMap<Element, { text: string; html: string }>();
  let panes = new Set<Element>();

  const isPane = (element: Element): boolean =>
    element.clientHeight >= SMALLEST_PANE &&
    element.scrollHeight > element.clientHeight + 1 &&
    /auto|scroll/.test(getComputedStyle(element).overflowY);

  function rowOf(element: Element, offset: number): Row[] {
    const text = `${element.textContent}${element.shadowRoot?.textContent ?? ''}`.trim();
    const { top, bottom, left } = element.getBoundingClientRect();
    if (!text || bottom === top) return [];
    const known = written.get(element);
    const html = known?.text === text ? known.html : serialiser.element(element);
    written.set(element, { text, html });
    return [{ text, html, top: top + offset, bottom: bottom + offset, left }];
  }

  function merge(earlier: Row[], shown: Row[]): Row[] {
    const counts = new Map<string, number>();
    for (const { text } of shown) counts.set(text, (counts.get(text) ?? 0) + 1);
    const hasTwins = counts.size < shown.length;
    const kept = earlier.filter((row) => {
      // Rows that were in view a moment ago may have shifted, so their text outranks their place.
      if (!row.isGone && !hasTwins && counts.has(row.text)) return false;
      const middle = (row.top + row.bottom) / 2;
      return !shown.some(({ top, bottom, left }) => top <= middle && middle < bottom && Math.abs(left - row.left) < 50);
    });
    for (const row of kept) row.isGone = true;
    return [...kept, ...shown];
  }

  /** `offset` turns a place in the window into a place in the scrolled content. */
  function survey(element: Element, path: string, outerOffset: number): void {
    const scrolls = element !== document.documentElement && isPane(element);
    if (scrolls) panes.add(element);
    const offset = scrolls ? element.scrollTop - element.getBoundingClientRect().top : outerOffset;
    const members = Array.from(element.children);
    const earlier = lists.get(path)?.rows;
    if (earlier || members.length > 2) {
      const shown = members.flatMap((member) => rowOf(member, offset));
      lists.set(path, { element, rows: merge(earlier ?? [], shown) });
    }
    const counts = new Map<string, number>();
    for (const member of [...members, ...Array.from(element.shadowRoot?.children ?? [])]) {
      const place = (counts.get(member.localName) ?? 0) + 1;
      counts.set(member.localName, place);
      if (member.firstElementChild || member.shadowRoot) survey(member, `${path}/${member.localName}${place}`, offset);
    }
  }

  function note(): void {
    panes = new Set();
    survey(document.body, '', window.scrollY);
  }

  function move(pane: Element): boolean {
    const before = pane.scrollTop;
    pane.scrollBy({ top: Math.min(pane.clientHeight, window.innerHeight) * STEP, behavior: 'instant' });
    return pane.scrollTop > before;
  }

  return {
    async advance() {
      note();
      const hasMoved = [...panes, document.scrollingElement ?? document.documentElement].map(move).includes(true);
      // The first frame delivers the scroll event, and the second shows what came of it.
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      return hasMoved;
    },
    finish() {
      note();
      for (const { element, rows } of lists.values()) {
        if (!rows.some((row) => row.isGone)) continue;
        const inOrder = rows.toSorted((a, b) => (Math.abs(a.top - b.top) < 1 ? a.left - b.left : a.top - b.top));
        serialiser.replaced.set(element, inOrder.map((row) => row.html).join(''));
      }
    },
  };
}
