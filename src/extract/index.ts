export { compileJsonPath } from './json-path.js';
export { inferSchema } from './records/index.js';
export { applySchema, type Extraction, type PendingLink } from './schema/apply.js';
export { FillRates } from './schema/fill.js';
export { parseSchema, type Schema, toSchemaFile } from './schema/schema.js';
export * from './structured/index.js';
export { builtInList, type Filled, fillTemplates, type ListEntry, looksLikeJson, type Template } from './templates.js';
export { US_STATES } from './us-states.js';
