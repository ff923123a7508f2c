export { readBraces } from './braces.js';
export type { Declaration, Module } from './declaration.js';
export { GO, RUST, TYPESCRIPT } from './grammars.js';
export { PythonPackage } from './python-package.js';
export { isDocumented, type Style, writeDeclaration, writeDoc } from './write.js';
