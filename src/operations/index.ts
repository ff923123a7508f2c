export { allSettings } from './all-settings.js';
export { type Field, field, fieldsOf, parseField } from './fields.js';
export { type Context, defineOperation, type Operation, type Outcome } from './operation.js';
export { Settings } from './settings.js';
export { OPERATIONS, type OperationTable } from './table.js';
