export type { Outcome } from '../core/index.js';
export { allSettings } from './all-settings.js';
export { askForEnter } from './ask-for-enter.js';
export { browserFields } from './browser-fields.js';
export { cacheFields } from './cache-fields.js';
export { captureFields } from './capture-fields.js';
export { contentFields } from './content-fields.js';
export { crawlFields, orderField, paceFields, toDelayRange } from './crawl-fields.js';
export { embeddingFields } from './embedding-fields.js';
export { adaptiveField } from './extract/request-fields.js';
export { anySiteFields, fetchFields } from './fetch-fields.js';
export {
  type Field,
  type Forms,
  field,
  fieldsOf,
  GROUPS,
  type OptionsOf,
  parseField,
  toKebabCase,
  type ValuesOf,
} from './fields.js';
export { collectSooner } from './heap.js';
export { modelFields } from './model-fields.js';
export { type Common, type Context, defineOperation, type InputOf, type Operation } from './operation.js';
export {
  causeOf,
  checkRequired,
  convertValues,
  type Door,
  runOperation,
  type Values,
  withDefaults,
} from './run-operation.js';
export { isSameName, Settings, trustSetting } from './settings.js';
export { type FieldsOf, OPERATIONS, type OperationName, type OperationTable, type ResultOf } from './table.js';
export { webSearchFields } from './web-search-fields.js';
