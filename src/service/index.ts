export type { Arguments } from './arguments.js';
export { Collector, causeOf, type Result } from './collector.js';
export type { Event, Listener } from './events.js';
export { execute } from './execute.js';
export { inputSchemaOf, type JsonSchema, outputSchemaOf, SERVED } from './offer.js';
export { type OperatorInput, operatorFields } from './operator.js';
export { type Call, Service } from './service.js';
export { fittingEnd, mostTokens } from './window.js';
export { checkWrite } from './working-folder.js';
