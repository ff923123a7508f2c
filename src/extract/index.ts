export * from './structured/index.js';
