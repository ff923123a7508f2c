export { type Embedder, type Meaning, meaningOf } from './embedder.js';
export { type EmbeddingOptions, openEmbedder, withEmbedder } from './open.js';
