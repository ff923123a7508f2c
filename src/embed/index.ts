export { type Embedder, type Meaning, meaningOf } from './embedder.js';
export { type EmbeddingOptions, openEmbedder } from './open.js';
