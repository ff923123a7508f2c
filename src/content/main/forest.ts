/**
 * Boosted trees, each padded to a full binary tree and stored level by level. A walk is then the same few steps
 * for every tree, with no branch for the processor to guess.
 */
export interface Forest {
  depth: number;
  /** Each tree has `2 ** depth` entries in each array. Its splits start at entry 1. */
  features: Uint8Array;
  thresholds: Float32Array;
  leaves: Float32Array;
}

export const sigmoid = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

/** The probability that the forest gives to one row of features. */
export function predict({ depth, features, thresholds, leaves }: Forest, row: Float32Array): number {
  const size = 1 << depth;
  let sum = 0;
  for (let tree = 0; tree < leaves.length; tree += size) {
    let node = 1;
    while (node < size)
      node = 2 * node + +((row[features[tree + node] as number] as number) > (thresholds[tree + node] as number));
    sum += leaves[tree + node - size] as number;
  }
  return sigmoid(sum);
}
