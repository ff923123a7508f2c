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

/** Trees are walked this many at a time, so a forest holds a multiple of it. */
export const ABREAST = 4;

/** The probability that the forest gives to one row of features. */
export function predict({ roots, steps, features, values }: Forest, row: Float32Array): number {
  // A leaf stays where it is. Adding the comparison leaves the processor no branch to guess.
  const down = (node: number, step: number): number =>
    node + step + (+(step !== 0) & +((row[features[node] as number] as number) > (values[node] as number)));
  let sum = 0;
  // Each step waits on memory, and the waits of several trees overlap.
  for (let tree = 0; tree < roots.length; tree += ABREAST) {
    let a = roots[tree] as number;
    let b = roots[tree + 1] as number;
    let c = roots[tree + 2] as number;
    let d = roots[tree + 3] as number;
    while (((steps[a] as number) | (steps[b] as number) | (steps[c] as number) | (steps[d] as number)) !== 0) {
      a = down(a, steps[a] as number);
      b = down(b, steps[b] as number);
      c = down(c, steps[c] as number);
      d = down(d, steps[d] as number);
    }
    sum += (values[a] as number) + (values[b] as number) + (values[c] as number) + (values[d] as number);
  }
  return sigmoid(sum);
}
