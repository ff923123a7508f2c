/** The folder that holds a URL, ending in a slash. */
export function folderOf(url: string): string {
  const page = url.replace(/[?#].*/s, '');
  return page.slice(0, page.lastIndexOf('/') + 1);
}

/** `/docs` is a folder that lacks its slash when it links below itself, and else a page of the root. */
export function scopeOf(url: string, links: string[]): string {
  const asFolder = /^https?:\/\/[^/]+\/[^/.?#]+(?=[?#]|$)/.exec(url)?.[0].concat('/');
  return asFolder && links.some((link) => link.startsWith(asFolder)) ? asFolder : folderOf(url);
}

/** Of the origins that the user named, the one that a URL counts as found from: its own, or else the first. */
export function namedOriginFor(url: string, named: ReadonlySet<string>): string {
  const origin = url.split('/', 3).join('/');
  return named.has(origin) ? origin : (named.values().next().value ?? origin);
}

const withoutScheme = (url: string): string => url.slice(url.indexOf('//') + 2);

/** The folders that a crawl stays in. http and https count as one site. */
export class Scope {
  /** By host and path. */
  readonly #folders = new Map<string, string>();
  readonly #domains = new Set<string>();

  constructor(private readonly subdomains = false) {}

  get folders(): string[] {
    return [...this.#folders.values()];
  }

  add(folder: string): void {
    const slashed = folder.endsWith('/') ? folder : `${folder}/`;
    this.#folders.set(withoutScheme(slashed), slashed);
    this.#domains.add(new URL(folder).host.replace(/^www\./, ''));
  }

  /** The widest folder that holds a normalised URL, if any does. */
  folderFor(url: string): string | undefined {
    const path = `${withoutScheme(url).replace(/[?#].*/s, '')}/`;
    for (let end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
      const folder = this.#folders.get(path.slice(0, end + 1));
      if (folder) return folder;
    }
    return this.subdomains && this.#isSubdomain(path.slice(0, path.indexOf('/')))
      ? `${new URL(url).origin}/`
      : undefined;
  }

  #isSubdomain(host: string): boolean {
    const labels = host.replace(/^www\./, '').split('.');
    return labels.some((_, index) => index > 0 && this.#domains.has(labels.slice(index).join('.')));
  }
}
