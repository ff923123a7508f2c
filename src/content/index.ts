export { cleanPage } from './clean/index.js';
export { type ConvertOptions, convert, convertTree } from './convert.js';
export { collectLinks } from './links.js';
export { Graph, parseLenientJson, readJsonLd, toIsoDate, typesOf } from './metadata/index.js';
export { assessQuality, USABLE_SCORE } from './quality.js';
export * from './sections/index.js';
export { type Survey, surveyPage } from './survey.js';
export { learnTemplate, type Sketch, type StoredTemplate, Template } from './template/index.js';
export { baseUrl, createResolver, type Resolve } from './urls.js';
