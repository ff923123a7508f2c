import { parseHtml } from '../../dom/index.js';
import { decodeText } from '../../net/index.js';
import { placesInData } from './data.js';
import type { Findings } from './findings.js';
import { parseData } from './formats.js';
import { harvestPage } from './harvest.js';
import { type HarvestOptions, VIA } from './messages.js';

/** Reads the stores of a saved page or a saved answer. `url` is where it came from, if that is known. */
export async function readSaved(
  { bytes, name, url }: { bytes: Uint8Array; name: string; url?: string },
  findings: Findings,
  options: HarvestOptions,
): Promise<void> {
  const text = await decodeText(bytes, { isMarkup: true });
  const data = parseData(text);
  const { own, others } =
    data === undefined
      ? harvestPage({ html: text, tree: parseHtml(text), url }, options)
      : { own: undefined, others: placesInData(data, url, options.country) };
  findings.unread.set(name, 'no store could be read from it');
  findings.add(name, VIA.given, { own, listed: others });
}
