export { readFrontMatter, splitFrontMatter, withFrontMatter } from './front-matter.js';
export { isFeed, isPdf, type Kind, kindOf } from './kind.js';
export { Reader, type ReadOptions, read } from './reader.js';
export { type SignedIn, signIn } from './sessions/sign-in.js';
export { checkReader } from './sites/registry.js';
export type { SiteReader } from './sites/site-reader.js';
export type { Judge, PageRequest, RawPage } from './tiers/messages.js';
export type { AccessOptions } from './tiers/options.js';
export { type Source, sourceOf, toDocument } from './to-document.js';
