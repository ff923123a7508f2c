export { allSettings } from './all-settings.js';
export { cacheFields } from './cache-fields.js';
export { paceFields } from './crawl-fields.js';
export { fetchFields } from './fetch-fields.js';
export { type Field, field, fieldsOf, GROUPS, parseField } from './fields.js';
export { modelFields } from './model-fields.js';
export { type Context, defineOperation, type Operation, type Outcome } from './operation.js';
export { isSameName, Settings, trustSetting } from './settings.js';
export { OPERATIONS, type OperationTable } from './table.js';
