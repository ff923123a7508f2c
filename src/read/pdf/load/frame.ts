import type { Box } from '../model.js';

/** Two opposite corners in the page's own coordinates, which start at its foot. */
export type Corners = [x1: number, y1: number, x2: number, y2: number];

/** A way to hold the page so that some of its text runs level, from left to right. */
export class Frame {
  readonly #cos: number;
  readonly #sin: number;

  constructor(
    angle: number,
    readonly isMirrored: boolean,
  ) {
    this.#cos = Math.cos(angle);
    this.#sin = Math.sin(angle);
  }

  along(x: number, y: number): number {
    return (x * this.#cos + y * this.#sin) * (this.isMirrored ? -1 : 1);
  }

  down(x: number, y: number): number {
    return x * this.#sin - y * this.#cos;
  }

  toPage(along: number, down: number): [x: number, y: number] {
    const run = this.isMirrored ? -along : along;
    return [run * this.#cos + down * this.#sin, run * this.#sin - down * this.#cos];
  }

  box([x1, y1, x2, y2]: Corners): Box {
    const [a, b, c, d] = [this.along(x1, y1), this.along(x2, y2), this.down(x1, y1), this.down(x2, y2)];
    return { left: Math.min(a, b), right: Math.max(a, b), top: Math.min(c, d), bottom: Math.max(c, d) };
  }
}
