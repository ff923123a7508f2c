import type { Listing } from '../listing.js';
import type { Site } from '../site.js';
import type { StartPage } from '../start-page.js';

/** A page of a documentation site. `url` and `markdownUrl` may be relative to the docs root. */
export type DocsPage = Omit<Listing, 'source'>;

/** A tool that builds documentation sites, and publishes a list of their pages. */
export interface DocsGenerator {
  name: string;
  built(page: StartPage): boolean;
  /** The docs root, where the page tells it. It may be relative. */
  root?(page: StartPage): string | undefined;
  /** Empty when `root` has no list. */
  list(site: Site, root: string, page: StartPage): Promise<DocsPage[]>;
}

/** Whether a comment near the top of the tree says this. Generators sign their pages so. */
export const hasComment = ({ tree, html }: StartPage, mark: RegExp): boolean =>
  [tree, html, ...(html?.children ?? [])].some(
    (parent) =>
      parent?.kind === 'element' && parent.children.some((node) => node.kind === 'comment' && mark.test(node.text)),
  );
