export { createJudge } from './judge.js';
export { type Check, Model, type ModelOptions } from './model.js';
export { DATA_RULE, quoteAsData } from './page-data.js';
