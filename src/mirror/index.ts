export { mapProse, rewriteLinks } from '../content/index.js';
export { formatContents, relativeLink } from './contents.js';
export { MANIFEST, type Manifest, type ManifestPage, readManifest } from './manifest.js';
export { type GivenPage, mirrorPages } from './mirror-pages.js';
export { type MirrorResult, mirrorSite } from './mirror-site.js';
export type { MirrorOptions } from './options.js';
export { cleanSiteMarkdown } from './own-markdown/clean.js';
export type { Changes } from './publish.js';
export { STATE_FOLDER } from './work-folder.js';
