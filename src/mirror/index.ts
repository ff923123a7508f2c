export { mapProse, rewriteLinks } from '../content/index.js';
export { MANIFEST, type Manifest, readManifest } from './manifest.js';
export { mirrorPages } from './mirror-pages.js';
export { type MirrorResult, mirrorSite } from './mirror-site.js';
export type { MirrorOptions } from './options.js';
export { cleanSiteMarkdown } from './own-markdown/clean.js';
export type { Changes } from './publish.js';
export { judgeVersions, losesMany, suspectChange, unmoved } from './suspect.js';
