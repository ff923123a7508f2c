import type { Layout } from './layout.js';
import { HINT } from './names.js';
import { type Box, closestBox } from './outline.js';

/** Whether a box is in the site's footer, its navigation or a notice about cookies. */
export const isAtEdge = (box: Box, { hints }: Layout): boolean =>
  closestBox(
    box,
    ({ element, names }) => /^(?:footer|nav)$/.test(element.name) || (names.hints & HINT.consent) !== 0,
  ) !== undefined || ((hints[box.index] ?? 0) & HINT.footer) !== 0;
