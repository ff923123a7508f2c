export { allSettings } from './all-settings.js';
export { type Field, fieldsOf, parseField } from './fields.js';
export type { Context, Operation, Outcome } from './operation.js';
export { Settings } from './settings.js';
export { OPERATIONS, type OperationTable } from './table.js';
