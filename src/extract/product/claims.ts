/** The fields that a page may state in several places, and differently. */
export interface Facts {
  name: string;
  price: number;
  regularPrice: number;
  currency: string;
  sku: string;
  gtin: string;
  mpn: string;
  brand: string;
  availability: string;
  description: string;
  rating: number;
  reviews: number;
}

export type Source = 'json-ld' | 'microdata' | 'rdfa' | 'open-graph' | 'script' | 'page' | 'attribute' | 'url';

interface Claim<Value> {
  value: Value;
  source: Source;
  weight: number;
}

export interface Verdict<Value> {
  value: Value;
  /** The sources that agree on it, strongest first. */
  sources: Source[];
  weight: number;
}

const keyOf = (value: string | number): string => String(value).toLowerCase();

/**
 * What each source says of each field. A weight of 3 is that of a value published for search engines, and 1 that of a
 * guess. Sources that agree add up, but one that repeats itself does not.
 */
export class Claims {
  readonly #byField: { [Field in keyof Facts]?: Claim<Facts[Field]>[] } = {};

  add<Field extends keyof Facts>(field: Field, value: Facts[Field] | undefined, source: Source, weight: number): void {
    if (value === undefined || value === '' || weight <= 0) return;
    const claims: Claim<Facts[Field]>[] = this.#byField[field] ?? [];
    claims.push({ value, source, weight });
    Object.assign(this.#byField, { [field]: claims });
  }

  addAll(facts: Partial<Facts>, source: Source, weight: number): void {
    for (const field of Object.keys(facts) as (keyof Facts)[]) this.add(field, facts[field], source, weight);
  }

  /** The values claimed for a field, best supported first. */
  ranked<Field extends keyof Facts>(field: Field): Verdict<Facts[Field]>[] {
    const claims: Claim<Facts[Field]>[] = this.#byField[field] ?? [];
    const verdicts = new Map<string, Verdict<Facts[Field]>>();
    for (const { value, source, weight } of claims.toSorted((a, b) => b.weight - a.weight)) {
      const verdict = verdicts.get(keyOf(value)) ?? { value, sources: [], weight: 0 };
      verdicts.set(keyOf(value), verdict);
      if (verdict.sources.includes(source)) continue;
      // Sources are often copies of each other, so the later ones count for less.
      verdict.weight += verdict.sources.length === 0 ? weight : 0.6 * weight;
      verdict.sources.push(source);
    }
    return [...verdicts.values()].sort((a, b) => b.weight - a.weight);
  }
}
