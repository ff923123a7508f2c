export type { SpiderDefinition, SpiderStats } from './definition.js';
export { loadSpiders } from './load.js';
export { Spider } from './spider.js';
