// The functions in this folder are sent to the page as text, so each must use nothing from outside itself.
/// <reference lib="dom" />

export interface Timers {
  /** When each waiting timer is due, on the clock of `performance.now()`. One that repeats is at Infinity. */
  due: Map<number, number>;
}

/** Notes the page's timers, since one that is still waiting may be about to show the content. */
export function watchTimers(): void {
  const LONGEST_CHAIN = 3;
  const timers: Timers = { due: new Map() };
  let depth = 0;
  Object.defineProperty(window, Symbol.for('sitesift.timers'), { value: timers });

  window.setTimeout = new Proxy(window.setTimeout, {
    apply(original, _self, [callback, delay, ...rest]) {
      if (typeof callback !== 'function') return original(callback, delay);
      const ownDepth = depth + 1;
      const id: number = Reflect.apply(original, window, [
        () => {
          timers.due.delete(id);
          depth = ownDepth;
          try {
            callback.apply(window, rest);
          } finally {
            depth = 0;
          }
        },
        delay,
      ]);
      // A timer that keeps setting the next is an interval in all but name.
      timers.due.set(id, ownDepth > LONGEST_CHAIN ? Infinity : performance.now() + (Number(delay) || 0));
      return id;
    },
  });
  window.setInterval = new Proxy(window.setInterval, {
    apply(original, _self, values) {
      const id: number = Reflect.apply(original, window, values);
      timers.due.set(id, Infinity);
      return id;
    },
  });
  for (const name of ['clearTimeout', 'clearInterval'] as const) {
    window[name] = new Proxy(window[name], {
      apply(original, _self, [id]) {
        timers.due.delete(id);
        Reflect.apply(original, window, [id]);
      },
    });
  }
}
