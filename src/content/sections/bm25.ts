const SATURATION = 1.2;
const LENGTH_WEIGHT = 0.75;

/** Scores each document, given as its terms, for the terms of a query. One that holds none of them scores 0. */
export function scoreBm25(documents: string[][], query: string[]): number[] {
  const wanted = new Set(query);
  const holders = new Map<string, number>();
  let totalLength = 0;
  const tallies = documents.map((terms) => {
    const counts = new Map<string, number>();
    for (const term of terms) if (wanted.has(term)) counts.set(term, (counts.get(term) ?? 0) + 1);
    for (const term of counts.keys()) holders.set(term, (holders.get(term) ?? 0) + 1);
    totalLength += terms.length;
    return { counts, length: terms.length };
  });
  return tallies.map(({ counts, length }) => {
    const damping = SATURATION * (1 - LENGTH_WEIGHT + (LENGTH_WEIGHT * length * documents.length) / totalLength);
    let score = 0;
    for (const [term, count] of counts) {
      const held = holders.get(term) ?? 0;
      const rarity = Math.log(1 + (documents.length - held + 0.5) / (held + 0.5));
      score += (rarity * count * (SATURATION + 1)) / (count + damping);
    }
    return score;
  });
}
