/** One page, as a list that the site or an archive keeps names it. */
export interface Listing {
  url: string;
  /** `sitemap`, `llms.txt`, `sphinx`, `mkdocs`, `mdbook`, `mintlify`, `docsify`, `wayback`, `search` or `log`. */
  source: string;
  /** The sitemap that holds it. */
  sitemap?: string;
  title?: string;
  /** The heading or group that it stands under. */
  section?: string;
  /** When the page last changed, as the list writes it. */
  lastmod?: string;
  /** Where the site keeps this page as Markdown. */
  markdownUrl?: string;
}
