export { readFrontMatter, splitFrontMatter, withFrontMatter } from './front-matter.js';
export { type Kind, kindOf } from './kind.js';
export { Reader, type ReadOptions, read } from './reader.js';
export { type Decision, decide, type Evidence } from './tiers/decide.js';
export { TierMemory } from './tiers/memory.js';
export type { Judge, PageRequest, RawPage } from './tiers/messages.js';
export type { AccessOptions } from './tiers/options.js';
export { type Source, sourceOf, toDocument } from './to-document.js';
