export type { SpiderDefinition, SpiderStats } from './definition.js';
export { Spider } from './spider.js';
