export * from './css.js';
export * from './entities.js';
export * from './nodes.js';
export * from './parse.js';
export * from './tags.js';
export * from './text.js';
export * from './walk.js';
