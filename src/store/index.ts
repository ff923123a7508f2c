export { Database, type SqlValue } from './database.js';
export { safeFileName, shortHash } from './file-names.js';
export { AtomicFile, fileError, partialPathOf, readBytes, readText, writeAtomically } from './files.js';
export { homePath } from './home.js';
export { OptionalPackages } from './optional.js';
