/** Turns texts into vectors that lie close together when the texts mean the same. */
export interface Embedder {
  /** Vectors can be compared only when they come from embedders with the same id. */
  id: string;
  /** Whether the model knows a text's language, as far as that can be told. */
  reads(text: string): boolean;
  embed(texts: string[], signal?: AbortSignal): Promise<Float32Array[]>;
}

/** A query's vector, and how close another is to it: about 0 for unrelated texts, and 1 for the same. */
export interface Meaning {
  vector: Float32Array;
  closeness(other: ArrayLike<number>): number;
}

/** Some models put every pair of texts above 0.7. These two show where a model's scale starts. */
const UNRELATED = ['Bake the bread until it is golden.', 'The compiler reports a missing symbol.'];

function cosine(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let [product, aSquared, bSquared] = [0, 0, 0];
  for (let at = 0; at < a.length; at++) {
    const x = a[at] ?? 0;
    const y = b[at] ?? 0;
    product += x * y;
    aSquared += x * x;
    bSquared += y * y;
  }
  return product / (Math.sqrt(aSquared * bSquared) || 1);
}

export async function meaningOf(query: string, embedder: Embedder, signal?: AbortSignal): Promise<Meaning> {
  const [vector = new Float32Array(), one = [], other = []] = await embedder.embed([query, ...UNRELATED], signal);
  const floor = Math.min(0.9, Math.max(0, cosine(one, other)));
  return { vector, closeness: (to) => (cosine(vector, to) - floor) / (1 - floor) };
}
