/** Boosted trees, with the nodes of them all in one set of arrays. */
export interface Forest {
  /** The first node of each tree. */
  roots: Uint32Array;
  /** How far ahead a node's left child is. The right one follows it. 0 for a leaf. */
  steps: Uint8Array;
  features: Uint8Array;
  /** A split's threshold, or a leaf's share of the log-odds. */
  values: Float32Array;
}

export const sigmoid = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

/** The probability that the forest gives to one row of features. */
export function predict({ roots, steps, features, values }: Forest, row: Float32Array): number {
  let sum = 0;
  for (let tree = 0; tree < roots.length; tree++) {
    let node = roots[tree] as number;
    // Adding the comparison leaves the processor no branch to guess.
    for (let step = steps[node] as number; step !== 0; step = steps[node] as number)
      node += step + +((row[features[node] as number] as number) > (values[node] as number));
    sum += values[node] as number;
  }
  return sigmoid(sum);
}
