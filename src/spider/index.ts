export { DEFINITION, type SpiderCode, type SpiderStats } from './definition.js';
export { screened, toHandlerSpecs } from './handlers.js';
export { loadSpiders } from './load.js';
export { SpiderLog } from './log.js';
export { ItemFile } from './output.js';
