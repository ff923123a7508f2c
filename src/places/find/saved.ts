import { parseHtml } from '../../dom/index.js';
import type { OpenedPage } from '../../read/index.js';
import { placesInData } from './data.js';
import type { Findings } from './findings.js';
import { parseData } from './formats.js';
import { harvestPage } from './harvest.js';
import { type HarvestOptions, VIA } from './messages.js';

/** Reads the stores of a saved page or a saved answer. */
export function readSaved({ text, tree, name, url }: OpenedPage, findings: Findings, options: HarvestOptions): void {
  const data = parseData(text);
  const { own, others } =
    data === undefined
      ? harvestPage({ html: text, tree: tree ?? parseHtml(text), url }, options)
      : { own: undefined, others: placesInData(data, url, options.country) };
  findings.unread.set(name, { kind: 'empty', reason: 'no store could be read from it' });
  findings.add(name, VIA.given, { own, listed: others });
}
