export { learnTemplate } from './learn.js';
export { type Sketch, startSketch } from './sketch.js';
export { Template } from './template.js';
