export { download, MEDIA_FOLDER } from './download.js';
export { isEmbedded } from './embedded.js';
export { isFatal, MediaFolder, notSaved } from './folder.js';
export { mediaIn, rewriteMedia } from './links.js';
