import { classesOf, type ElementNode, find, named, readableText, walk } from '../../dom/index.js';

/** What tells a redesigned page from another sort of page of the same design. */
export interface Template {
  /** The page's first classes, which belong to the site's header. */
  frame: string[];
  /** The other classes of the boxes around a match. */
  boxes: string[];
  heading: string;
}

const FRAME_SIZE = 12;

function classesIn(tree: ElementNode, most = Infinity): Set<string> {
  const classes = new Set<string>();
  walk(tree, (element) => {
    if (element.name !== 'html' && element.name !== 'body') for (const name of classesOf(element)) classes.add(name);
    return classes.size < most;
  });
  return classes;
}

function headingOf(tree: ElementNode): string {
  const heading = find(tree, named('h1')) ?? find(tree, named('title'));
  return heading ? readableText(heading).slice(0, 200) : '';
}

export function templateOf(tree: ElementNode, match: ElementNode): Template {
  const boxes: string[] = [];
  for (let box = match.parent, steps = 0; box && box.name !== 'body' && steps < 3; box = box.parent, steps++)
    boxes.push(...classesOf(box));
  const frame = [...classesIn(tree, FRAME_SIZE)].slice(0, FRAME_SIZE);
  const firstBox = frame.findIndex((name) => boxes.includes(name));
  return { frame: firstBox > 0 ? frame.slice(0, firstBox) : frame, boxes, heading: headingOf(tree) };
}

/** Whether the site's design stands while the boxes that held the match are absent, as on its "About" page. */
export function isOtherTemplate(tree: ElementNode, { frame, boxes, heading }: Template): boolean {
  const classes = classesIn(tree);
  const kept = (names: string[]): number => names.filter((name) => classes.has(name)).length / (names.length || 1);
  return heading !== headingOf(tree) && kept(frame) >= 0.75 && boxes.length > 0 && kept(boxes) <= 0.5;
}
