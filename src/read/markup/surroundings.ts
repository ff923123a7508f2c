import type { Declaration } from '../../declarations/index.js';

export interface Place {
  /** From the file that is being read. */
  href: string;
  title?: string;
}

/** The project around a source file. Nothing in it is run. A file that is read alone has none. */
export interface Surroundings {
  /** A file to include, by its path from the file `from`, which is this one unless given. */
  include(path: string, from?: string): { path: string; text: string } | undefined;
  /** The pages that a name or a pattern in a table of contents stands for. */
  pages(name: string): Place[];
  /** The place that a cross-reference's label marks. */
  label(name: string): Place | undefined;
  /** A Python name's signature and docstring. */
  declaration(name: string): Declaration | undefined;
  /** What `|name|` stands for on every page. */
  substitution(name: string): string | undefined;
}
