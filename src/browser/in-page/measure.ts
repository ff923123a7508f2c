import type { Timers } from './timers.js';

export interface Measure {
  /** The length of all text, less digits and spaces, so that a clock is no change. */
  size: number;
  /** The part of it outside links and navigation. */
  prose: number;
  /** It shows a spinner or says that it is loading. */
  isLoading: boolean;
  isParsing: boolean;
  /** In how many ms the next timer is due, or Infinity for only repeating ones. Absent when there is none. */
  nextTimerMs?: number;
  watchesTimers: boolean;
}

/** Sizes up what the page shows, in its shadow roots and same-origin frames too. */
export function measure(): Measure {
  const UNSEEN = /^(script|style|noscript|template|svg)$/;
  const FURNITURE = /^(a|nav|aside|footer|button)$/;
  const WAITING = /^\s*(loading|please wait|initiali[sz]ing|fetching)\b.{0,30}$/is;
  const SPINNER = /(^|[\s_-])(spinner|skeleton|loader|loading)($|[\s_-])/i;
  const found = { size: 0, prose: 0, isLoading: false };

  function visit(parent: Node, isProse: boolean): void {
    for (let node = parent.firstChild; node; node = node.nextSibling) {
      if (node.nodeType === Node.TEXT_NODE) {
        const text = node.nodeValue ?? '';
        const size = text.replace(/[\s\d]+/g, '').length;
        found.size += size;
        if (isProse) found.prose += size;
        if (size < 50) found.isLoading ||= WAITING.test(text.trim()) && node.parentElement?.checkVisibility() === true;
      } else if (node.nodeType === Node.ELEMENT_NODE) visitElement(node as HTMLIFrameElement, isProse);
    }
  }
  function visitElement(element: HTMLIFrameElement, wasProse: boolean): void {
    if (UNSEEN.test(element.localName)) return;
    const isBusy = element.ariaBusy === 'true' || SPINNER.test(element.getAttribute('class') ?? '');
    if (isBusy) found.isLoading ||= element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
    const isProse = wasProse && !FURNITURE.test(element.localName);
    for (const part of [element, element.shadowRoot, element.contentDocument?.body]) if (part) visit(part, isProse);
  }
  if (document.body) visit(document.body, true);

  const timers: Timers | undefined = Reflect.get(window, Symbol.for('sitesift.timers'));
  const waits = Array.from(timers?.due.values() ?? [], (due) => due - performance.now());
  const refresh = document.querySelector<HTMLMetaElement>('meta[http-equiv=refresh i]')?.content;
  if (refresh) waits.push(Number.parseFloat(refresh) * 1000 - performance.now() || 0);
  return {
    ...found,
    isParsing: document.readyState === 'loading',
    nextTimerMs: waits.length > 0 ? waits.reduce((a, b) => Math.min(a, b)) : undefined,
    watchesTimers: timers !== undefined,
  };
}
