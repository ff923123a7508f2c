export { Database, type SqlValue } from './database.js';
export { harmlessStem, safeFileName } from './file-names.js';
export {
  AtomicFile,
  checkWritable,
  fileError,
  partialPathOf,
  readBytes,
  readText,
  resultPathOf,
  writeAtomically,
} from './files.js';
export { hashOf, sha256, shortHash } from './hash.js';
export { homePath } from './home.js';
export { pathInside, realPathOf, stepsWithin } from './inside.js';
export { listFiles } from './list-files.js';
export { type Lock, tryLock } from './lock.js';
export { OptionalPackages } from './optional.js';
export { OwnedFiles } from './owned-files.js';
export { removeIfEmpty, STATE_FOLDER, WorkFolder } from './work-folder.js';
