export { type Block, splitBlocks } from './blocks.js';
export { chunkMarkdown } from './chunks.js';
export { gistOf, isProse } from './gist.js';
export { createSlugger, plainText } from './headings.js';
export { checkRetrieval, narrow, type RetrievalOptions } from './narrow.js';
export { mapProse, rewriteLinks, rewriteProseLinks } from './rewrite.js';
export { type Section, splitSections } from './split.js';
export { queryTerms, tokenize } from './terms.js';
export { estimateTokens } from './tokens.js';
