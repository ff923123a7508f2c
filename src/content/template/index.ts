export { learnTemplate } from './learn.js';
export { type Sketch, startSketch } from './sketch.js';
export { type StoredTemplate, Template } from './template.js';
