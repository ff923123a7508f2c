import type { ElementNode } from './nodes.js';

export const nameSet = (names: string): ReadonlySet<string> => new Set(names.trim().split(/\s+/));

/** Elements that a browser lays out as blocks by default. */
export const BLOCK_TAGS = nameSet(`
  address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption figure
  footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li listing main menu nav ol p plaintext pre search
  section summary table tbody td tfoot th thead tr ul xmp`);

export const VOID_TAGS = nameSet('area base br col embed hr img input link meta param source track wbr');

export const isHeading = ({ name }: ElementNode): boolean => name.length === 2 && /^h[1-6]$/.test(name);
