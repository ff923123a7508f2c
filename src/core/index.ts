export * from './concurrency.js';
export * from './document.js';
export * from './errors.js';
export * from './json.js';
export * from './limits.js';
export * from './text.js';
export * from './url.js';
export * from './version.js';
