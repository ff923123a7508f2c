export { Database, type SqlValue } from './database.js';
export { harmlessStem, safeFileName, shortHash } from './file-names.js';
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
export { homePath } from './home.js';
export { pathInside, realPathOf, stepsWithin } from './inside.js';
export { listFiles } from './list-files.js';
export { type Lock, tryLock } from './lock.js';
export { OptionalPackages } from './optional.js';
export { hashOf, OwnedFiles } from './owned-files.js';
export { removeIfEmpty, STATE_FOLDER, WorkFolder } from './work-folder.js';
