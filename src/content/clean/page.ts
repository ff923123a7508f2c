import type { DomNode, ElementNode } from '../../dom/index.js';
import type { Resolve } from '../urls.js';
import type { Siblings } from './siblings.js';
import type { Styles } from './styles.js';

/** A working copy of a page's body, which cleaning may change, and what the rules need to know about it. */
export interface WorkingPage {
  root: ElementNode;
  /** The page's own address, without a fragment. */
  url?: string;
  resolve: Resolve;
  keepsImages: boolean;
  keepsLinks: boolean;
  /** Whether the page loads a script that typesets TeX found in its text. */
  typesetsMath: boolean;
  /** Whether it keeps TeX in scripts, as MathJax 2 does. */
  hasTexScripts: boolean;
  /** Whether it has that script typeset what stands between single dollars. */
  typesetsDollars: boolean;
  styles: Styles;
  /** For the rules, which see an element's neighbours as they were before any rule ran. */
  siblings: Siblings;
  /** The footnotes found so far, by label. */
  notes: Map<string, ElementNode>;
  /** Elements that start hidden, but that a reader can open. */
  revealed: Set<ElementNode>;
  /** How much text each large element holds, once it has been needed. */
  lengths: Map<ElementNode, number>;
  /** The rules that each `class` value calls for. Pages repeat them many times. */
  rulesByClass: Map<string, number>;
  rulesByStyle: Map<string, number>;
  onHidden?: (element: ElementNode) => void;
  /** Each id and anchor name, with its element and its place in document order. */
  targets: Map<string, Placed>;
  /** Links with a fragment. */
  fragmentLinks: Placed[];
  /** Elements that show or hide another: tabs, labels, accordion buttons. */
  toggles: ElementNode[];
  titledPanels: ElementNode[];
  /** Boxes that are named for the footnotes in them. */
  noteBoxes: ElementNode[];
  /** Elements in a typewriter font that open a paragraph or a box. */
  typed: ElementNode[];
  /** The labels of tabs and folded sections whose content is not in the page. */
  unloaded: ElementNode[];
  /** `<sup>` elements. */
  raised: Placed[];
  /** `<h1>` and `<h2>` elements. */
  headings: ElementNode[];
  codeBlocks: ElementNode[];
  /** `<main>` and `<h1>` elements. */
  landmarks: ElementNode[];
}

export interface Placed {
  element: ElementNode;
  order: number;
}

/**
 * Recognises one kind of markup; rules.ts says which elements it is asked about. Returns what takes the element's place, null to drop it, or undefined when it
 * is not of that kind. The copy shares attribute objects with the parsed tree: replace them, never change them.
 */
export type Rule = (element: ElementNode, page: WorkingPage) => DomNode | null | undefined;
