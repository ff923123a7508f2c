import type { Model } from '../src/content/main/score.js';
import type { StoredModel } from '../src/content/main/stored-model.js';

const CREDIT = [
  'Trained on WCXB by Murrough Foley (CC BY 4.0), https://github.com/Murrough-Foley/web-content-extraction-benchmark;',
  "on Trafilatura's evaluation set by Adrien Barbaresi and contributors (Apache-2.0), https://github.com/adbar/trafilatura;",
  "and on Readability's test pages by Mozilla and contributors (Apache-2.0), https://github.com/mozilla/readability",
].join(' ');

const base64 = ({ buffer }: Uint8Array | Uint32Array | Float32Array): string => Buffer.from(buffer).toString('base64');

export function encodeModel({ lexicon, forests }: Model): StoredModel {
  const slots = Uint32Array.from(lexicon.keys()).filter((slot) => lexicon[slot] !== 0);
  return {
    version: 1,
    credit: CREDIT,
    lexicon: { slots: base64(slots), weights: base64(Float32Array.from(slots, (slot) => lexicon[slot] ?? 0)) },
    forests: forests.map(({ roots, steps, features, values }) => ({
      roots: base64(roots),
      steps: base64(steps),
      features: base64(features),
      values: base64(values),
    })),
  };
}
