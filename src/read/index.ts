export { splitFrontMatter, withFrontMatter } from './front-matter.js';
export { type Kind, kindOf } from './kind.js';
export { Reader, type ReadOptions, read } from './reader.js';
export { type Source, toDocument } from './to-document.js';
